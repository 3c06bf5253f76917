// @ts-nocheck: AssemblyScript
// A column: the offsets of its i32.
export const KIND = 0;
export const VALUES = 4;
export const STARTS = 8;
export const CODES = 12;
/** The kernel's own, 0 at first: how many of a column's numbers it had to spell anew. */
export const MISSES = 16;
export const COLUMN_BYTES = 20;

// The kinds of column.
/** VALUES are f64. */
export const NUMBERS = 0;
/** VALUES is the next line. */
export const LINES = 1;
/** VALUES is the text of the labels, STARTS their i32 offsets, and CODES a byte for each row that picks one. */
export const LABELS = 2;
/** The kernel's own: NUMBERS that seldom repeat. */
export const VARIED_NUMBERS = 3;
