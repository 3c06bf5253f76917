// @ts-nocheck: AssemblyScript
// A request to decode one row's calls: the offsets of its i32. The wrapper sets these, as `CallRequest` explains them,
export const SAMPLE_COUNT: usize = 0;
export const ALLELE_COUNT: usize = 4;
export const FIRST_KEPT: usize = 8;
export const SECOND_KEPT: usize = 12;
export const MIN_DEPTH: usize = 16;
export const MIN_QUALITY: usize = 20;
/** 0, or the address of a byte for each sample, which is 0 or one of the two uses below. */
export const USES: usize = 24;
/** 0, or the address of a row of zeros for the calls' reads, as ../../genotypes/reads.ts has them. */
export const READS: usize = 28;
// and the kernel these, from zero.
export const STOPPED_SAMPLE: usize = 32;
export const PHASED: usize = 36;
export const HALF_CALLS: usize = 40;
export const OTHER_ALLELE: usize = 44;
export const ZERO_DEPTH: usize = 48;
export const LOW_DEPTH: usize = 52;
export const NO_DEPTH: usize = 56;
export const LOW_QUALITY: usize = 60;
export const NO_QUALITY: usize = 64;
// Where the row has DP, GQ, and the reads of REF and of the other alleles: AD twice, or else FreeBayes' RO and AO.
// In a VCF each is a place in FORMAT, or -1. In a BCF it is an address, or 0, then the type and the count of values.
export const DEPTH_FIELD: usize = 68;
export const QUALITY_FIELD: usize = 80;
export const REF_FIELD: usize = 92;
export const ALT_FIELD: usize = 104;
export const FIELD_BYTES: usize = 12;
export const REQUEST_BYTES: usize = 128;

export const CALLS_ONLY: u32 = 1;
export const CALLS_AND_PHASE: u32 = 3;

// How decoding ends.
export const DONE = 0;
export const TOO_FEW = 1;
export const TOO_MANY = 2;
export const BAD_CALL = 3;
export const POLYPLOID = 4;
export const UNKNOWN_ALLELE = 5;
