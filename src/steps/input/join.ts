import type { Input } from '../../core/formats/detect.ts';
import type { SnpSelection } from '../../core/genome/selection.ts';
import { type Roster, rosterOf } from '../../core/merging/roster.ts';
import { type Dataset, partOf } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

/** The inputs one after another, with all their samples. It can be read as it is only if there is one input. */
export function listInputs(job: Job, inputs: Input[], withDetails: boolean): { files: Dataset; roster: Roster } {
  const roster = rosterOf(inputs);
  const { samples, populations, places, renaming } = roster;
  if (renaming) job.check(renaming);
  const parts = inputs.map(({ source }, input) => ({ ...partOf(source), columns: places[input].columns }));
  const origins = inputs.map(({ source }) => source.origin);
  return { files: { plan: { parts, selection: {}, withDetails }, samples, populations, origins }, roster };
}

/** `files` has a part for each input. */
export async function joinFiles(job: Job, files: Dataset, roster: Roster, selection?: SnpSelection): Promise<Dataset> {
  if (files.plan.parts.length === 1) return files;
  const { DEFAULT_RULES, mergeFiles } = await import('../merging/merge-files.ts');
  return (await mergeFiles(job, files, roster, { rules: DEFAULT_RULES, selection })).dataset;
}

/** Makes one data set of a run's inputs, with the populations that the inputs themselves imply. */
export async function joinInputs(job: Job, inputs: Input[], withDetails: boolean): Promise<Dataset> {
  const { files, roster } = listInputs(job, inputs, withDetails);
  return joinFiles(job, files, roster);
}
