// @ts-nocheck: AssemblyScript
// What `measureLinkage` writes, as offsets of f64.

// The sums of a distance bin.
export const BIN_PAIRS = 0;
export const BIN_R2 = 8;
export const BIN_D_PRIME = 16;
export const BIN_BYTES = 24;

// A listed pair.
export const PAIR_SECOND_SNP = 0;
export const PAIR_R2 = 8;
export const PAIR_D_PRIME = 16;
export const PAIR_BYTES = 24;
