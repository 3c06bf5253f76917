/** Samples are chosen before files are joined or read, so that those left out have no say in either. */
import type { Choice } from '../../core/formats/choice.ts';
import type { Input } from '../../core/formats/detect.ts';
import { chunkReaderNamed } from '../../core/formats/registry.ts';
import type { SnpSelection } from '../../core/genome/selection.ts';
import { chosenMembers, groupInputs, type Roster, rosterOf } from '../../core/merging/roster.ts';
import { type Dataset, type Part, partOf } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

export interface ChosenFiles {
  /** A part for each input that has a chosen sample. No SNP is cut away yet, and --ploidy waits too. */
  files: Dataset;
  roster: Roster;
}

function membersOfChosen(roster: Roster, chosen: Dataset): ReturnType<typeof chosenMembers> {
  const numbers = new Map(roster.samples.map(({ name }, sample) => [name, sample]));
  return chosenMembers(
    roster,
    chosen.samples.map(({ name }) => numbers.get(name) as number),
  );
}

/** What is chosen of each input. `chosen` is the roster's data set after `applyChoices`. */
export function choicesOf(inputs: readonly Input[], roster: Roster, chosen: Dataset): Choice[] {
  const { selection } = chosen.plan;
  if (chosen.samples.length === roster.samples.length) return inputs.map(() => ({ selection }));
  return membersOfChosen(roster, chosen).map((members, input) => ({
    selection,
    columns: members.length < inputs[input].source.samples.length ? members.map(([, column]) => column) : undefined,
  }));
}

export function chosenFiles(inputs: readonly Input[], roster: Roster, chosen: Dataset, choices: Choice[]): ChosenFiles {
  const used = [...inputs.keys()].filter((input) => choices[input].columns?.length !== 0);
  const regrouped = (): Pick<Roster, 'groups' | 'places'> => {
    const members = membersOfChosen(roster, chosen);
    return groupInputs(
      used.map((input) => members[input]),
      used.map((input) => inputs[input].source.samples.length),
    );
  };
  const { samples, populations } = chosen;
  const { groups, places } = samples.length === roster.samples.length ? roster : regrouped();
  const parts = used.map((input, at) => ({
    ...partOf(inputs[input].source),
    columns: places[at].columns,
    choice: choices[input],
  }));
  const origins = used.map((input) => inputs[input].source.origin);
  return {
    files: { ...chosen, plan: { ...chosen.plan, parts, selection: {}, haploid: false }, origins, onRead: undefined },
    roster: { samples, populations, groups, places },
  };
}

/** The joined files, with the choice of SNPs and the report of what was read. */
export function withChoices(joined: Dataset, chosen: Dataset): Dataset {
  const { selection, haploid } = chosen.plan;
  return { ...chosen, plan: { ...joined.plan, selection, haploid }, origins: joined.origins };
}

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

/** Leaves each input the chunks that can hold a SNP of --chr or --region, where an index tells. */
export async function locateChosen(job: Job, files: Dataset): Promise<Dataset> {
  const parts: Part[] = [];
  for (const part of files.plan.parts) {
    const { selection = {} } = part.choice ?? {};
    const reader = selection.chr || selection.region ? await chunkReaderNamed(part.reader) : undefined;
    parts.push({ ...part, chunks: await reader?.locate?.(part.settings, selection, (check) => job.check(check)) });
  }
  return { ...files, plan: { ...files.plan, parts } };
}
