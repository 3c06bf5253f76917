import { rmSync } from 'node:fs';
import type { Block } from '../../genotypes/block.ts';
import { rowBytesFor } from '../../genotypes/packing.ts';
import { readBand, type TransposedFile, Transposer } from '../../genotypes/transposer.ts';
import { MEGABYTE } from '../../limits.ts';
import { release } from '../../release.ts';
import { ByteWriter } from '../../text/byte-writer.ts';
import type { OpenContext } from '../reader.ts';
import { CallFormatter, type CallRow, type Cells } from './call-text.kernel.ts';
import { Spool } from './spool.ts';
import type { ByteSink } from './writer.ts';

type Workspace = Pick<OpenContext, 'memoryBytes' | 'scratchPath' | 'progress'>;

/** Writes the current sample's calls at every SNP. */
export type CallWriter = (text: ByteWriter, row: CallRow) => void;

const [CALLS, ALLELES, PHASE] = [0, 1, 2];
const UNKNOWN = 32;

/** What `SampleRows.append` takes: the calls, two characters of alleles for each SNP, and the phase or nothing. */
export function sampleRowParts({ snps, calls, phase }: Block, keepsPhase: boolean): Uint8Array[] {
  const alleles = new Uint8Array(snps.length * 2);
  for (let row = 0; row < snps.length; row++) {
    alleles[row * 2] = snps.alleles1[row] || UNKNOWN;
    alleles[row * 2 + 1] = snps.alleles2[row] || UNKNOWN;
  }
  // Copies, since a thread gives away the arrays that it returns.
  return [calls.slice(), alleles, (keepsPhase && phase?.slice()) || new Uint8Array(0)];
}

/** Collects SNPs and then gives the calls sample by sample. It holds no calls in memory until `write`. */
export class SampleRows {
  private readonly sampleCount: number;
  private readonly workspace: Workspace;
  private readonly spool: Spool;
  private hasPhase = false;
  snpCount = 0;

  constructor(sampleCount: number, workspace: Workspace) {
    this.sampleCount = sampleCount;
    this.workspace = workspace;
    this.spool = new Spool(workspace.scratchPath('rows'));
  }

  append(parts: readonly Uint8Array[]): void {
    this.spool.append(parts);
    this.snpCount += parts[ALLELES].length / 2;
    this.hasPhase ||= parts[PHASE].length > 0;
  }

  callWriter(cellsOf: (allele1: string, allele2: string) => Cells): CallWriter {
    const formatter = new CallFormatter(cellsOf);
    const styles = new Uint16Array(this.snpCount);
    // One more than the style, by the two bytes of a SNP's alleles.
    const known = new Uint16Array(1 << 16);
    const letter = (code: number): string => (code === UNKNOWN ? '' : String.fromCharCode(code));
    let snp = 0;
    for (const [bytes] of this.spool.read(ALLELES)) {
      for (let at = 0; at < bytes.length; at += 2) {
        const pair = (bytes[at] << 8) | bytes[at + 1];
        known[pair] ||= formatter.styleOf(letter(bytes[at]), letter(bytes[at + 1])) + 1;
        styles[snp++] = known[pair] - 1;
      }
    }
    return (text, row) => formatter.write(text, row, this.snpCount, styles);
  }

  /** Lets `writeSample` add each sample's text to the file, and removes what was spooled. */
  async write(file: ByteSink, writeSample: (text: ByteWriter, sample: number, row: CallRow) => void): Promise<void> {
    const { sampleCount, workspace } = this;
    const calls = await this.transposed(CALLS);
    const phase = this.hasPhase ? await this.transposed(PHASE) : undefined;
    this.spool.remove();
    const bandBytes = Math.min(workspace.memoryBytes / 64, 16 * MEGABYTE);
    const bandRows = Math.min(sampleCount, Math.ceil(bandBytes / rowBytesFor(this.snpCount)));
    const text = new ByteWriter(1 << 12);
    for (let first = 0; first < sampleCount; first += bandRows) {
      const count = Math.min(bandRows, sampleCount - first);
      const { rows, rowBytes } = readBand(calls, first, count);
      const phaseRows = phase && readBand(phase, first, count).rows;
      for (let row = 0; row < count; row++) {
        const [start, end] = [row * rowBytes, (row + 1) * rowBytes];
        writeSample(text, first + row, { calls: rows.subarray(start, end), phase: phaseRows?.subarray(start, end) });
        if (text.length < MEGABYTE && first + row < sampleCount - 1) continue;
        file.write(text.reserve(0).subarray(0, text.length));
        text.length = 0;
        await workspace.progress('Writing the samples', (first + row + 1) / sampleCount);
      }
      for (const band of [rows, phaseRows]) if (band) release(band);
    }
    for (const spilled of [calls, phase]) if (spilled) rmSync(spilled.path, { force: true });
  }

  private async transposed(part: number): Promise<TransposedFile> {
    const { sampleCount, workspace } = this;
    const rowBytes = rowBytesFor(sampleCount);
    const memoryBytes = Math.min(workspace.memoryBytes / 2, 32 * rowBytes * (this.snpCount + 64));
    const transposer = new Transposer(sampleCount, workspace.scratchPath('turned'), memoryBytes);
    const alleles = this.spool.read(ALLELES);
    for (const [rows, fraction] of this.spool.read(part)) {
      const snpCount = alleles.next().value[0].length / 2;
      transposer.add(rows.length > 0 ? rows : new Uint8Array(snpCount * rowBytes));
      await workspace.progress('Transposing', fraction);
    }
    return transposer.finish();
  }
}
