/**
 * Blocks on disk, one after another: the form into which anything that cannot be read chunk by chunk is first put
 * (samples in rows, joined files, sorted SNPs). It lives only as long as a run or a cache entry.
 */

import { rmSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { appendBytes, readBytes } from '../../files.ts';
import { type Block, BlockBuilder } from '../../genotypes/block.ts';
import type { Sample } from '../../genotypes/samples.ts';
import { isSnpAllele, type Snp } from '../../genotypes/snp.ts';
import { SnpColumns } from '../../genotypes/snp-columns.ts';
import type { Chunk, Decoded, OpenContext, Origin, Source } from '../reader.ts';
import { count, type Tally } from '../tally.ts';

export interface Extent {
  offset: number;
  length: number;
}

export interface PackedSettings {
  path: string;
  chunks: (Extent & Chunk)[];
}

/** `tally` is what reading counted on the way to this block; it is counted again whenever the block is read. */
export function packBlock(block: Block, tally: Tally = {}): Uint8Array {
  return serialize({ block, tally });
}

export function unpackBlock(bytes: Uint8Array, withDetails = true): Decoded {
  const { block, tally } = deserialize(bytes) as Decoded;
  const snps = new SnpColumns(block.snps);
  return { block: { ...block, snps: withDetails ? snps : snps.withoutDetails() }, tally, lines: 0 };
}

export function readPacked(path: string, { offset, length }: Extent, withDetails = true): Decoded {
  return unpackBlock(readBytes(path, offset, length), withDetails);
}

/** How many SNPs make a block of handy size. */
export function snpsPerBlock(sampleCount: number): number {
  return Math.max(1, Math.min(4096, Math.floor(2 ** 22 / sampleCount)));
}

export class PackedWriter {
  readonly path: string;
  private readonly extents: Extent[] = [];
  private length = 0;

  constructor(path: string) {
    this.path = path;
    rmSync(path, { force: true });
  }

  /** Takes the result of `packBlock`. */
  append(packed: Uint8Array): Extent {
    const extent = { offset: this.length, length: packed.length };
    appendBytes(this.path, packed);
    this.extents.push(extent);
    this.length += packed.length;
    return extent;
  }

  finish(samples: Sample[], origin: Origin): Source<PackedSettings> {
    const chunks = this.extents.map((extent) => ({
      ...extent,
      progress: (extent.offset + extent.length) / this.length,
    }));
    return { reader: 'packed', settings: { path: this.path, chunks }, samples, origin, splittable: true };
  }
}

/** Makes a packed copy SNP by SNP, for files whose rows cannot be read alone. */
export class SnpPacker {
  /** Of the block that is being filled. */
  tally: Tally = {};
  /** The calls of the next SNP, a byte each. Those beyond the samples stay 0. */
  readonly codes: Uint8Array;
  private readonly builder: BlockBuilder;
  private readonly writer: PackedWriter;
  private readonly row: Uint8Array;
  private readonly samples: Sample[];
  private readonly context: OpenContext;

  constructor(samples: Sample[], context: OpenContext) {
    this.samples = samples;
    this.context = context;
    this.builder = new BlockBuilder(samples.length);
    this.writer = new PackedWriter(context.scratchPath('packed'));
    this.row = new Uint8Array(this.builder.rowBytes);
    this.codes = new Uint8Array(this.row.length * 4);
  }

  /** Takes `codes` as the SNP's calls. Rows that are no SNPs are counted. */
  async add(snp: Snp, progress: number): Promise<void> {
    const { codes, row, builder } = this;
    if (!isSnpAllele(snp.allele1) || !isSnpAllele(snp.allele2)) return count(this.tally, 'notSnp');
    for (let byte = 0, at = 0; byte < row.length; byte++, at += 4) {
      row[byte] = codes[at] | (codes[at + 1] << 2) | (codes[at + 2] << 4) | (codes[at + 3] << 6);
    }
    builder.add(snp, row);
    if (builder.snpCount < snpsPerBlock(this.samples.length)) return;
    this.flush();
    await this.context.progress('Reading SNPs', progress);
  }

  private flush(): void {
    this.writer.append(packBlock(this.builder.finish(), this.tally));
    this.tally = {};
  }

  finish(origin: Origin): Source {
    this.flush();
    return this.writer.finish(this.samples, origin);
  }
}
