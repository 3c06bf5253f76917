import { formatValue, type Parameter } from '../../framework/parameters.ts';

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
export function stepNumber(parameter: NumberParameter, text: string, direction: -1 | 1): string {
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
export function stepChoice(parameter: Parameter & { kind: 'choice' }, text: string, direction: -1 | 1): string {
  const optional = parameter.default === undefined && !parameter.required;
  const all = [...(optional ? [''] : []), ...parameter.choices];
  const index = all.indexOf(text);
  return all[index < 0 ? 0 : (index + direction + all.length) % all.length];
}

export function toggleChoice(choices: readonly string[], text: string, choice: string): string {
  const ticked = text.split(',');
  return choices.filter((each) => ticked.includes(each) !== (each === choice)).join(',');
}
