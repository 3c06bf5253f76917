// @ts-nocheck: AssemblyScript
// A request to decode one row's calls: the offsets of its i32. The wrapper sets these, as `CallRequest` explains them,
export const SAMPLE_COUNT: usize = 0;
export const ALLELE_COUNT: usize = 4;
export const FIRST_KEPT: usize = 8;
export const SECOND_KEPT: usize = 12;
export const GT_FIELD: usize = 16;
export const DP_FIELD: usize = 20;
export const MIN_DEPTH: usize = 24;
// and the kernel these, from zero.
export const STOPPED_SAMPLE: usize = 28;
export const PHASED: usize = 32;
export const HAPLOID: usize = 36;
export const HALF_CALLS: usize = 40;
export const OTHER_ALLELE: usize = 44;
export const ZERO_DEPTH: usize = 48;
export const LOW_DEPTH: usize = 52;
export const NO_DEPTH: usize = 56;
/** Set by the wrapper: 0, or the address of a byte for each sample, which is 0 or one of the two uses below. */
export const USES: usize = 60;
export const REQUEST_BYTES: usize = 64;

export const CALLS_ONLY: u32 = 1;
export const CALLS_AND_PHASE: u32 = 3;

// How decoding ends.
export const DONE = 0;
export const TOO_FEW = 1;
export const TOO_MANY = 2;
export const BAD_CALL = 3;
export const POLYPLOID = 4;
export const UNKNOWN_ALLELE = 5;
