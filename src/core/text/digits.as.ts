// @ts-nocheck: AssemblyScript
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
