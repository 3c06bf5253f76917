import type { Block } from '../../core/genotypes/block.ts';
import { withoutPhase } from '../../core/genotypes/ploidy.kernel.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { forTable } from '../../core/text/escape.ts';
import { type Batch, batchReader } from '../../jobs/data/batches.ts';
import type { ReadPlan } from '../../jobs/data/dataset.ts';
import { defineTask } from '../../jobs/task.ts';
import { type LinkageSettings, measureLinkage, type PairListener } from '../../steps/linkage/kernel.ts';
import {
  type NumberedNeighbours,
  neighboursOf,
  type VaryingSnps,
  varyingSnpFinder,
} from '../../steps/linkage/varying-snps.ts';
import { type Decay, emptyLinkageTotals, type LinkageTotals, occupiedBins } from './method.ts';

export interface LinkageSetup extends LinkageSettings {
  plan: ReadPlan;
  populations: { name: string; members: number[] }[];
  reach: number;
  leastMaf: number;
  listsPairs: boolean;
}

/** For each population: its totals in the batch, and its rows of the table of pairs. */
export type LinkageResult = (LinkageTotals & { chromosomes: Map<string, Decay>; pairRows: Uint8Array })[];

interface Digest {
  firstSnp: number;
  /** Only where pairs are listed. */
  names: string[];
  byPopulation: VaryingSnps[];
}

/** Writes the rows of a run's pairs. `start` is the cells that all of them share. */
function pairWriter(
  writer: ByteWriter,
  start: string,
  neighbours: NumberedNeighbours,
  digests: readonly Digest[],
): PairListener {
  let digest = 0;
  const names = Array.from(neighbours.indexes, (snp) => {
    while (snp >= digests[digest].firstSnp + digests[digest].names.length) digest++;
    return digests[digest].names[snp - digests[digest].firstSnp];
  });
  const { positions } = neighbours;
  return (anchor, pairs) => {
    for (let at = 0; at < pairs.length; at += 3) {
      const partner = pairs[at];
      writer.text(start).text(names[anchor]).tab().integer(positions[anchor]).tab();
      writer.text(names[partner]).tab().integer(positions[partner]).tab();
      writer.number(pairs[at + 1]).tab();
      writer.number(pairs[at + 2]).newline();
    }
  };
}

export default defineTask<LinkageSetup, Batch, LinkageResult>({
  name: 'ld',
  async prepare(setup) {
    const { populations, reach, leastMaf, listsPairs } = setup;
    const choose = varyingSnpFinder(
      populations.map(({ members }) => members),
      leastMaf,
    );
    const digestOf = (block: Block, firstSnp: number): Digest => ({
      firstSnp,
      names: listsPairs ? block.snps.names().all().map(forTable) : [],
      byPopulation: choose(setup.phased ? block : withoutPhase(block), firstSnp),
    });
    const read = await batchReader(setup.plan, digestOf);
    const writer = new ByteWriter();

    return (batch) => {
      const digests = read(batch);
      return populations.map(({ name }, population) => {
        const chunks = digests.map(({ byPopulation }) => byPopulation[population]);
        const totals = { ...emptyLinkageTotals(), chromosomes: new Map<string, Decay>() };
        for (const part of batch.parts) {
          const neighbours = neighboursOf(chunks, part, reach);
          if (!neighbours) continue;
          const start = `${forTable(name)}\t${forTable(part.chrom)}\t`;
          const sums = measureLinkage(
            neighbours,
            setup,
            listsPairs ? pairWriter(writer, start, neighbours, digests) : undefined,
          );
          totals.chromosomes.set(part.chrom, { snps: neighbours.anchors, bins: occupiedBins(sums.decay) });
          totals.pairsInRange += sums.pairsInRange;
          totals.pairsListed += sums.pairsListed;
          addCounts(totals.histograms, sums.histograms);
        }
        return { ...totals, pairRows: writer.take() };
      });
    };
  },
});
