// @ts-nocheck: AssemblyScript
// Turns calls into the two alleles that a fit sees, each packed like calls: 1 or 2, or 0 where it is absent. A call that
// is missing or hidden has none, and a haploid call only the first.

/** Odd, with well-mixed bits. */
const KEY_STEP: i32 = 0x1e3779b9;

/** The last steps of MurmurHash3, on four words. */
function scrambled(words: v128): v128 {
  const once = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 16)), i32x4.splat(0x85ebca6b));
  const twice = i32x4.mul(v128.xor(once, i32x4.shr_u(once, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(twice, i32x4.shr_u(twice, 16));
}

/** Each of 64 calls draws a byte from `key`. Gives the low bit of those whose byte is one of `width` from `lowest` on. */
function drawnCalls(key: v128, lowest: i32, width: i32): v128 {
  let drawn = i8x16.splat(0);
  for (let quarter = 0; quarter < 4; quarter++) {
    const bytes = scrambled(i32x4.add(key, i32x4.splat(quarter * KEY_STEP)));
    const isWithin = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(i8(lowest))), i8x16.splat(i8(width)));
    drawn = v128.or(drawn, v128.and(isWithin, i32x4.splat(0x01010101 << (quarter << 1))));
  }
  return drawn;
}

/**
 * Overwrites `calls` with the first alleles, and `phase` with the second. `samples` is a row with the low
 * bit of each sample. With a `width` above 0, only the calls count whose byte, drawn from `seed` and their place, is one
 * of so many from `lowest` on, where 0 follows 255.
 */
export function splitAlleles(
  calls: usize,
  phase: usize,
  rowBytes: usize,
  rowCount: i32,
  samples: usize,
  firstSnp: i32,
  seed: i32,
  lowest: i32,
  width: i32,
): void {
  for (let snp = firstSnp; snp < firstSnp + rowCount; snp++) {
    let key = scrambled(i32x4.add(scrambled(i32x4.splat(snp ^ seed)), i32x4(0, 1, 2, 3)));
    for (let at: usize = 0; at < rowBytes; at += 16, calls += 16, phase += 16) {
      const low = v128.load(calls);
      const high = i64x2.shr_u(low, 1);
      let seen = v128.andnot(v128.load(samples + at), v128.and(low, high));
      if (width > 0) seen = v128.and(seen, drawnCalls(key, lowest, width));
      key = i32x4.add(key, i32x4.splat(4 * KEY_STEP));
      const haploid = v128.and(v128.load(phase), i64x2.shr_u(v128.load(phase), 1));
      const both = v128.andnot(seen, haploid);
      const carries = v128.or(low, high);
      v128.store(calls, v128.or(v128.andnot(seen, high), i64x2.shl(v128.and(seen, high), 1)));
      v128.store(phase, v128.or(v128.andnot(both, carries), i64x2.shl(v128.and(both, carries), 1)));
    }
  }
}
