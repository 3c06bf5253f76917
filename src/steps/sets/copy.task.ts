import { packBlock } from '../../core/formats/packed/file.ts';
import type { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { blockReader } from '../../jobs/data/blocks.ts';
import type { ReadPlan } from '../../jobs/data/dataset.ts';
import { defineScan, type ScanTask } from '../../jobs/data/scan-task.ts';

export interface CopiedChunk {
  snps: number;
  packed?: Uint8Array;
  /** The rows that list more than two alleles, which π and spectra leave out. */
  manyAlleles: number[];
}

/** Each part is read as a tool would read it that needs sites of two alleles. */
function biallelic(plan: ReadPlan): ReadPlan {
  const parts = plan.parts.map((part) => ({
    ...part,
    choice: { ...part.choice, selection: { ...part.choice?.selection, biallelic: true } },
  }));
  return { ...plan, parts };
}

function rowsLacking(all: SnpColumns, some: SnpColumns): number[] {
  const lacking: number[] = [];
  for (let row = 0; row < all.length; row++) {
    const other = row - lacking.length;
    const isSame = all.positions[row] === some.positions[other] && all.alleles2[row] === some.alleles2[other];
    if (!isSame || all.name(row) !== some.name(other)) lacking.push(row);
  }
  return lacking;
}

/** A data set's chunks as they are read, with what reading counted. The plan's own counts are made again by each pass. */
const task: ScanTask<{ packs: boolean }, CopiedChunk> = {
  name: 'copy',
  quick: true,
  async prepare({ plan, setup }) {
    const [scanChunk, readBiallelic] = await Promise.all([
      defineScan('copy', () => (block) => block).prepare({ plan, setup }),
      blockReader(biallelic(plan)),
    ]);
    return (planned) => {
      const scanned = scanChunk(planned);
      if ('fault' in scanned || !scanned.result) return { ...scanned, result: undefined };
      const { nonAutosomal: _, haploid: __, inEmptyBlocks: ___, ...tally } = scanned.tally;
      const { snps } = scanned.result;
      const manyAlleles = tally.multiallelic ? rowsLacking(snps, readBiallelic(planned).block.snps) : [];
      const packed = setup.packs ? packBlock(scanned.result, tally) : undefined;
      return { ...scanned, result: { snps: snps.length, packed, manyAlleles } };
    };
  },
};

export default task;
