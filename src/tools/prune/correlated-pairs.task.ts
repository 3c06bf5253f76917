import { type Batch, batchReader } from '../../jobs/data/batches.ts';
import type { ReadPlan } from '../../jobs/data/dataset.ts';
import { defineTask } from '../../jobs/task.ts';
import { findCorrelated } from '../ld/kernel.ts';
import { neighboursOf, varyingSnpFinder } from '../ld/varying-snps.ts';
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

export default defineTask<CorrelationSetup, Batch, Correlations>({
  name: 'correlated-pairs',
  async prepare({ plan, sampleCount, reach, mostR2 }) {
    const choose = varyingSnpFinder([[...Array(sampleCount).keys()]], 0);
    const read = await batchReader(plan, (block, firstSnp) => choose(block, firstSnp)[0]);
    return (batch) => {
      const chunks = read(batch);
      const [pairs, mafs]: number[][] = [[], []];
      let [tested, pairsInRange] = [0, 0];
      for (const part of batch.parts) {
        const neighbours = neighboursOf(chunks, part, reach);
        if (!neighbours) continue;
        tested += neighbours.anchors;
        pairsInRange += findCorrelated(neighbours, mostR2, (first, second) => {
          // Of two SNPs with the same frequency, the earlier is preferred.
          const yielding = neighbours.mafs[first] < neighbours.mafs[second] ? first : second;
          pairs.push(neighbours.indexes[yielding], neighbours.indexes[first + second - yielding]);
          mafs.push(neighbours.mafs[yielding]);
        });
      }
      return { pairs: new Float64Array(pairs), mafs: new Float64Array(mafs), tested, pairsInRange };
    };
  },
});
