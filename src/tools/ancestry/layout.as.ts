export const MOST_CLUSTERS = 30;
/** Frequencies and shares stay this far from 0 and 1. */
export const BOUND = 1e-5;
/**
 * The kernels see frequencies and shares as multiples of one over this. An f32 holds these and their complements
 * exactly, so that rounding does not tilt the likelihood of a sample or a SNP.
 */
export const GRID = 16_777_216;
/** The SNPs that are taken together. */
export const BATCH_SNPS = 4;
