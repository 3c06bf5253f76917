import { copyOut, heap, kernels, view, withScratch } from '../wasm/machine.ts';
import type * as Kernel from './texts.kernel.as.ts';
import { EMPTY_TEXT, LEADING_SIGN, ODD_CHARACTER } from './texts.layout.as.ts';
import type { Texts } from './texts.ts';

export interface Oddities {
  /** White space, a control character, or anything beyond ASCII. */
  oddCharacter: boolean;
  empty: boolean;
  /** As in all that a spreadsheet would run or unquote. */
  leadingSign: boolean;
}

/** Most names need no escaping in any output. One look at their bytes says so, without a string for any. */
export function odditiesOf({ bytes }: Pick<Texts, 'bytes'>): Oddities {
  return withScratch((scratch) => {
    const texts = scratch.reserve(bytes.length + 32) + 16;
    heap()[texts - 1] = 10;
    heap().set(bytes, texts);
    heap().fill(65, texts + bytes.length, texts + bytes.length + 16);
    const found = kernels<typeof Kernel>().findOddities(texts, bytes.length);
    return {
      oddCharacter: (found & ODD_CHARACTER) !== 0,
      empty: (found & EMPTY_TEXT) !== 0,
      leadingSign: (found & LEADING_SIGN) !== 0,
    };
  });
}

const BYTES_PER_CALL = 1 << 16;

/** Writes, as u32, 0 and the offset after each line feed, and returns how many line feeds there are. */
export function findLineStarts(text: number, length: number, starts: number): number {
  view(Uint32Array, starts, 1)[0] = 0;
  let lines = 0;
  for (let from = 0; from < length; from += BYTES_PER_CALL) {
    lines += kernels<typeof Kernel>().findLineEnds(
      text,
      from,
      Math.min(length, from + BYTES_PER_CALL),
      starts + lines * 4 + 4,
    );
  }
  return lines;
}

/** The offset after each line feed, with 0 before them. */
export function lineStartsOf(bytes: Uint8Array): Uint32Array {
  return withScratch((scratch) => {
    const [text, starts] = [scratch.copyIn(bytes), scratch.reserve(bytes.length * 4 + 4)];
    return copyOut(Uint32Array, starts, findLineStarts(text, bytes.length, starts) + 1);
  });
}

type Column = Pick<Texts, 'bytes' | 'starts'>;

export function pickTexts({ bytes, starts }: Column, rows: Int32Array): Column {
  return withScratch((scratch) => {
    const kernel = kernels<typeof Kernel>();
    const [texts, from, picked] = [scratch.copyIn(bytes), scratch.copyIn(starts), scratch.copyIn(rows)];
    const targetStarts = scratch.reserve((rows.length + 1) * 4);
    const length = kernel.placePickedTexts(from, picked, rows.length, targetStarts) >>> 0;
    const target = scratch.reserve(length + 16);
    kernel.pickTexts(texts, from, picked, rows.length, target);
    return { bytes: copyOut(Uint8Array, target, length), starts: copyOut(Uint32Array, targetStarts, rows.length + 1) };
  });
}
