// What `describeSnps` writes: an f64 array for each of these, with a value for every SNP.

export const N = 0;
export const MISSING = 1;
export const A1_COUNT = 2;
export const A2_COUNT = 3;
export const A1_FREQ = 4;
export const A2_FREQ = 5;
export const MAF = 6;
export const A = 7;
export const B = 8;
export const H = 9;
export const U = 10;
export const A_FREQ = 11;
export const B_FREQ = 12;
export const H_FREQ = 13;
export const OBS_HET = 14;
export const EXP_HET = 15;
export const SAMPLE_EXP_HET = 16;
export const STATISTIC_COUNT = 17;

// Its sums over SNPs, an f64 each: see `DiversitySums`.

export const SUM_SNPS = 0;
export const SUM_POLYMORPHIC = 1;
export const SUM_OBSERVED = 2;
export const SUM_EXPECTED = 3;
export const SUM_UNBIASED = 4;
export const SUM_DIPLOID_SNPS = 5;
export const SUM_DIPLOID_POLYMORPHIC = 6;
export const SUM_FIS_OBSERVED = 7;
export const SUM_FIS_EXPECTED = 8;
export const SUM_COUNT = 9;

// What `hardyWeinberg` is asked for.

export const CHI_SQUARE = 0;
export const CHI_SQUARE_P = 1;
export const EXACT_P = 2;

// `addMissing`: an entry of its queue, and the two f64 that it keeps for a sample.

export const QUEUE_ENTRY_BYTES = 16;
export const SAMPLE_SUMS_BYTES = 16;
/** `addCalls` counts in bytes. */
export const MOST_COUNTED_ROWS = 255;
