// @ts-nocheck: AssemblyScript
/** The two lengths, CHROM, POS, the span of REF, QUAL, and the numbers of fields, alleles and samples. */
export const FIXED_BYTES: usize = 32;
export const CHROM: usize = 8;
export const POS: usize = 12;
export const SPAN: usize = 16;
export const ALLELE_COUNT: usize = 26;
export const SAMPLE_COUNT: usize = 28;
export const FIELD_COUNT: usize = 31;

// The low four bits of a descriptor are a type, and the high four a count.
export const NO_TYPE: u32 = 0;
export const INT32: u32 = 3;
export const FLOAT: u32 = 5;
export const CHARACTERS: u32 = 7;
/** The count follows as a number of its own. */
export const LONG_COUNT: u32 = 15;
