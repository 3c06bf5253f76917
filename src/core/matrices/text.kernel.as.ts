// @ts-nocheck: AssemblyScript
// The cells of a matrix row as text. Each function returns the end of its text, and may scribble 32 bytes past it.
import { DIGIT_ZEROS, eightDigits, writeNumber, writeWhole } from '../text/numbers.as';

/** A tab before each value; six significant digits, or NA. */
export function formatTableCells(values: usize, count: usize, at: usize): usize {
  for (const end = values + (count << 3); values < end; values += 8) {
    store<u8>(at, 9);
    at = inline.always(writeNumber(at + 1, load<f64>(values)));
  }
  return at;
}

/** A space before each value; eight decimals, or a question mark. */
export function formatFixedCells(values: usize, count: usize, at: usize): usize {
  for (const end = values + (count << 3); values < end; values += 8) {
    const value = load<f64>(values);
    store<u8>(at++, 32);
    if (!(abs(value) < 1e10)) {
      store<u8>(at++, 63);
      continue;
    }
    let scaled = <i64>(abs(value) * 1e8 + 0.5);
    if (value < 0 && scaled > 0) store<u8>(at++, 45);
    if (scaled < 100000000) {
      store<u8>(at++, 48);
    } else {
      at = writeWhole(at, scaled / 100000000);
      scaled %= 100000000;
    }
    store<u8>(at, 46);
    store<u64>(at, inline.always(eightDigits(<u32>scaled)) | DIGIT_ZEROS, 1);
    at += 9;
  }
  return at;
}
