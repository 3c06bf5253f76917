import { type Batch, batchReader } from '../../jobs/data/batches.ts';
import type { ReadPlan } from '../../jobs/data/dataset.ts';
import { defineTask } from '../../jobs/task.ts';
import { neighboursOf, varyingSnpFinder } from '../linkage/varying-snps.ts';
import { pruneRun } from './kernel.ts';
import type { Conflicts } from './method.ts';

export interface CorrelationSetup {
  plan: ReadPlan;
  sampleCount: number;
  reach: number;
  mostR2: number;
}

export interface Correlations extends Conflicts {
  /** How many of the batch's SNPs have a position and vary. */
  tested: number;
  pairsInRange: number;
}

/** Of two SNPs with the same frequency, the earlier comes first. */
function byFallingMaf(mafs: Float64Array): Int32Array {
  // A sort without a comparing function is native. Each SNP then takes the next free place of its value.
  const ascending = mafs.toSorted();
  const [order, taken] = [new Int32Array(mafs.length), new Int32Array(mafs.length)];
  for (let snp = 0; snp < mafs.length; snp++) {
    let [low, high] = [0, mafs.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ascending[middle] <= mafs[snp]) low = middle + 1;
      else high = middle;
    }
    const place = mafs.length - low;
    order[place + taken[place]++] = snp;
  }
  return order;
}

export default defineTask<CorrelationSetup, Batch, Correlations>({
  name: 'correlated-pairs',
  async prepare({ plan, sampleCount, reach, mostR2 }) {
    const choose = varyingSnpFinder([[...Array(sampleCount).keys()]], 0);
    const read = await batchReader(plan, (block, firstSnp) => choose(block, firstSnp)[0]);
    return (batch) => {
      const chunks = read(batch);
      const [dropped, pairs, mafs]: number[][] = [[], [], []];
      let [tested, pairsInRange] = [0, 0];
      for (const part of batch.parts) {
        const neighbours = neighboursOf(chunks, part, reach);
        if (!neighbours) continue;
        tested += neighbours.anchors;
        const { indexes } = neighbours;
        const verdicts = pruneRun(neighbours, byFallingMaf(neighbours.mafs), part.continues, mostR2);
        pairsInRange += verdicts.pairsInRange;
        for (const snp of verdicts.dropped) dropped.push(indexes[snp]);
        verdicts.rivals.forEach((snp, at) => {
          pairs.push(indexes[snp]);
          if (at % 2 === 0) mafs.push(neighbours.mafs[snp]);
        });
      }
      return {
        dropped: new Float64Array(dropped),
        pairs: new Float64Array(pairs),
        mafs: new Float64Array(mafs),
        tested,
        pairsInRange,
      };
    };
  },
});
