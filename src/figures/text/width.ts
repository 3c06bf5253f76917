/** Measures text in terminal columns, where a Chinese character takes two and an accent none. */
import { group } from 'd3-array';
import { forTerminal } from '../../core/text/escape.ts';

// Latin, Greek, Cyrillic, punctuation, arrows and the characters of boxes and bars: one column each.
const NARROW =
  /^[ -\u00ac\u00ae-\u02ff\u0370-\u0482\u2010-\u2027\u2030-\u205e\u2190-\u2193\u2200-\u22ff\u2500-\u25fc]*$/;

export function textWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  // Required here, not imported: its Unicode tables take longer to load than a short run takes.
  const { default: stringWidth } = require('string-width') as typeof import('string-width');
  // A control character is shown as one question mark.
  return stringWidth(forTerminal(text));
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);
}

function fitting(characters: string[], width: number): string[] {
  let used = 0;
  const over = characters.findIndex((character) => {
    used += textWidth(character);
    return used > width;
  });
  return over < 0 ? characters : characters.slice(0, over);
}

/** Cuts the end off text that is too wide. */
export function clip(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  return width < 1 ? '' : `${fitting([...text], width - 1).join('')}…`;
}

/** Cuts the middle out: names and paths that are alike tend to differ at an end. */
export function clipMiddle(text: string, width: number): string {
  if (textWidth(text) <= width || width < 5) return clip(text, width);
  const tail = fitting([...text].reverse(), Math.floor(width * 0.4))
    .reverse()
    .join('');
  return clip(text, width - textWidth(tail)) + tail;
}

/** Cuts each name to the width. Those that `cut` would make alike are shown from the word in which they part. */
export function clipApart(names: readonly string[], width: number, cut = clipMiddle): string[] {
  const shorts = new Map(names.map((name) => [name, cut(name, width)]));
  const part = (alike: string[]): void => {
    const [first] = alike;
    let shared = 0;
    while (alike.every((name) => name[shared] === first[shared])) shared++;
    const word = first.slice(0, shared).replace(/[\p{L}\p{N}\p{Cs}]+$/u, '').length;
    const start = Math.max(word, shared - width + 3);
    for (const name of alike)
      if (textWidth(name) > width) shorts.set(name, clip(start > 0 ? `…${name.slice(start)}` : name, width));
    for (const still of alikeAmong(alike)) if (still.length < alike.length) part(still);
  };
  const alikeAmong = (some: string[]): string[][] =>
    [...group(some, (name) => shorts.get(name)).values()].filter(({ length }) => length > 1);
  for (const alike of alikeAmong([...shorts.keys()])) part(alike);
  return names.map((name) => shorts.get(name) as string);
}

export function spaces(count: number): string {
  return ' '.repeat(Math.max(0, count));
}

export function padEnd(text: string, width: number): string {
  return text + spaces(width - textWidth(text));
}

export function padStart(text: string, width: number): string {
  return spaces(width - textWidth(text)) + text;
}

/** Breaks at spaces, and inside a word only if it is wider than a line. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let line: string | undefined;
  for (const word of text.split(' ')) {
    if (line !== undefined && textWidth(line) + 1 + textWidth(word) <= width) {
      line += ` ${word}`;
      continue;
    }
    if (line) lines.push(line);
    line = word;
    while (textWidth(line) > width) {
      const characters: string[] = [...line];
      const taken = Math.max(1, fitting(characters, width).length);
      lines.push(characters.slice(0, taken).join(''));
      line = characters.slice(taken).join('');
    }
  }
  return [...lines, line ?? ''];
}
