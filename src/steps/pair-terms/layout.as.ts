// A record: one f64 for each term of `termsAt` in method.ts. The kernel handles them in these pairs.

export const FST_NUMERATOR = 0;
export const FST_DENOMINATOR = 1;
export const WC_NUMERATOR = 2;
export const WC_DENOMINATOR = 3;
export const JX = 4;
export const JY = 5;
export const JXY = 6;
export const SNPS = 7;
export const G = 8;
export const CHORD = 9;
export const WG_NUMERATOR = 10;
export const WG_DENOMINATOR = 11;
export const TERM_COUNT = 12;
export const RECORD_BYTES = TERM_COUNT * 8;

// What is known of a population at each SNP, as one f64 array after another.

export const ALLELE_COUNT = 0;
export const FREQUENCY = 1;
export const HETEROZYGOTE_COUNT = 2;
export const HOMOZYGOSITY = 3;
export const ROOT1 = 4;
export const ROOT2 = 5;
export const DIPLOID_COUNT = 6;
export const HALF_HS = 7;
export const ARRAYS_PER_POPULATION = 8;

// An entry of a replicate's list: a record's address, and its f64 weight.

export const ENTRY_WEIGHT = 8;
export const ENTRY_BYTES = 16;
