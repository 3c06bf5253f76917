// @ts-nocheck: AssemblyScript
// Texts end to end, each followed by a line feed.
import { EMPTY_TEXT, LEADING_SIGN, ODD_CHARACTER } from './texts.layout.as';

/** The byte before `texts` must be a line feed, and the 16 after them letters. */
export function findOddities(texts: usize, length: usize): i32 {
  const lineFeed = i8x16.splat(10);
  let odd = i8x16.splat(0);
  let empty = odd;
  let signs = odd;
  for (let at = texts; at < texts + length; at += 16) {
    const bytes = v128.load(at);
    const ends = i8x16.eq(bytes, lineFeed);
    const firsts = i8x16.eq(v128.load(at - 1), lineFeed);
    const isSign = v128.or(
      i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(33)), i8x16.splat(15)),
      v128.or(i8x16.eq(bytes, i8x16.splat(61)), i8x16.eq(bytes, i8x16.splat(64))),
    );
    odd = v128.or(odd, v128.andnot(i8x16.lt_s(bytes, i8x16.splat(33)), ends));
    empty = v128.or(empty, v128.and(firsts, ends));
    signs = v128.or(signs, v128.and(firsts, isSign));
  }
  return (
    (v128.any_true(odd) ? ODD_CHARACTER : 0) |
    (v128.any_true(empty) ? EMPTY_TEXT : 0) |
    (v128.any_true(signs) ? LEADING_SIGN : 0)
  );
}

/** Writes where each of the i32 `rows` will start once picked, and then their end, which it also returns. */
export function placePickedTexts(starts: usize, rows: usize, count: usize, target: usize): usize {
  let length: usize = 0;
  store<usize>(target, 0);
  for (let at: usize = 0; at < count << 2; at += 4) {
    const start = starts + (load<usize>(rows + at) << 2);
    length += load<usize>(start, 4) - load<usize>(start);
    store<usize>(target + at, length, 4);
  }
  return length;
}

/** Copies the texts of the i32 `rows` to `target`, and may scribble on 16 bytes beyond them. */
export function pickTexts(texts: usize, starts: usize, rows: usize, count: usize, target: usize): void {
  for (let at = rows; at < rows + (count << 2); at += 4) {
    const start = starts + (load<usize>(at) << 2);
    const from = texts + load<usize>(start);
    const length = load<usize>(start, 4) - load<usize>(start);
    for (let copied: usize = 0; copied < length; copied += 16) v128.store(target + copied, v128.load(from + copied));
    target += length;
  }
}

/** Writes the i32 offset after each line feed from `from` up to `to`, and returns how many there are. */
export function findLineEnds(text: usize, from: usize, to: usize, target: usize): i32 {
  const lineFeed = i8x16.splat(10);
  let next = target;
  for (let at = from; at < to; at += 32) {
    const low = i8x16.bitmask(i8x16.eq(v128.load(text + at), lineFeed));
    let feeds = low | (i8x16.bitmask(i8x16.eq(v128.load(text + at, 16), lineFeed)) << 16);
    if (to - at < 32) feeds &= (1 << i32(to - at)) - 1;
    for (; feeds !== 0; feeds &= feeds - 1) {
      store<usize>(next, at + ctz(feeds) + 1);
      next += 4;
    }
  }
  return i32((next - target) >> 2);
}
