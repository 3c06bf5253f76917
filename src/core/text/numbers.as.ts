// @ts-nocheck: AssemblyScript
// Numbers as text, as ByteWriter.number writes them, and whole numbers from text.

const POWERS_OF_TEN = memory.data<f64>([1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9]);
export const DIGIT_ZEROS: u64 = 0x3030303030303030;

/** The eight decimal digits of a value below 1e8, one a byte, the most significant in the lowest byte. */
export function eightDigits(value: u32): u64 {
  const fours = <u64>(value / 10000) | ((<u64>(value % 10000)) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

export function writeWhole(at: usize, value: u64): usize {
  if (value >= 100000000) {
    at = writeWhole(at, value / 100000000);
    store<u64>(at, eightDigits(<u32>(value % 100000000)) | DIGIT_ZEROS);
    return at + 8;
  }
  const digits = inline.always(eightDigits(<u32>value));
  const leadingBits = min<u64>(ctz(digits) & ~7, 56);
  store<u64>(at, (digits | DIGIT_ZEROS) >> leadingBits);
  return at + 8 - <usize>(leadingBits >> 3);
}

/** Six digits with the point after the first `wholeCount`, or with -`wholeCount` zeros after "0.". */
function writeSixDigits(at: usize, scaled: u32, wholeCount: i32): usize {
  const digits = inline.always(eightDigits(scaled)) >> 16;
  const needed = 8 - <i32>(clz(digits) >> 3);
  const text = digits | DIGIT_ZEROS;
  if (wholeCount <= 0) {
    store<u64>(at, 0x3030303030302e30);
    at += 2 - wholeCount;
    store<u64>(at, text);
    return at + needed;
  }
  store<u64>(at, text);
  if (needed <= wholeCount) return at + wholeCount;
  store<u64>(at + wholeCount, 46 | ((text >> ((<u64>wholeCount) << 3)) << 8));
  return at + needed + 1;
}

function writeTiny(at: usize, value: f64): usize {
  let exponent = 0;
  for (; value < 1e-16; exponent += 16) value *= 1e16;
  for (; value < 0.9999995; exponent++) value *= 10;
  at = writeSixDigits(at, <u32>(value * 1e5 + 0.5), 1);
  store<u16>(at, 0x2d65);
  return writeWhole(at + 2, exponent);
}

/** May scribble up to 32 bytes from `at`. */
export function writeNumber(at: usize, value: f64): usize {
  if (!(abs(value) < 1e19)) {
    store<u16>(at, 0x414e);
    return at + 2;
  }
  if (value < 0) {
    store<u8>(at++, 45);
    value = -value;
  }
  if (value === floor(value) || value >= 1e5) return writeWhole(at, <u64>floor(value + 0.5));
  if (value < 1e-4) return writeTiny(at, value);
  let decimals =
    value < 1
      ? 6 + <i32>(value < 0.1) + <i32>(value < 0.01) + <i32>(value < 0.001)
      : 1 + <i32>(value < 1e4) + <i32>(value < 1e3) + <i32>(value < 100) + <i32>(value < 10);
  let scaled = <u32>(<i32>(value * load<f64>(POWERS_OF_TEN + (decimals << 3)) + 0.5));
  if (scaled === 1000000) {
    scaled = 100000;
    decimals--;
  }
  return inline.always(writeSixDigits(at, scaled, 6 - decimals));
}

const MOST_DIGITS: usize = 15;

/** The value of one to eight digits, or -1 if they are not. */
function fewDigits(start: usize, count: usize): i64 {
  let digits = (load<u64>(start) ^ 0x3030303030303030) << ((8 - u64(count)) << 3);
  if (((digits + 0x7676767676767676) | digits) & 0x8080808080808080) return -1;
  digits = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
  digits = (digits * 100 + (digits >> 16)) & 0x0000ffff0000ffff;
  return (digits * 10000 + (digits >> 32)) & 0xffffffff;
}

/** -1 unless the cell, which must not be empty, is digits alone. */
export function wholeNumber(start: usize, end: usize): f64 {
  if (end - start <= 8) return f64(inline.always(fewDigits(start, end - start)));
  if (end - start > MOST_DIGITS) return -1;
  const high = inline.always(fewDigits(start, end - start - 8));
  const low = inline.always(fewDigits(end - 8, 8));
  return (high | low) < 0 ? -1 : f64(high * 100000000 + low);
}
