/** A SNP is common when its minor allele is at least one in so many. */
export const COMMON_ONE_IN = 20;
/** Four ranks halve the chance, so a common SNP, which says more, is eight times as likely to be drawn as a rare one. */
export const COMMON_BONUS = 12;
/** Rank 0 is for the SNPs that do not vary. */
export const RANKS = 145;
