/** How much room text takes, so that labels can be kept apart. */
import { plainText } from '../styled.ts';
import { type Drawing, FONT_SIZE, type LabelStyle, label } from './markup.ts';

/** Of the characters from the space to ~, in hundredths of the size. Helvetica, Arial and Arimo agree on them. */
const WIDTHS = [
  '28 28 36 56 56 89 67 20 34 34 39 59 28 34 28 28 56 56 56 56 56 56 56 56 56 56 28 28 59 59 59 56',
  '102 67 67 73 73 67 62 78 73 28 50 67 56 84 73 78 67 78 73 67 62 73 67 95 67 67 62 28 28 28 47 56',
  '34 56 56 50 56 56 28 56 56 23 23 50 23 84 56 56 56 56 34 50 28 56 50 73 50 50 50 34 26 34 59',
].flatMap((row) => row.split(' ').map(Number));
const BOLD_WIDENS = 1.1;
const LINE_SPACING = 1.25;

/** Beyond ASCII it errs on the wide side. */
function characterWidth(character: string): number {
  return WIDTHS[character.charCodeAt(0) - 32] ?? (character >= '\u2000' && character !== '−' ? 100 : 80);
}

export function labelWidth(text: string, size = FONT_SIZE): number {
  let width = 0;
  for (const character of plainText(text)) width += characterWidth(character);
  return (width * size) / 100;
}

export function widestLabel(texts: readonly string[], size = FONT_SIZE): number {
  return texts.reduce((most, text) => Math.max(most, labelWidth(text, size)), 0);
}

/** Cuts the middle out of a name that is too wide: names that are alike tend to differ at an end. */
export function fitted(name: string, room: number, size = FONT_SIZE): string {
  const width = labelWidth(name, size);
  if (width <= room + 0.01) return name;
  const characters = [...name];
  for (let kept = Math.min(characters.length - 1, Math.ceil((characters.length * room) / width)); ; kept--) {
    const tail = Math.floor(kept * 0.4);
    const short = `${characters.slice(0, kept - tail).join('')}…${characters.slice(characters.length - tail).join('')}`;
    if (kept <= 1 || labelWidth(short, size) <= room) return short;
  }
}

export function wrapped(text: string, room: number, size = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ').filter(Boolean)) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && labelWidth(joined, size) <= room) lines[lines.length - 1] = joined;
    else lines.push(fitted(word, room, size));
  }
  return lines;
}

/** A name up to this wide is never broken into lines. */
const SHORT_NAME = 90;

/** The least room in which no text takes more than so many lines. */
export function roomInLines(texts: readonly string[], lines: number, size: number): number {
  const whole = widestLabel(texts, size);
  const words = texts.flatMap((text) => text.split(' '));
  let room = Math.max(SHORT_NAME, widestLabel(words, size));
  while (room < whole && texts.some((text) => wrapped(text, room, size).length > lines)) room += 2;
  return Math.min(room, whole);
}

/** A name that ends at `x` and `y`, level or upright: in up to so many lines around that place, or else shortened. */
export function sideName(
  [x, y]: [number, number],
  name: string,
  { room, lines, size, turn }: { room: number; lines: number; size: number; turn?: -90 },
): string[] {
  const broken = labelWidth(name, size) > room + 0.01 ? wrapped(name, room, size) : [name];
  return (broken.length > lines ? [fitted(name, room, size)] : broken).map((line, row, { length }) => {
    const shift = (row - (length - 1) / 2) * (size + 1);
    return label(turn ? x + shift : x, turn ? y : y + shift, line, { anchor: 'end', size, turn });
  });
}

/** Lines of text from `top` down. */
export function paragraph(x: number, top: number, text: string, room: number, style: LabelStyle = {}): Drawing {
  const size = style.size ?? FONT_SIZE;
  const lines = wrapped(text, room / (style.bold ? BOLD_WIDENS : 1), size);
  const body = lines.map((line, row) => label(x, top + (row + 0.5) * size * LINE_SPACING, line, style));
  return { width: room, height: lines.length * size * LINE_SPACING, body };
}

/** Hands out places for labels, each only if it touches none before it. */
export class LabelPlaces {
  private readonly taken: [x: number, y: number, width: number, height: number][] = [];

  /** `x` and `y` are the middle of the label. */
  take(x: number, y: number, width: number, height: number): boolean {
    const touches = this.taken.some(
      ([otherX, otherY, otherWidth, otherHeight]) =>
        Math.abs(x - otherX) < (width + otherWidth) / 2 + 2 && Math.abs(y - otherY) < (height + otherHeight) / 2,
    );
    if (!touches) this.taken.push([x, y, width, height]);
    return !touches;
  }
}

/** Moves ascending places as little as it must to put them `gap` apart between `low` and `high`. */
export function spreadOut(places: readonly number[], gap: number, low: number, high: number): number[] {
  const clusters: { count: number; sum: number }[] = [];
  const start = ({ count, sum }: (typeof clusters)[number]): number =>
    Math.max(low, Math.min(high - (count - 1) * gap, sum / count - ((count - 1) * gap) / 2));
  for (const place of places) {
    let cluster = { count: 1, sum: place };
    for (let last = clusters.at(-1); last && start(last) + last.count * gap > start(cluster); last = clusters.at(-1)) {
      cluster = { count: last.count + cluster.count, sum: last.sum + cluster.sum };
      clusters.pop();
    }
    clusters.push(cluster);
  }
  return clusters.flatMap((cluster) => Array.from({ length: cluster.count }, (_, at) => start(cluster) + at * gap));
}
