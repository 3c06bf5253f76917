/** Where the parts of a form go. */
import type { Failure } from '../../core/errors.ts';
import { type Line, plain, type Size } from '../../figures/text/line.ts';
import { clip, clipMiddle, padEnd, widest } from '../../figures/text/width.ts';
import { ACCENT, BAD, CHOSEN, failureLines, marked, ofHeight, paragraph, pointer } from '../widgets/text.ts';
import { restingValue } from './field-lines.ts';
import type { Row } from './use-rows.ts';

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
