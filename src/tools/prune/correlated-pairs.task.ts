import { type Stretch, stretchReader } from '../../jobs/data/batches.ts';
import type { ReadPlan } from '../../jobs/data/dataset.ts';
import { defineTask } from '../../jobs/task.ts';
import { findCorrelated } from '../ld/kernel.ts';
import { runOf, varyingSnpFinder } from '../ld/varying-snps.ts';
import type { Conflicts } from './method.ts';

export interface CorrelationSetup {
  plan: ReadPlan;
  sampleCount: number;
  reach: number;
  mostR2: number;
}

export interface Correlations extends Conflicts {
  /** How many of the stretch's SNPs have a position and vary. */
  tested: number;
  pairsInRange: number;
}

export default defineTask<CorrelationSetup, Stretch, Correlations>({
  name: 'correlated-pairs',
  async prepare({ plan, sampleCount, reach, mostR2 }) {
    const choose = varyingSnpFinder([[...Array(sampleCount).keys()]], 0);
    const read = await stretchReader(plan, (block, firstSnp) => choose(block, firstSnp)[0]);
    return (stretch) => {
      const chunks = read(stretch);
      const [pairs, mafs]: number[][] = [[], []];
      let [tested, pairsInRange] = [0, 0];
      for (const segment of stretch.segments) {
        const run = runOf(chunks, segment, reach);
        if (!run) continue;
        tested += run.anchors;
        pairsInRange += findCorrelated(run, mostR2, (first, second) => {
          // Of two SNPs with the same frequency, the earlier is preferred.
          const yielding = run.mafs[first] < run.mafs[second] ? first : second;
          pairs.push(run.indexes[yielding], run.indexes[first + second - yielding]);
          mafs.push(run.mafs[yielding]);
        });
      }
      return { pairs: new Float64Array(pairs), mafs: new Float64Array(mafs), tested, pairsInRange };
    };
  },
});
