import { copyOut, heap, kernels, withScratch } from '../wasm/machine.ts';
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
