import type { Swatch } from '../model.ts';
import { colourAt, type Groups, NO_GROUP } from '../palette.ts';
import type { Line } from './line.ts';
import { clipApart, padEnd, widest } from './width.ts';

/** For the palette's first colours: the nearest that show on both dark and light terminals. */
const COLOURS = [32, 166, 36, 175, 178, 74, 245];
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
const MOST_MNEMONIC = 8;
const NARROWEST_NAME = 7;

const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];
const terminalColours = new Map(COLOURS.map((code, index) => [colourAt(index), code]));

/** The nearest in the terminal's cube of colours, lightened where a dark terminal would hide it. */
export function terminalColour(colour: string): number {
  let code = terminalColours.get(colour);
  if (code === undefined) {
    const channels = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
    const lift = Math.max(0, 175 - Math.max(...channels));
    const step = (value: number): number =>
      CUBE_LEVELS.findIndex((level, at) => value + lift <= (level + (CUBE_LEVELS[at + 1] ?? 999)) / 2);
    code = 16 + channels.reduce((sum, value) => sum * 6 + step(value), 0);
    terminalColours.set(colour, code);
  }
  return code;
}

/** The colour at a place in the palette, for what is no population. */
export function colourOf(index: number): number {
  return terminalColour(colourAt(index));
}

export function colourIn({ swatches }: Groups, group: number | undefined): number | undefined {
  return group === undefined || group === NO_GROUP ? undefined : terminalColour(swatches[group].colour);
}

/** A letter for each group, so that colour is never the only signal. A few groups get one from their own names. */
export function marksOf(names: readonly string[]): string[] {
  const isFree = (mark: string, taken: readonly (string | undefined)[]): boolean =>
    /^[A-Z\d]$/i.test(mark) && !taken.includes(mark);
  const initials = names.map((name) => name.charAt(0));
  // Names that all start alike, such as pop1 and pop2, differ at the end.
  const own = new Set(initials).size === 1 && names.length > 1 ? names.map((name) => name.slice(-1)) : initials;
  if (own.every((mark, group) => isFree(mark, own.slice(0, group)))) return own;
  if (names.length > MOST_MNEMONIC) return names.map((_, group) => LETTERS[group % LETTERS.length]);
  const marks: string[] = [];
  for (const name of names) {
    const fallback = [...(name + LETTERS)].find((mark) => isFree(mark, [...marks, ...initials])) as string;
    marks.push(isFree(name.charAt(0), marks) ? name.charAt(0) : fallback);
  }
  return marks;
}

/** Names in columns, shortened until they fit `mostRows`; those that still do not are counted. */
export function legendLines(
  swatches: readonly Swatch[],
  width: number,
  mostRows: number,
  singledOut?: number,
  marks = marksOf(swatches.map(({ name }) => name)),
): Line[] {
  const names = swatches.map(({ name }) => name);
  const wanted = Math.floor((width + 2) / Math.ceil(names.length / mostRows)) - 4;
  const nameWidth = Math.min(widest(names), width - 2, Math.max(NARROWEST_NAME, wanted));
  const shorts = clipApart(names, nameWidth);
  const columns = Math.max(1, Math.floor((width + 2) / (nameWidth + 4)));
  const shown = names.length > columns * mostRows ? columns * mostRows - 1 : names.length;
  const lines: Line[] = [];
  for (let group = 0; group < Math.min(names.length, shown + 1); group++) {
    if (group % columns === 0) lines.push([]);
    const line = lines[lines.length - 1];
    if (line.length > 0) line.push({ text: '  ' });
    if (group === shown) line.push({ text: `+${names.length - shown} more`, dim: true });
    else {
      const text = ` ${padEnd(shorts[group], nameWidth)}`;
      line.push(
        { text: marks[group], colour: terminalColour(swatches[group].colour), bold: true },
        { text, inverse: group === singledOut },
      );
    }
  }
  return lines;
}
