import { forTerminal } from '../../core/text/escape.ts';
import { clip, padEnd, textWidth, widest, wrap } from './width.ts';

export interface Style {
  /** One of the terminal's 256 colours. */
  colour?: number;
  bold?: boolean;
  dim?: boolean;
  inverse?: boolean;
}

export type Span = Style & { text: string };

/** Charts are drawn once, in Unicode and colour. `paint` then leaves out what a terminal cannot show. */
export type Line = Span[];

export interface Size {
  width: number;
  height: number;
}

export interface Abilities {
  ascii: boolean;
  colour: boolean;
}

export function plain(text: string, style?: Style): Line {
  return [{ text, ...style }];
}

export function faint(text: string): Line {
  return [{ text, dim: true }];
}

export function lineWidth(line: Line): number {
  return line.reduce((sum, { text }) => sum + textWidth(text), 0);
}

export function clipLine(line: Line, width: number): Line {
  if (lineWidth(line) <= width) return line;
  const kept: Line = [];
  let room = width;
  for (const span of line) {
    if (textWidth(span.text) >= room) return [...kept, { ...span, text: clip(`${span.text} `, room) }];
    kept.push(span);
    room -= textWidth(span.text);
  }
  return kept;
}

const STAND_INS: Record<string, string> = {
  '-': '─╴╶–—−',
  '|': '│╵╷┊',
  '+': '✓┼┤├┬┴┐┘▒',
  ',': '┌',
  '`': '└',
  '.': '╭╮·',
  "'": '╰╯′’‘',
  '"': '“”',
  '#': '█▇▆▅',
  _: '▄▃▂▁',
  ':': '░',
  '%': '▓',
  '=': '═',
  '*': '•',
  '<': '◂‹←',
  '>': '▸›→',
  '^': '▲↑',
  v: '▼↓',
  '~': '…≈',
  o: '○',
  x: '×',
  X: 'χ',
  2: '²',
  '<=': '≤',
  '>=': '≥',
};

function standIn(character: string): string {
  const drawn = Object.keys(STAND_INS).find((key) => STAND_INS[key].includes(character));
  if (drawn) return drawn;
  // A Braille cell, by whether it has more than four of its eight dots.
  if (/[\u2800-\u28ff]/.test(character))
    return (character.charCodeAt(0) & 0xff).toString(2).split('1').length > 5 ? ':' : '.';
  const [letter] = character.normalize('NFD');
  return letter <= '~' ? letter : '?'.repeat(textWidth(character));
}

/** Boxes and bars become their likenesses, letters lose their accents, and the rest keeps its width as "?". */
function inAscii(text: string): string {
  return text.replace(/[^ -~]/gu, standIn);
}

function codesOf({ colour, bold, dim, inverse }: Style): string {
  return [bold && '1', dim && '2', inverse && '7', colour !== undefined && `38;5;${colour}`].filter(Boolean).join(';');
}

/** The only way from a line to a terminal, so no name can carry a control character there. */
export function paint(line: Line, { ascii, colour }: Abilities, keepPadding = false): string {
  const parts = line.map((span) => {
    const safe = forTerminal(span.text);
    const text = ascii ? inAscii(safe) : safe;
    const codes = colour && text ? codesOf(span) : '';
    return codes ? `\x1b[${codes}m${text}\x1b[0m` : text;
  });
  return keepPadding ? parts.join('') : parts.join('').trimEnd();
}

/** What may be drawn, from the locale, NO_COLOR and whether the output is a terminal. */
export function abilitiesOf(isTerminal: boolean, wantsAscii: boolean, env = process.env): Abilities {
  // Windows has no locale variables, and its terminals take Unicode.
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG || (process.platform === 'win32' ? 'UTF-8' : 'C');
  return {
    ascii: wantsAscii || !/utf-?8/i.test(locale),
    colour: isTerminal && !env.NO_COLOR && env.TERM !== 'dumb',
  };
}

export interface Labelled {
  label: string;
  text: string;
}

export function labelColumn(entries: readonly Labelled[]): number {
  return Math.max(11, widest(entries.map(({ label }) => label))) + 2;
}

/** Labels at the left, and their texts wrapped in one column beside them. */
export function labelledLines(entries: readonly Labelled[], width: number, column = labelColumn(entries)): Line[] {
  return entries.flatMap(({ label, text }) => {
    const style = label === 'Warning' ? { bold: true, colour: 166 } : { bold: true };
    return wrap(text, Math.max(20, width - column)).map((part, row) => [
      { text: padEnd(row === 0 ? label : '', column), ...style },
      { text: part },
    ]);
  });
}
