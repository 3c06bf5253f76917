/** Separators, quotes and padding: the one place that cuts a line into cells. */
import { decodeText } from './decode.ts';

/** A space stands for any run of spaces and tabs, between which no cell can be empty. */
export type Separator = '\t' | ',' | ';' | ' ';
export const SEPARATORS: readonly Separator[] = ['\t', ',', ';', ' '];

const SPACE = 32;
const QUOTE = 34;
/** A cell is cut here unless more is asked for. That is still over the limit on names in any encoding. */
const NAME_BYTES = 4096;

/** Walks the cells of a line in place, so that a line of any length costs no memory. */
export class CellCursor {
  readonly separator: number;
  text: Buffer = Buffer.alloc(0);
  /** The current cell, without padding or quotes. */
  start = 0;
  end = 0;
  /** Where the next cell starts; beyond `lineEnd` when there is none. */
  rest = 1;
  lineEnd = 0;
  private quoted = false;

  constructor(separator: Separator) {
    this.separator = separator.charCodeAt(0);
  }

  open(text: Buffer, start = 0, end = text.length): this {
    this.text = text;
    this.rest = start;
    this.lineEnd = end;
    return this;
  }

  /** Moves to the next cell, if there is one. */
  next(): boolean {
    const { text, lineEnd, separator } = this;
    let at = this.skipPadding(this.rest);
    if (at > lineEnd || (at === lineEnd && separator === SPACE)) return false;
    this.quoted = at < lineEnd && text[at] === QUOTE && this.takeQuoted(at);
    if (this.quoted) return true;
    this.start = at;
    if (separator === SPACE) while (at < lineEnd && text[at] > SPACE) at++;
    else while (at < lineEnd && text[at] !== separator) at++;
    this.rest = at + 1;
    while (at > this.start && text[at - 1] <= SPACE) at--;
    this.end = at;
    return true;
  }

  string(mostBytes = NAME_BYTES): string {
    const cell = decodeText(this.text, this.start, Math.min(this.end, this.start + mostBytes)).trim();
    return this.quoted ? cell.replaceAll('""', '"') : cell;
  }

  /** The next `most` cells, or as many as there are. */
  take(most: number, mostBytes = NAME_BYTES): string[] {
    const cells: string[] = [];
    while (cells.length < most && this.next()) cells.push(this.string(mostBytes));
    return cells;
  }

  /** Passes the remaining cells and counts them, but for the empty ones that trailing separators make. */
  countRest(most = Number.POSITIVE_INFINITY): number {
    let filled = 0;
    for (let passed = 1; filled < most && this.next(); passed++) if (this.end > this.start) filled = passed;
    return filled;
  }

  /** Ends the line after `count` more cells, and returns the up to `most` that were cut off. With more, it cuts nothing. */
  cutAfter(count: number, most: number): string[] {
    const { rest } = this;
    for (let passed = 0; passed < count && this.next(); passed++);
    const end = Math.min(this.rest - 1, this.lineEnd);
    const cells = this.take(most);
    if (this.countRest() === 0) this.lineEnd = end;
    this.rest = rest;
    return cells;
  }

  private skipPadding(from: number): number {
    const { text, lineEnd, separator } = this;
    let at = from;
    while (at < lineEnd && text[at] <= SPACE && (separator === SPACE || text[at] !== separator)) at++;
    return at;
  }

  /** A quote that is not closed at the end of a cell is ordinary text. */
  private takeQuoted(opening: number): boolean {
    const { text, lineEnd, separator } = this;
    let closing = opening + 1;
    for (; closing < lineEnd; closing++) {
      if (text[closing] !== QUOTE) continue;
      if (closing + 1 === lineEnd || text[closing + 1] !== QUOTE) break;
      closing++;
    }
    if (closing >= lineEnd) return false;
    const after = separator === SPACE ? closing + 1 : this.skipPadding(closing + 1);
    if (after < lineEnd && (separator === SPACE ? text[after] > SPACE : text[after] !== separator)) return false;
    this.start = opening + 1;
    this.end = closing;
    this.rest = after + 1;
    return true;
  }
}

/** Lines of ASCII words without quotes, one separator between them and no other white space. */
const PLAIN_LINES: Partial<Record<Separator, RegExp>> = {
  '\t': /^[!#-~]+(\t[!#-~]+)*$/,
  ' ': /^[!#-~]+([\t ][!#-~]+)*$/,
};

/** Lists have thousands of such lines, and are read before the compiler has warmed to the cursor. */
function plainCells(line: Buffer, separator: Separator, most: number): string[] | undefined {
  if (line.length > NAME_BYTES) return undefined;
  const text = line.toString('latin1');
  return PLAIN_LINES[separator]?.test(text) ? text.split(text.includes(' ') ? /[\t ]/ : '\t', most) : undefined;
}

/** The first `most` cells of a line, without the empty ones at its end. */
export function cellsOf(line: Buffer, separator: Separator, most: number): string[] {
  const cells = plainCells(line, separator, most) ?? new CellCursor(separator).open(line).take(most);
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

const NO_BREAK_SPACE = 0xa0;

/** The bytes of a space beyond ASCII, in UTF-8 or Windows-1252, or 0. Cells are trimmed of these too. */
function wideSpaceLength(text: Uint8Array, at: number): number {
  const [first, second, third] = [text[at], text[at + 1], text[at + 2]];
  if (first === NO_BREAK_SPACE) return 1;
  if (first === 0xc2) return second === NO_BREAK_SPACE ? 2 : 0;
  if (first >> 4 !== 14 || second >> 6 !== 2 || third >> 6 !== 2) return 0;
  return /\s/.test(String.fromCharCode(((first & 15) << 12) | ((second & 63) << 6) | (third & 63))) ? 3 : 0;
}

/** Nothing but white space, or the separators and quotes of a spreadsheet's empty row. */
export function isBlank(text: Uint8Array, start = 0, end = text.length): boolean {
  for (let at = start; at < end; at++) {
    const byte = text[at];
    if (byte <= SPACE || byte === 44 || byte === 59 || byte === QUOTE) continue;
    const length = byte < NO_BREAK_SPACE ? 0 : wideSpaceLength(text, at);
    if (length === 0 || at + length > end) return false;
    at += length - 1;
  }
  return true;
}

/** Starts with #, also inside a spreadsheet's quotes. */
export function isComment(text: Uint8Array, start = 0): boolean {
  return text[text[start] === QUOTE ? start + 1 : start] === 35;
}
