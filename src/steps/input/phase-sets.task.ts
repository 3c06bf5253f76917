import { PeasError } from '../../core/errors.ts';
import { chunkReaderNamed } from '../../core/formats/registry.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { ALLELE1_FIRST, ALLELE2_FIRST, codeAt } from '../../core/genotypes/packing.ts';
import type { PlannedChunk, ReadPlan } from '../../jobs/data/dataset.ts';
import { defineTask } from '../../jobs/task.ts';

export interface PhaseSets {
  /** For each chromosome, the first set of each column's phased heterozygotes. Those without PS are the set ''. */
  firstSets: Map<string, Map<number, string>>;
  /** The columns that have another set on one of them. */
  several: Set<number>;
}

export default defineTask({
  name: 'phase-sets',
  quick: true,
  async prepare({ parts }: Pick<ReadPlan, 'parts'>) {
    let found: PhaseSets;
    const onPhased = (chrom: string, phase: Uint8Array, setOf: (column: number) => string): void => {
      const sets = found.firstSets.get(chromosomeKey(chrom)) ?? new Map<number, string>();
      found.firstSets.set(chromosomeKey(chrom), sets);
      for (let column = 0; column < phase.length * 4; column++) {
        const code = codeAt(phase, 0, column);
        if (code !== ALLELE1_FIRST && code !== ALLELE2_FIRST) continue;
        const [first, set] = [sets.get(column), setOf(column)];
        if (first === undefined) sets.set(column, set);
        else if (first !== set) found.several.add(column);
      }
    };
    const decoders = await Promise.all(
      parts.map(async ({ reader, settings, choice }) =>
        (await chunkReaderNamed(reader)).decoder(settings, false, { ...choice, unphased: [], onPhased }),
      ),
    );
    return ({ part, chunk }: PlannedChunk): PhaseSets => {
      found = { firstSets: new Map(), several: new Set() };
      try {
        decoders[part](chunk);
      } catch (error) {
        // The pass that follows meets the fault again, and knows its line.
        if (!(error instanceof PeasError)) throw error;
      }
      return found;
    };
  },
});
