/** Vectors are multiplied in panels of this many: for each sample or SNP, three SIMD words of four f32. */
export const PANEL = 12;
export const LINE_BYTES = 48;
/** The SNPs that are taken together, as four groups of four. */
export const STRIP_SNPS = 16;
/** A line for each of a group's 256 keys. */
export const TABLE_BYTES = 12_288;
