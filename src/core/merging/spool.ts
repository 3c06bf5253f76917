/** The rows of all inputs in one temporary file, from which any row can be read alone. */

import { readInto } from '../files.ts';
import { recordWriter } from '../formats/vcf/write-record.ts';
import { pooledAlleleCounter } from '../genotypes/allele-counts.kernel.ts';
import type { Block } from '../genotypes/block.ts';
import { CALL_MISSING, codeAt } from '../genotypes/packing.ts';
import type { Snp } from '../genotypes/snp.ts';
import { ByteWriter } from '../text/byte-writer.ts';
import { asBuffer } from '../text/decode.ts';
import { copyBytes } from '../text/texts.ts';
import { BLIND, MINUS, NAMED, PLUS, type RowKeys } from './row-index.ts';

/** A row starts with a byte of the bits below, and four that give the length of its details. */
const HEAD_BYTES = 5;
const [HAS_PHASE, PASSES] = [1, 2];
const FILTER_COLUMN = 6;

type Details = Pick<Snp, 'extra' | 'centimorgans' | 'filter'>;

/** Where the parts of a row start in `bytes`. Each ends where the next starts, and may be empty. */
export interface SpooledRow {
  bytes: Buffer;
  calls: number;
  phase: number;
  details: number;
  record: number;
  end: number;
}

export function callBytes(sampleCount: number): number {
  return Math.ceil(sampleCount / 4);
}

function hasCalls({ calls, rowBytes, sampleCount }: Block, row: number): boolean {
  for (let sample = 0; sample < sampleCount; sample++) {
    if (codeAt(calls, row * rowBytes, sample) !== CALL_MISSING) return true;
  }
  return false;
}

function flagsOf(block: Block, row: number, snp: Snp): number {
  const { id, chrom, pos, allele1, allele2, strand } = snp;
  // Formats that need an ID get chrom:pos where there was none.
  const named = id !== '' && !(id.startsWith(chrom) && id === `${chrom}:${pos}`);
  const blind = !allele1 && !allele2 && hasCalls(block, row);
  return (named ? NAMED : 0) | (blind ? BLIND : 0) | (strand === '+' ? PLUS : 0) | (strand === '-' ? MINUS : 0);
}

function filterOf({ filter, record }: Snp): string | undefined {
  if (!record) return filter;
  const line = asBuffer(record);
  let start = 0;
  for (let column = 0; column < FILTER_COLUMN; column++) start = line.indexOf(9, start) + 1;
  const text = line.toString('utf8', start, line.indexOf(9, start));
  return text === '.' ? undefined : text;
}

function writeRow(writer: ByteWriter, block: Block, row: number, snp: Snp, record?: Uint8Array): void {
  const { extra, centimorgans } = snp;
  const stated = filterOf(snp);
  const filter = stated === 'PASS' ? undefined : stated;
  // A genetic position of 0 is PLINK's way to give none.
  const hasDetails = extra || filter || (centimorgans && centimorgans !== '0');
  const details = hasDetails ? JSON.stringify({ extra, centimorgans, filter } satisfies Details) : '';
  const length = callBytes(block.sampleCount);
  const bytes = writer.reserve(HEAD_BYTES + length * 2);
  bytes[writer.length] = (block.phase ? HAS_PHASE : 0) | (stated === 'PASS' ? PASSES : 0);
  const at = bytes.writeUInt32LE(details ? Buffer.byteLength(details) : 0, writer.length + 1);
  copyBytes(block.calls, row * block.rowBytes, length, bytes, at);
  if (block.phase) copyBytes(block.phase, row * block.rowBytes, length, bytes, at + length);
  writer.length = at + (block.phase ? length * 2 : length);
  writer.text(details);
  if (record) writer.bytes(record);
}

export interface Spooled {
  bytes: Uint8Array;
  /** By which the rows are matched. */
  keys: RowKeys;
}

/** Returns a function that turns blocks into bytes for the spool. */
export function spooler(withRecords: boolean): (block: Block) => Spooled {
  const [rows, ids] = [new ByteWriter(), new ByteWriter()];
  return (block) => spoolBlock(block, rows, ids, withRecords);
}

/** Returns a function that cuts a VCF line down to the block's samples, in their order. Valid until its next call. */
function recordCutter(block: Block): (row: number, record: Uint8Array) => Uint8Array {
  if (!block.recordColumns) return (_, record) => record;
  const text = new ByteWriter();
  const write = recordWriter(block, text, {});
  return (row, record) => {
    text.length = 0;
    text.bytes(record.subarray(0, record.indexOf(9)));
    write(row, record);
    return text.reserve(0).subarray(0, text.length);
  };
}

