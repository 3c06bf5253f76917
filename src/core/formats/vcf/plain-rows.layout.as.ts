// @ts-nocheck: AssemblyScript
// A job for the kernel: the offsets of its i32. The wrapper sets the options,
export const ROW_BYTES: usize = 0;
export const LONGEST_NAME: usize = 4;
export const PASS_ONLY: usize = 8;
export const TAKES_PHASE_SETS: usize = 12;
// and the addresses of the columns. RECORDS is 0 where the lines are not wanted.
export const POSITIONS: usize = 16;
export const ALLELES1: usize = 20;
export const ALLELES2: usize = 24;
export const IDS: usize = 28;
export const ID_STARTS: usize = 32;
export const RECORDS: usize = 36;
export const RECORD_STARTS: usize = 40;
export const CALLS: usize = 44;
export const PHASE: usize = 48;
export const RUNS: usize = 52;
export const GAPS: usize = 56;
// The kernel counts, from zero.
export const ROW_COUNT: usize = 60;
export const RUN_COUNT: usize = 64;
export const GAP_COUNT: usize = 68;
export const LINE_COUNT: usize = 72;
export const ANY_PHASE: usize = 76;
/** A request as read.layout.as.ts has it, in which the counts of odd calls are summed. */
export const SUMS: usize = 128;
export const JOB_BYTES: usize = 192;

/** A run of one chromosome: its first row, and where its name starts and ends. */
export const RUN_WORDS = 3;
/** Lines that are not plain: where they start and end, and the lines and the plain rows before them. */
export const GAP_WORDS = 4;
