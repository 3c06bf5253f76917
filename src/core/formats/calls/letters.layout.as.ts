// @ts-nocheck: AssemblyScript
/** The letter of an allele that was not called. */
export const NO_LETTER: i8 = 63;

// The unused start of a table of letters holds its commonest characters by their low four bits, and then their letters.
export const COMMON_CHARACTERS = 0;
export const COMMON_LETTERS = 16;
