/** The one step from calls to counts of alleles. Statistics take these counts, and so need not know of ploidy. */
import { copyOut, kernels, withScratch } from '../wasm/machine.ts';
import type * as Kernel from './allele-counts.kernel.as.ts';
import * as layout from './allele-counts.layout.as.ts';
import type { Block } from './block.ts';
import type * as PloidyKernel from './ploidy.kernel.as.ts';

/** What one group of samples holds at each SNP of a block. */
export interface AlleleCounts {
  /** The size of the group, called or not. */
  samples: number;
  snpCount: number;
  /** Called alleles: two for a diploid call, and one for a haploid. */
  alleles: Int32Array;
  /** How many of them are allele 2. The others are allele 1. */
  copies2: Int32Array;
  /** Samples with a call. */
  called: Int32Array;
  /** Samples with a diploid call. Only these have a genotype: see the next two. */
  diploids: Int32Array;
  heterozygotes: Int32Array;
  /** Diploid homozygotes of allele 2. */
  homozygotes2: Int32Array;
  /** All of the above in one piece, for kernels: see allele-counts.layout.as.ts. */
  table: Int32Array;
}

type Rows = Pick<Block, 'rowBytes' | 'calls' | 'phase'>;

/** So many rows stay in the processor's cache while all groups read them. */
const TILE_BYTES = 1 << 17;

export function alleleCountsIn(table: Int32Array, samples: number): AlleleCounts {
  const snpCount = table.length / layout.COUNT_COLUMNS;
  const column = (index: number): Int32Array => table.subarray(index * snpCount, (index + 1) * snpCount);
  return {
    samples,
    snpCount,
    alleles: column(layout.ALLELES),
    copies2: column(layout.COPIES2),
    called: column(layout.CALLED),
    diploids: column(layout.DIPLOIDS),
    heterozygotes: column(layout.HETEROZYGOTES),
    homozygotes2: column(layout.HOMOZYGOTES2),
    table,
  };
}

/** The words of all groups, and the byte at which each group's start; the last is the end. */
function wordsOf(groups: readonly (readonly number[])[]): { words: Int32Array; starts: number[] } {
  const stride = layout.WORD_BYTES / 4;
  const words: number[] = [];
  const starts = [0];
  for (const members of groups) {
    let [word, lastOffset] = [0, -1];
    for (const sample of members.toSorted((a, b) => a - b)) {
      const offset = (sample >>> 5) * 8;
      if (offset !== lastOffset) word = words.push(...new Array<number>(stride).fill(0)) - stride;
      words[word + layout.WORD_OFFSET / 4] = lastOffset = offset;
      words[word + layout.WORD_MASK / 4 + ((sample >>> 4) & 1)] |= 1 << ((sample & 15) * 2);
    }
    starts.push(words.length * 4);
  }
  return { words: Int32Array.from(words), starts };
}

/** Returns a function that counts a block's alleles in each group of sample indexes. Groups may overlap. */
export function alleleCounter(groups: readonly (readonly number[])[]): (block: Rows) => AlleleCounts[] {
  const { words, starts } = wordsOf(groups);
  return (block) =>
    withScratch((scratch) => {
      const { countDiploidAlleles, discountHaploidCalls, holdsHaploidCode } = kernels<
        typeof Kernel & typeof PloidyKernel
      >();
      const { rowBytes } = block;
      const snpCount = block.calls.length / rowBytes;
      const [columnBytes, tableLength] = [snpCount * 4, snpCount * layout.COUNT_COLUMNS];
      const [calls, masks] = [scratch.copyIn(block.calls), scratch.copyIn(words)];
      const phase = block.phase ? scratch.copyIn(block.phase) : 0;
      const tables = scratch.reserve(groups.length * tableLength * 4);
      const tileRows = Math.ceil(TILE_BYTES / rowBytes);
      for (let row = 0; row < snpCount; row += tileRows) {
        const [offset, rowCount] = [row * rowBytes, Math.min(tileRows, snpCount - row)];
        const [rows, marks] = [calls + offset, phase + offset];
        const hasHaploids = phase !== 0 && holdsHaploidCode(marks, rowCount * rowBytes);
        for (let group = 0; group < groups.length; group++) {
          const [first, end] = [masks + starts[group], masks + starts[group + 1]];
          const target = tables + (group * tableLength + row) * 4;
          countDiploidAlleles(rows, rowBytes, rowCount, first, end, groups[group].length, target, columnBytes);
          if (hasHaploids) discountHaploidCalls(rows, marks, rowBytes, rowCount, first, end, target, columnBytes);
        }
      }
      const all = copyOut(Int32Array, tables, groups.length * tableLength);
      return groups.map(({ length }, group) =>
        alleleCountsIn(all.subarray(group * tableLength, (group + 1) * tableLength), length),
      );
    });
}

/** Returns a function that counts a block's alleles among all its samples. */
export function pooledAlleleCounter(sampleCount: number): (block: Rows) => AlleleCounts {
  const count = alleleCounter([Array.from({ length: sampleCount }, (_, sample) => sample)]);
  return (block) => count(block)[0];
}
