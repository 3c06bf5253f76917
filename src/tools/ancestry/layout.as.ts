export const MOST_CLUSTERS = 30;
/** Frequencies and shares stay this far from 0 and 1. */
export const BOUND = 1e-5;
/** The kernels see shares as multiples of one over this, which in an f32 sum to exactly 1. */
export const GRID = 16_777_216;
/** An absent allele has x = 2 to this power, which adds nothing to slopes and a known amount to ℓ. */
export const ABSENT_POWER = 30;
/** The SNPs that are taken together. */
export const BATCH_SNPS = 4;
