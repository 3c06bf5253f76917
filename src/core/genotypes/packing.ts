/** Two bits a call, the first call in the lowest bits. Rows are padded with zero bits to a multiple of 16 bytes. */

/** A call counts copies of allele 2. */
export const CALL_A = 0;
export const CALL_H = 1;
export const CALL_B = 2;
export const CALL_MISSING = 3;

/** A heterozygote's phase code names the allele on its first haplotype. */
export const UNPHASED = 0;
export const ALLELE1_FIRST = 1;
export const ALLELE2_FIRST = 2;
/** A haploid call is stored as its allele's homozygote, with this as its phase code. */
export const HAPLOID = 3;

export function rowBytesFor(callCount: number): number {
  return Math.ceil(callCount / 64) * 16;
}

export function codeAt(rows: Uint8Array, rowStart: number, column: number): number {
  return (rows[rowStart + (column >>> 2)] >>> ((column & 3) << 1)) & 3;
}

export function setCode(rows: Uint8Array, rowStart: number, column: number, code: number): void {
  const at = rowStart + (column >>> 2);
  const shift = (column & 3) << 1;
  rows[at] = (rows[at] & ~(3 << shift)) | (code << shift);
}
