/** The reads behind the calls of a VCF or a BCF. */

/**
 * A reader gives each call two words: its DP plus 1, and for a heterozygote the reads of allele 1 and of allele 2 in
 * the low and the high half. Both are 0 for a missing call, and where the file does not say.
 */
export const READ_BYTES = 8;

export interface Reads {
  /** For each SNP: the mean DP of its calls (NaN if none has one), and the reads of each allele over its heterozygotes. */
  depth: Float64Array;
  reads1: Float64Array;
  reads2: Float64Array;
  /** For each sample: the sum of DP, and the calls that have one. */
  sampleDepths: Float64Array;
  sampleCalls: Float64Array;
}

/** Over these columns of rows that have `sampleCount`. */
export function sumReads(callReads: Uint8Array, sampleCount: number, columns: Int32Array): Reads {
  const words = new Int32Array(callReads.buffer, callReads.byteOffset, callReads.length >> 2);
  const snpCount = callReads.length / READ_BYTES / sampleCount;
  const [depth, reads1, reads2] = [0, 1, 2].map(() => new Float64Array(snpCount));
  const [sampleDepths, sampleCalls] = [0, 1].map(() => new Float64Array(columns.length));
  for (let snp = 0; snp < snpCount; snp++) {
    const row = 2 * snp * sampleCount;
    let total = 0;
    let calls = 0;
    let first = 0;
    let second = 0;
    for (let sample = 0; sample < columns.length; sample++) {
      const at = row + 2 * columns[sample];
      const isKnown = (0 - words[at]) >>> 31;
      const own = words[at] - isKnown;
      total += own;
      calls += isKnown;
      sampleDepths[sample] += own;
      sampleCalls[sample] += isKnown;
      first += words[at + 1] & 0xffff;
      second += words[at + 1] >>> 16;
    }
    depth[snp] = total / calls;
    reads1[snp] = first;
    reads2[snp] = second;
  }
  return { depth, reads1, reads2, sampleDepths, sampleCalls };
}
