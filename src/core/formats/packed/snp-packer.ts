import { BlockBuilder } from '../../genotypes/block.ts';
import type { Sample } from '../../genotypes/samples.ts';
import { isSnpAllele, type Snp } from '../../genotypes/snp.ts';
import type { OpenContext, Origin, Source } from '../reader.ts';
import { count, type Tally } from '../tally.ts';
import { PackedWriter, packBlock, snpsPerBlock } from './file.ts';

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
