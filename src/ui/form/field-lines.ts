/** How a field and its explanation look. */
import { faint, type Line, lineWidth, plain } from '../../figures/text/line.ts';
import { clip, clipMiddle } from '../../figures/text/width.ts';
import { describeRange, type Parameter, type Parameters } from '../../framework/parameters.ts';
import { CHOSEN, FAINT } from '../widgets/text.ts';
import { inFormWords } from './form-words.ts';

export function emptyText(parameter: Parameter): string {
  if (parameter.required) return parameter.kind === 'choice' ? 'choose' : 'needed';
  return parameter.default === undefined ? (parameter.absent ?? 'none') : String(parameter.default);
}

export function unitOf(parameter: Parameter): Line {
  return 'unit' in parameter && parameter.unit ? faint(` ${parameter.unit}`) : [];
}

/** A field without the cursor. */
export function restingValue(parameter: Parameter, text: string, width: number): Line {
  if (parameter.kind === 'flag') return text === 'true' ? plain('[x] yes') : faint('[ ] no');
  if (text === '') return faint(parameter.kind === 'choices' ? 'none' : clip(emptyText(parameter), width));
  const shown = parameter.kind === 'choices' ? text.replaceAll(',', ', ') : text;
  const isAll = parameter.kind === 'choices' && shown.length > width && text === parameter.choices.join(',');
  const unit = shown.length + lineWidth(unitOf(parameter)) <= width ? unitOf(parameter) : [];
  return [...plain(isAll ? `all ${parameter.choices.length}` : clipMiddle(shown, width)), ...unit];
}

export function choiceValue(parameter: Parameter, text: string): Line {
  return [
    { text: '‹ ', ...CHOSEN },
    text === '' ? { text: emptyText(parameter), ...FAINT } : { text },
    { text: ' ›', ...CHOSEN },
  ];
}

/** Boxes to tick, with the one at `place` kept in view. */
export function boxesValue(choices: readonly string[], text: string, place: number, width: number): Line {
  const ticked = text.split(',');
  const boxes = choices.map((choice, index) => ({
    text: `${index === place ? '›' : ' '}[${ticked.includes(choice) ? 'x' : ' '}] ${choice} `,
    ...(index === place && CHOSEN),
  }));
  let first = 0;
  while (first < place && lineWidth(boxes.slice(first, place + 2)) + 2 > width) first++;
  return [...faint(first > 0 ? '…' : ''), ...boxes.slice(first)];
}

/** The definition's help, and what may be entered. */
export function explanation(parameter: Parameter, all: Parameters): string {
  const help = inFormWords(parameter.help, all);
  if (parameter.kind === 'choice') return `${help} Choices: ${parameter.choices.join(', ')}.`;
  if (typeof parameter.populations === 'number') return help;
  if (parameter.kind === 'numbers' || parameter.kind === 'texts') return `${help} Separate several with commas.`;
  const isBounded = parameter.kind === 'number' && parameter.max !== undefined && parameter.max <= 1;
  return isBounded ? `${help} Takes ${describeRange(parameter)}.` : help;
}
