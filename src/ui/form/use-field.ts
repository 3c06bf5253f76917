import { useState } from 'react';
import { faint, type Line, lineWidth } from '../../figures/text/line.ts';
import { formatValue, type Parameter } from '../../framework/parameters.ts';
import { completePath } from '../data/paths.ts';
import { useTextEditing } from '../hooks/use-text-editing.ts';
import { directionOf, type Key } from '../keys/binding.ts';
import { FORM_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { CHOSEN } from '../widgets/text.ts';
import { boxesValue, choiceValue, emptyText, restingValue, unitOf } from './layout.ts';

type NumberParameter = Parameter & { kind: 'number' };

const P_VALUES = [1e-10, 1e-8, 1e-6, 1e-5, 1e-4, 0.001, 0.005];
const FRACTIONS = [0.01, 0.02, 0.03, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];
const ROUND_NUMBERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);

function stops({ min = 0, above = -Infinity, max = Infinity, integer, ...parameter }: NumberParameter): number[] {
  const small = parameter.placeholder?.startsWith('P') ? P_VALUES : [];
  const candidates = max <= 1 && !integer ? [...small, ...FRACTIONS] : ROUND_NUMBERS;
  const all = new Set([min, typeof parameter.default === 'number' ? parameter.default : min, ...candidates]);
  return [...all].filter((value) => value >= min && value > above && value <= max).sort((a, b) => a - b);
}

/** The next round number up or down. Below the least comes its word, such as auto, and then nothing. */
function stepNumber(parameter: NumberParameter, text: string, direction: -1 | 1): string {
  const optional = parameter.default === undefined && !parameter.required;
  const shown = text.trim() || String(parameter.default ?? '');
  const current = shown === '' ? Number.NaN : Number(shown);
  const all = stops(parameter);
  const word = parameter.words?.[0];
  if (shown === '' && word && direction > 0) return word;
  if (Number.isNaN(current)) return direction > 0 ? formatValue(all[0]) : optional || shown !== word ? '' : text;
  const next = direction > 0 ? all.find((stop) => stop > current) : all.findLast((stop) => stop < current);
  if (next !== undefined) return formatValue(next);
  return direction < 0 ? (word ?? (optional ? '' : text)) : text;
}

/** The next choice, round and round; the empty text stands for leaving it out. */
function stepChoice(parameter: Parameter & { kind: 'choice' }, text: string, direction: -1 | 1): string {
  const optional = parameter.default === undefined && !parameter.required;
  const all = [...(optional ? [''] : []), ...parameter.choices];
  const index = all.indexOf(text);
  return all[index < 0 ? 0 : (index + direction + all.length) % all.length];
}

function toggleChoice(choices: readonly string[], text: string, choice: string): string {
  const ticked = text.split(',');
  return choices.filter((each) => ticked.includes(each) !== (each === choice)).join(',');
}

export interface Field {
  key: string;
  parameter: Parameter;
  text: string;
  /** The cursor came by j or k, which then go on moving instead of typing. */
  isPassed: boolean;
}

/** Where letters are no value, j and k still move between fields, and h and l change. */
const NOT_MOVING = /[^hjkl\s]/;

const LISTED = '  space lists them';

/** Gives the keys to the field that has the cursor. Returns a function that draws its value. */
export function useField(
  field: Field | undefined,
  onChange: (text: string) => void,
  onBrowse: () => void,
  isListed: boolean,
): (width: number) => Line {
  const { key, parameter, text = '' } = field ?? {};
  const kind = parameter?.kind;
  const [box, setBox] = useState({ key, place: 0 });
  const place = box.key === key ? box.place : 0;
  const isNumeric = kind === 'number' || kind === 'numbers';
  const isTyped = isNumeric || kind === 'text' || kind === 'texts' || kind === 'file';
  const drawText = useTextEditing({
    text,
    onChange,
    field: key ?? '',
    active: isTyped,
    accepts: isNumeric ? NOT_MOVING : isListed || text === '' ? /\S/ : undefined,
    acceptsFirst: field?.isPassed && !isNumeric ? /[^jk\s]/ : undefined,
    movable: kind !== 'number',
  });

  const flip = (): void => onChange(String(text !== 'true'));
  const change = (pressed: Key): void => {
    const direction = directionOf(pressed);
    if (parameter?.kind === 'number') onChange(stepNumber(parameter, text, direction));
    else if (parameter?.kind === 'choice') onChange(stepChoice(parameter, text, direction));
    else if (parameter?.kind !== 'choices') flip();
    else setBox({ key, place: (place + direction + parameter.choices.length) % parameter.choices.length });
  };
  const tick =
    parameter?.kind === 'choices' &&
    ((): void =>
      onChange(toggleChoice(parameter.choices, text, parameter.choices[place]) || (parameter.words?.[0] ?? '')));
  const completed = kind === 'file' && text !== '' ? completePath(text) : text;
  useKeys(
    FORM_KEYS,
    {
      change: field && (!isTyped || kind === 'number') && change,
      toggle: kind === 'flag' ? flip : isListed ? onBrowse : tick,
      browse: kind === 'file' && text === '' && onBrowse,
      complete: completed !== text && (() => onChange(completed)),
    },
    {
      hints: {
        ...(isListed && { toggle: 'list' }),
        browse: 'browse',
        change: kind === 'choices' ? 'box' : kind === 'flag' ? '' : 'change',
      },
    },
  );

  return (width) => {
    if (!parameter) return [];
    if (parameter.kind === 'choice') return choiceValue(parameter, text);
    if (parameter.kind === 'choices') return boxesValue(parameter.choices, text, place, width);
    if (parameter.kind === 'flag')
      return restingValue(parameter, text, width).map((span) => ({ text: span.text, ...CHOSEN }));
    const after = text === '' ? faint(emptyText(parameter)) : unitOf(parameter);
    const line = [...drawText(width), ...after];
    return isListed && lineWidth(line) + LISTED.length <= width ? [...line, ...faint(LISTED)] : line;
  };
}
