/** The pieces from which the screens put their lines together. */
import { max } from 'd3-array';
import { describeFailure, type Failure } from '../../core/errors.ts';
import { clipLine, faint, type Line, lineWidth, plain, type Span, type Style } from '../../figures/text/line.ts';
import { clip, spaces, wrap } from '../../figures/text/width.ts';
import type { Progress } from '../../jobs/runner.ts';

// Of the terminal's own palette, so that they suit a light background as well as a dark one.
export const ACCENT: Style = { colour: 6 };
export const CHOSEN: Style = { colour: 6, bold: true };
export const GOOD: Style = { colour: 2 };
export const CAUTION: Style = { colour: 3 };
export const BAD: Style = { colour: 1, bold: true };
export const STRONG: Style = { bold: true };
export const FAINT: Style = { dim: true };

export function pointer(isHere: boolean): Span {
  return { text: isHere ? '› ' : '  ', ...CHOSEN };
}

export function paragraph(text: string, width: number, style?: Style, mostLines = Infinity): Line[] {
  const lines = text.split('\n').flatMap((part) => wrap(part, width));
  if (lines.length > mostLines)
    lines.splice(mostLines - 1, Infinity, clip(lines.slice(mostLines - 1).join(' '), width));
  return lines.map((line) => plain(line, style));
}

/** A paragraph after a sign, such as the prompt of a command or the mark of a warning. */
export function marked(mark: string, text: string, width: number, style?: Style, mostLines = Infinity): Line[] {
  return paragraph(text, width - 2, style, mostLines).map((line, row) => [
    { text: row === 0 ? `${mark} ` : '  ', ...style },
    ...line,
  ]);
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function failureLines(failure: Failure, width: number, mostLines = Infinity): Line[] {
  return marked('!', describeFailure(failure), width, BAD, mostLines);
}

export function bar(fraction: number, width: number): Line {
  const filled = Math.max(0, Math.min(width, Math.round(fraction * width)));
  return [{ text: '█'.repeat(filled), ...ACCENT }, ...faint('░'.repeat(width - filled))];
}

export function waitingLine(progress: Progress | undefined, otherwise = 'Reading'): Line {
  return faint(progress ? `${progress.stage}… ${Math.floor(progress.fraction * 100)}%` : `${otherwise}…`);
}

export function filled(line: Line, width: number): Line {
  const cut = clipLine(line, width);
  return [...cut, { text: spaces(width - lineWidth(cut)) }];
}

export function spread(left: Line, right: Line, width: number): Line {
  return [...filled(left, width - lineWidth(right)), ...right];
}

export function sideBySide(left: Line[], leftWidth: number, right: Line[]): Line[] {
  return Array.from({ length: Math.max(left.length, right.length) }, (_, row) => [
    ...filled(left[row] ?? [], leftWidth),
    ...plain('  '),
    ...(right[row] ?? []),
  ]);
}

export function ofHeight(lines: Line[], height: number): Line[] {
  return Array.from({ length: Math.max(0, height) }, (_, row) => lines[row] ?? []);
}

/** Items in as many columns as fit, and a count of those that do not. */
export function inColumns(items: Line[], width: number, height: number): Line[] {
  const column = Math.min(width, (max(items, lineWidth) ?? 0) + 3);
  const across = Math.max(1, Math.floor((width + 3) / column));
  const room = across * Math.max(1, height);
  const shown = items.length > room ? [...items.slice(0, room - 1), faint(`… ${items.length - room + 1} more`)] : items;
  const down = Math.ceil(shown.length / across);
  return Array.from({ length: down }, (_, row) =>
    shown
      .filter((_, index) => index % down === row)
      .flatMap((item, place, all) => (place < all.length - 1 ? filled(item, column) : item)),
  );
}
