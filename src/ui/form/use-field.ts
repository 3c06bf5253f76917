import { useState } from 'react';
import { faint, type Line, lineWidth } from '../../figures/text/line.ts';
import type { Parameter } from '../../framework/parameters.ts';
import { completePath } from '../data/paths.ts';
import { useTextEditing } from '../hooks/use-text-editing.ts';
import { directionOf, type Key } from '../keys/binding.ts';
import { FORM_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { CHOSEN } from '../widgets/text.ts';
import { boxesValue, choiceValue, emptyText, restingValue, unitOf } from './field-lines.ts';
import { stepChoice, stepNumber, toggleChoice } from './stepping.ts';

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
