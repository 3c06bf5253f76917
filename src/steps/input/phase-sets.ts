/** Phase from reads comes in short sets (PS), between which the order of the two haplotypes is arbitrary. */
import type { Check } from '../../core/checks.ts';
import type { Roster } from '../../core/merging/roster.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import { plannedChunks } from '../../jobs/data/blocks.ts';
import type { Dataset, PlannedChunk } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import phaseSetsTask, { type PhaseSets } from './phase-sets.task.ts';

/** For each part, the sample in each of its chosen columns. */
function samplesByColumn({ plan }: Dataset, { groups, places }: Roster): Map<number, number>[] {
  return plan.parts.map(
    ({ columns }, input) =>
      new Map(groups[places[input].group].samples.map((sample, at) => [columns?.[at] ?? at, sample])),
  );
}

/** The samples that have several sets on some chromosome. Reading stops once that is all of them, as it most often is. */
async function findSeveral(job: Job, files: Dataset, sampleIn: Map<number, number>[]): Promise<Set<number>> {
  const inputs = [...files.origins.keys()].filter((input) => files.origins[input].phaseSets);
  const joined = files.origins.length > 1;
  const parts = inputs
    .map((input) => files.plan.parts[input])
    .map((part) => ({ ...part, choice: { ...part.choice, joined } }));
  const plan = { ...files.plan, parts };
  const sampleCount = new Set(inputs.flatMap((input) => [...sampleIn[input].values()])).size;
  const firstSets = new Map<string, Map<number, string>>();
  const several = new Set<number>();
  const merge = (found: PhaseSets, { part }: PlannedChunk): void => {
    const sampleOf = (column: number): number => sampleIn[inputs[part]].get(column) as number;
    for (const column of found.several) several.add(sampleOf(column));
    for (const [chrom, sets] of found.firstSets) {
      const known = firstSets.get(chrom) ?? new Map<number, string>();
      firstSets.set(chrom, known);
      for (const [column, set] of sets) {
        const sample = sampleOf(column);
        if (several.has(sample)) continue;
        if ((known.get(sample) ?? set) === set) known.set(sample, set);
        else several.add(sample);
      }
    }
  };
  async function* whileInDoubt(): AsyncGenerator<PlannedChunk> {
    for await (const chunk of plannedChunks(plan)) {
      if (several.size === sampleCount) return;
      yield chunk;
    }
  }
  await job.runner.map(phaseSetsTask, plan, whileInDoubt(), merge, { label: 'Reading phase sets' });
  return several;
}

/** `files` has a part for each input. Samples with several sets on a chromosome are read as unphased from here on. */
export async function settlePhaseSets(
  job: Job,
  files: Dataset,
  roster: Roster,
  level: Check['level'],
): Promise<Dataset> {
  if (!files.origins.some(({ phaseSets }) => phaseSets)) return files;
  const sampleIn = samplesByColumn(files, roster);
  const several = await findSeveral(job, files, sampleIn);
  const parts = files.plan.parts.map((part, input) => {
    if (!files.origins[input].phaseSets) return part;
    const unphased = [...sampleIn[input]].flatMap(([column, sample]) => (several.has(sample) ? [column] : []));
    return { ...part, choice: { ...part.choice, unphased } };
  });
  const names = files.samples.filter((_, sample) => several.has(sample)).map(({ name }) => name);
  if (names.length > 0) {
    job.check({
      code: 'phase-sets',
      level,
      seen: `${counted(names.length, 'sample has', 'samples have')} several phase sets (PS) on a chromosome: ${firstFew(names)}.`,
      effect: 'Haplotypes cannot be followed from one set to the next, so these samples are treated as unphased.',
      advice: 'For results from haplotypes, phase whole chromosomes first, as SHAPEIT or Beagle do.',
    });
  }
  return { ...files, plan: { ...files.plan, parts } };
}
