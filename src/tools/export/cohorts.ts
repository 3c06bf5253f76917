import { dataError, usageError } from '../../core/errors.ts';
import { membersOf, populationOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import { plinkSexes } from '../../core/genotypes/sample-table.ts';
import { counted, quoted } from '../../core/text/phrases.ts';
import { shortNames } from '../../core/text/short-names.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import type { Values } from '../../framework/parameters.ts';
import { toolNamed } from '../../framework/registry.ts';
import { commandLine } from '../../framework/request.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import type { Ploidy } from '../../steps/snp-statistics/sample-calls.ts';
import { stemOf } from './layout.ts';
import type { ExportRecord } from './record.ts';
import type { Cohort, ExportPopulation, ExportSample, Refusal, Target } from './target.ts';

/** Samples that are exported together. */
export interface Group {
  /** With --split-pops: its name in file names. */
  population?: string;
  dataset: Dataset;
  cohort: Cohort;
}

const NO_POPULATION = 'unlabelled';

/** Puts the samples population by population where that is needed, which leaves out those that have none. */
export function arrangeSamples(job: Job, dataset: Dataset, target: Target, splitPops: boolean): Dataset {
  if (splitPops && !dataset.populations.labelled) {
    throw usageError('--split-pops needs populations. Give a population file with --pops.', { parameter: 'pops' });
  }
  if (!splitPops && !target.groupsSamples) return dataset;
  const order = membersOf(dataset.populations).flat();
  const leftOut = dataset.samples.length - order.length;
  if (leftOut > 0) job.say('Left out', `${counted(leftOut, 'sample')} without a population`);
  if (!splitPops && order.some((sample, index) => sample < order[index - 1]))
    job.say('Sorted', 'the samples, by population');
  return withSamples(dataset, order);
}

function namedPopulations({ populations }: Dataset, target: Target, record: ExportRecord): ExportPopulation[] {
  const unlabelled = populations.ofSample.filter((population) => population === UNLABELLED).length;
  const fullNames = unlabelled > 0 ? [...populations.names, NO_POPULATION] : populations.names;
  if (unlabelled > 0 && target.names.pop) {
    const describe = (n: number): string =>
      `${counted(n, 'sample')} without a population went into the group "${NO_POPULATION}".`;
    record.remark({ label: 'Note', describe }, unlabelled);
  }
  const names = record.shorten('pop', fullNames, target.names.pop);
  return fullNames.map((fullName, index) => ({ name: names[index], fullName, number: index + 1 }));
}

/** Names are made for the whole run, so that one key serves all its sets. */
export function formGroups(
  dataset: Dataset,
  target: Target,
  record: ExportRecord,
  { splitPops, phased, ploidies }: { splitPops: boolean; phased: boolean; ploidies: readonly Ploidy[] },
): Group[] {
  const { ofSample, labelled } = dataset.populations;
  const populations = namedPopulations(dataset, target, record);
  const names = record.shorten(
    'sample',
    dataset.samples.map(({ name }) => name),
    target.names.sample,
  );
  const sexes = plinkSexes(dataset.samples);
  const samples = dataset.samples.map(
    ({ name, pedigree }, sample): ExportSample => ({
      name: names[sample],
      fullName: name,
      label: labelled ? populationOf(dataset.populations, sample) : undefined,
      ploidy: ploidies[sample],
      population: populations[ofSample[sample] === UNLABELLED ? populations.length - 1 : ofSample[sample]],
      pedigree,
      sex: sexes[sample],
    }),
  );
  const cohortOf = (members: ExportSample[], own: ExportPopulation[]): Cohort => {
    const ploidy = members.every((sample) => sample.ploidy === members[0].ploidy) ? members[0].ploidy : 'mixed';
    return { samples: members, populations: own, labelled, phased, ploidy };
  };
  if (!splitPops) return [{ dataset, cohort: cohortOf(samples, populations) }];
  // A parameter file, which is ASCII, names its neighbours.
  const fileNames = target.longestFileName ? shortNames(dataset.populations.names, {}) : dataset.populations.names;
  return membersOf(dataset.populations).map((members, index) => ({
    population: fileNames[index],
    dataset: withSamples(dataset, members),
    cohort: cohortOf(
      members.map((sample) => samples[sample]),
      [populations[index]],
    ),
  }));
}

/** Room for the longest ending and for what --split-pops adds. */
const ENDING_LENGTH = 100;

export function checkPrefix({ program, longestFileName }: Target, prefix: string): void {
  const stem = stemOf({ prefix });
  if (!longestFileName || (/^(?!-)[\w.+=,@-]*$/.test(stem) && stem.length + ENDING_LENGTH <= longestFileName)) return;
  const rule = `use letters, digits and . _ - only, and at most ${longestFileName - ENDING_LENGTH} of them`;
  throw usageError(
    `${program}'s parameter file cannot name files that start with ${quoted(stem)}. In the last part of --out, ${rule}.`,
    {
      parameter: 'out',
    },
  );
}

/** The commands that would make the data fit, with this run's inputs and choices. */
async function remedy(
  context: ToolContext,
  values: Values,
  cohort: Cohort,
  { mostSnps, mostSamples }: Refusal,
): Promise<string> {
  const choices = Object.fromEntries(Object.keys(inputParameters).map((key) => [key, values[key]]));
  const command = async (tool: string, own: Values): Promise<string> =>
    commandLine(await toolNamed(tool), { tool, inputs: context.inputs, values: { ...choices, ...own, out: 'fewer' } });
  if (mostSnps) {
    return ` Draw that many with: ${await command('sample', { count: mostSnps })}; or thin by LD with: ${await command('prune', {})}`;
  }
  if (!mostSamples) return '';
  const perPop = Math.max(1, Math.floor(mostSamples / cohort.populations.length));
  return ` Draw fewer samples with: ${await command('sample', { perPop })}`;
}

export async function checkLimits(
  context: ToolContext,
  values: Values,
  target: Target,
  cohort: Cohort,
  snpCount: number,
): Promise<void> {
  const refusal = target.refuse?.(cohort, snpCount);
  if (refusal) throw dataError(refusal.problem + (await remedy(context, values, cohort, refusal)));
}
