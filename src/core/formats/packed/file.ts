/**
 * Blocks on disk, one after another: the form into which anything that cannot be read chunk by chunk is first put
 * (samples in rows, joined files, sorted SNPs). It lives only as long as a run or a cache entry.
 */
import { rmSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { appendBytes, readBytes } from '../../files.ts';
import type { Block } from '../../genotypes/block.ts';
import type { Sample } from '../../genotypes/samples.ts';
import { SnpColumns } from '../../genotypes/snp-columns.ts';
import type { Chunk, Decoded, Origin, Source } from '../reader.ts';
import type { Tally } from '../tally.ts';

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
