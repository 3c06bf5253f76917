// One group's table of counts: these columns one after another, each with an i32 for every SNP.

export const ALLELES = 0;
export const COPIES2 = 1;
export const CALLED = 2;
export const DIPLOIDS = 3;
export const HETEROZYGOTES = 4;
export const HOMOZYGOTES2 = 5;
export const COUNT_COLUMNS = 6;

// A word is 32 calls of a row that hold members of a group: its byte offset, and a mask with each member's low bit.

export const WORD_OFFSET = 0;
export const WORD_MASK = 8;
export const WORD_BYTES = 16;