/** What they would be if the file states REF, which only the coordinator knows. */
function referenceKeys(block: Block): Pick<RowKeys, 'references' | 'copies'> {
  const { alleles1, references: others, length } = block.snps;
  const { alleles, copies2 } = pooledAlleleCounter(block.sampleCount)(block);
  const [references, copies] = [new Uint8Array(alleles1), new Uint32Array(length * 2)];
  for (let row = 0; row < length; row++) {
    if (others?.byteLength(row)) references[row] = others.bytesAt(row)[0];
    copies[row * 2] = alleles[row] - copies2[row];
    copies[row * 2 + 1] = copies2[row];
  }
  return { references, copies };
}

function spoolBlock(block: Block, rows: ByteWriter, ids: ByteWriter, withRecords: boolean): Spooled {
  const count = block.snps.length;
  const keys = {
    chromosomes: [] as RowKeys['chromosomes'],
    positions: new Float64Array(count),
    alleles: new Uint8Array(count * 2),
    flags: new Uint8Array(count),
    idEnds: new Uint32Array(count),
    rowEnds: new Float64Array(count),
  };
  const ownRecord = recordCutter(block);
  [...block.snps].forEach((snp, row) => {
    const { id, chrom, pos, allele1, allele2 } = snp;
    if (chrom !== keys.chromosomes.at(-1)?.chrom) keys.chromosomes.push({ chrom, firstRow: row });
    keys.positions[row] = pos;
    keys.alleles[row * 2] = allele1 ? allele1.charCodeAt(0) : 0;
    keys.alleles[row * 2 + 1] = allele2 ? allele2.charCodeAt(0) : 0;
    keys.flags[row] = flagsOf(block, row, snp);
    keys.idEnds[row] = ids.text(id).length;
    writeRow(rows, block, row, snp, withRecords && snp.record ? ownRecord(row, snp.record) : undefined);
    keys.rowEnds[row] = rows.length;
  });
  return { bytes: rows.take(), keys: { ...keys, ...referenceKeys(block), ids: ids.take() } };
}

export function detailsOf({ bytes, details, record }: SpooledRow): Details {
  return record > details ? JSON.parse(bytes.toString('utf8', details, record)) : {};
}

/** As bcftools merge: every filter that any of the rows fails, or else PASS if any has that. */
export function joinFilters(known: string | undefined, row: SpooledRow): string | undefined {
  const { filter } = detailsOf(row);
  if (!filter) return known ?? (row.bytes[row.calls - HEAD_BYTES] & PASSES ? 'PASS' : undefined);
  return !known || known === 'PASS' ? filter : [...new Set(`${known};${filter}`.split(';'))].join(';');
}

/** Reads rows of the spool, where row r lies from `offsets[r]` to `offsets[r + 1]`. */
export class SpoolReader {
  private readonly path: string;
  private readonly offsets: Float64Array;
  private readonly buffer = new ByteWriter();
  private rows: readonly number[] = [];
  private starts = new Float64Array(0);

  constructor(path: string, offsets: Float64Array) {
    this.path = path;
    this.offsets = offsets;
  }

  /** Replaces the rows that are held, in as few reads as their places allow. */
  fetch(rows: readonly number[]): void {
    const { offsets, buffer } = this;
    const places = new Float64Array(rows.length).map((_, at) => rows[at] * rows.length + at).sort();
    this.rows = rows;
    this.starts = new Float64Array(rows.length);
    buffer.length = 0;
    let [from, to] = [0, 0];
    const read = (): void => {
      readInto(this.path, from, buffer.reserve(to - from).subarray(buffer.length, buffer.length + to - from));
      buffer.length += to - from;
    };
    for (const place of places) {
      const at = place % rows.length;
      const [start, end] = [offsets[rows[at]], offsets[rows[at] + 1]];
      // A short gap is read along.
      if (start - to > (end - start) * 4) {
        read();
        from = start;
      }
      to = end;
      this.starts[at] = buffer.length + start - from;
    }
    read();
  }

  /** The row at this place among those fetched. It is valid until the next fetch. */
  row(at: number, sampleCount: number): SpooledRow {
    const bytes = this.buffer.reserve(0);
    const start = this.starts[at];
    const calls = start + HEAD_BYTES;
    const phase = calls + callBytes(sampleCount);
    const details = phase + (bytes[start] & HAS_PHASE) * callBytes(sampleCount);
    const end = start + this.offsets[this.rows[at] + 1] - this.offsets[this.rows[at]];
    return { bytes, calls, phase, details, record: details + bytes.readUInt32LE(start + 1), end };
  }
}
