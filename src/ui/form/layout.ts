/** How the parts of a form look, and where they go. */
import type { Failure } from '../../core/errors.ts';
import { faint, type Line, lineWidth, plain, type Size } from '../../figures/text/line.ts';
import { clip, clipMiddle, padEnd, widest } from '../../figures/text/width.ts';
import { describeRange, type Parameter, type Parameters } from '../../framework/parameters.ts';
import { ACCENT, BAD, CHOSEN, FAINT, failureLines, marked, ofHeight, paragraph, pointer } from '../widgets/text.ts';
import { inFormWords } from './form-words.ts';
import type { Row } from './use-rows.ts';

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

const WIDEST_LABEL = 30;
const VALUE_WIDTH = { least: 13, most: 44 };
const CHART_WIDTH = { least: 28, most: 100 };
/** The pointer before a label, and the mark of a problem after it. */
const MARKS_WIDTH = 4;

export interface Panes {
  labelWidth: number;
  list: Size;
  chart?: Size;
  beside?: boolean;
}

/** The preview stands beside the fields where it fits, and otherwise under them. */
export function panesFor(rows: Row[], { width, height }: Size, hasPreview: boolean): Panes {
  const labelWidth = Math.min(WIDEST_LABEL, widest(rows.map(({ label }) => label))) + MARKS_WIDTH;
  if (!hasPreview) return { labelWidth, list: { width, height } };
  const valueWidth = Math.max(VALUE_WIDTH.least, Math.min(VALUE_WIDTH.most, Math.floor(width / 2) - labelWidth));
  const chartWidth = Math.min(CHART_WIDTH.most, width - labelWidth - valueWidth - 2);
  if (chartWidth >= CHART_WIDTH.least) {
    const list = { width: labelWidth + valueWidth, height };
    return { labelWidth, list, chart: { width: chartWidth, height }, beside: true };
  }
  const listHeight = Math.min(rows.length, height - 1);
  return { labelWidth, list: { width, height: listHeight }, chart: { width, height: height - listHeight } };
}

/** `edited` is the value of the row that has the cursor. */
export function rowLine(row: Row, isHere: boolean, edited: Line, { labelWidth, list }: Panes): Line {
  const width = list.width - labelWidth;
  const label = padEnd(clip(row.label, labelWidth - MARKS_WIDTH), labelWidth - MARKS_WIDTH);
  const start = [pointer(isHere), { text: label, ...(isHere && CHOSEN) }];
  if (row.link) return [...start, ...plain(`  ${clipMiddle(row.link.text, width)}`)];
  const value = isHere ? edited : restingValue(row.field.parameter, row.field.text, width);
  return [...start, { text: row.problem ? ' !' : '  ', ...BAD }, ...value];
}

function explaining(row: Row, failure: Failure | undefined, width: number, height: number): Line[] {
  if (row.field && row.problem) {
    const problem = marked('!', `${row.label}: ${row.problem}`, width, BAD, 2);
    return [...problem, ...paragraph(row.help, width, undefined, Math.max(1, height - problem.length))];
  }
  if (failure) return failureLines(failure, width, 3 * height - 1);
  return paragraph(row.field ? row.help : row.link.help, width, undefined, height);
}

/** What is said of the row with the cursor, and the command. Their usual room is kept, so the fields do not jump. */
export function footLines(
  row: Row,
  failure: Failure | undefined,
  command: string | undefined,
  { width, height }: Size,
): Line[] {
  const isTight = height < 16;
  const atLeast = (lines: Line[], least: number): Line[] => ofHeight(lines, Math.max(least, lines.length));
  const told = atLeast(explaining(row, failure, width, isTight ? 2 : 3), isTight ? 2 : 3);
  if (command === undefined) return told;
  return [...told, ...atLeast(marked('$', command, width, ACCENT, Math.floor(height / 5)), isTight ? 1 : 2)];
}
