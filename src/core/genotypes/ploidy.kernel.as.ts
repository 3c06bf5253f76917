// @ts-nocheck: AssemblyScript
// Haploid calls: homozygotes whose phase code has both bits set. Lengths are in bytes, and multiples of 16.

const LOW_BITS: u64 = 0x5555555555555555;

/** Whether any phase code has both bits set. */
export function holdsHaploidCode(phase: usize, length: usize): bool {
  let both = i8x16.splat(0);
  for (let at = phase; at < phase + length; at += 16) {
    const codes = v128.load(at);
    both = v128.or(both, v128.and(codes, i64x2.shr_u(codes, 1)));
  }
  return v128.any_true(v128.and(both, i8x16.splat(0x55)));
}

/**
 * In the samples whose code is 1 in the row `chosen`, marks every homozygote in `phase`, and makes every heterozygote
 * missing. Returns how many of those there were.
 */
export function markHaploid(calls: usize, rowBytes: usize, rowCount: usize, chosen: usize, phase: usize): f64 {
  let heterozygotes: u64 = 0;
  for (let row: usize = 0; row < rowCount; row++) {
    for (let at = chosen; at < chosen + rowBytes; at += 8, calls += 8, phase += 8) {
      const samples = load<u64>(at);
      const codes = load<u64>(calls);
      const low = codes & samples;
      heterozygotes += popcnt(low & ~(codes >> 1));
      store<u64>(calls, codes | (low << 1));
      store<u64>(phase, (load<u64>(phase) & ~(samples * 3)) | ((samples & ~low) * 3));
    }
  }
  return f64(heterozygotes);
}

/** Sets both bits of each code in `target` whose phase code is haploid. */
export function copyHaploidMarks(phase: usize, length: usize, target: usize): void {
  for (let at: usize = 0; at < length; at += 8) {
    const codes = load<u64>(phase + at);
    store<u64>(target + at, load<u64>(target + at) | ((codes & (codes >> 1) & LOW_BITS) * 3));
  }
}
