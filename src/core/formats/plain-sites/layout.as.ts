// @ts-nocheck: AssemblyScript
// A job for a kernel that reads plain sites: the offsets of its i32. The wrapper sets the options,
export const ROW_BYTES: usize = 0;
export const LONGEST_NAME: usize = 4;
export const PASS_ONLY: usize = 8;
export const TAKES_PHASE_SETS: usize = 12;
// and the addresses of the columns. A column of texts has two, of its bytes and its starts, and 0 if it is not wanted.
export const POSITIONS: usize = 16;
export const ALLELES1: usize = 20;
export const ALLELES2: usize = 24;
export const CALLS: usize = 28;
export const PHASE: usize = 32;
export const RUNS: usize = 36;
export const GAPS: usize = 40;
/** Of a request as ../vcf/read.layout.as.ts has it. */
export const REQUEST: usize = 44;
export const IDS: usize = 48;
export const RECORDS: usize = 56;
export const FILTERS: usize = 64;
export const CENTIMORGANS: usize = 72;
// The kernel counts, from zero.
export const ROW_COUNT: usize = 80;
export const RUN_COUNT: usize = 84;
export const GAP_COUNT: usize = 88;
export const LINE_COUNT: usize = 92;
// The wrapper sets these too: 0 or the address of the rows of the calls' reads, and whether a record ends at FORMAT.
export const CALL_READS: usize = 96;
export const BRIEF_RECORDS: usize = 100;
/** A second request, in which the phase and the odd calls of all rows are summed. */
export const SUMS: usize = 128;
export const JOB_BYTES: usize = 256;

/** A run of one chromosome: its first row, then where its name starts and ends, or its number. */
export const RUN_WORDS = 3;
/** Sites that are not plain: where they start and end, and the lines and the plain rows before them. */
export const GAP_WORDS = 4;
