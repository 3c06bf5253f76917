import type { Concerns } from '../../core/checks.ts';
import { usageError } from '../../core/errors.ts';
import type { Choice } from '../../core/formats/choice.ts';
import { type Input, openInput } from '../../core/formats/detect.ts';
import { READING_FLAGS } from '../../core/formats/format.ts';
import type { Origin } from '../../core/formats/reader.ts';
import { formatNamed } from '../../core/formats/registry.ts';
import { describeTally, tallyChecks } from '../../core/formats/tally.ts';
import { membersOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { looksGarbled } from '../../core/text/decode.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import { filesIn, flagOf } from '../../framework/parameters.ts';
import type { Labels } from '../../framework/run-record.ts';
import type { Dataset, Reading } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { checkAnyCall } from '../checks/no-calls.ts';
import { ploidyChecks } from '../ploidy/checks.ts';
import { chooseSamples } from './choose.ts';
import { chooseSnps } from './choose-snps.ts';
import {
  type ChosenFiles,
  choicesOf,
  chosenFiles,
  joinFiles,
  listInputs,
  locateChosen,
  withChoices,
} from './chosen-files.ts';
import { labelSamples, labelsOf } from './sheet.ts';
import { checkSheet } from './sheet-checks.ts';

/** One --map serves all inputs; several go with them in order. */
function mapsOfInputs(inputs: readonly string[], map: string | undefined): (string | undefined)[] {
  const maps = map === undefined ? [undefined] : filesIn(map);
  if (maps.length === 1) return inputs.map(() => maps[0]);
  if (maps.length === inputs.length) return maps;
  const found = `--map names ${counted(maps.length, 'file')} for ${counted(inputs.length, 'input')}.`;
  throw usageError(`${found} Give one for all, or one for each, in the same order.`, { parameter: 'map' });
}

/** What is in doubt about a run's inputs together, before they are joined. */
function checkOrigins(job: Job, origins: readonly Origin[], maps: readonly (string | undefined)[]): void {
  const read = new Set(origins.flatMap(({ files }) => files));
  const unused = [...new Set(maps)].filter((map) => map !== undefined).filter((map) => !read.has(map));
  if (unused.length > 0) {
    job.check({
      code: 'unused-flag',
      level: 'warning',
      seen: `--map ${firstFew(unused)} was not used, since this format takes its positions from its own files.`,
    });
  }
  const nameless = origins.filter(({ hasMadeUpNames }) => hasMadeUpNames).map(({ path }) => path);
  if (nameless.length < 2) return;
  job.check({
    code: 'made-up-names',
    level: 'warning',
    seen: `${firstFew(nameless)} do not name all their samples and SNPs, so they were joined by their numbers.`,
    effect: 'Every result is wrong unless equal numbers mean the same sample or SNP.',
    advice: 'Give each file its names: --map for the SNPs, and an .ind or a column of names for the samples.',
  });
}

/** A flag that only says what the format does anyway is not idle. */
function checkReadingFlags(job: Job, origins: readonly Origin[], values: InputValues): void {
  for (const key of READING_FLAGS) {
    const value = values[key];
    const serves = ({ format, coding, layout }: Origin): boolean =>
      formatNamed(format).flags?.includes(key) || value === coding || value === layout;
    if (value === undefined || value === false || origins.some(serves)) continue;
    const formats = firstFew([...new Set(origins.map(({ format }) => format))]);
    const seen = `${flagOf(key)} has no effect, since the input was read as ${formats}, which has no use for it.`;
    job.check({ code: 'unused-flag', level: 'warning', seen });
  }
}

export interface InputContext extends Job {
  inputs: string[];
  /** Large text files are read through packed copies in the cache. */
  cache?: boolean;
  reads(path: string): void;
  labels?: Labels;
  concerns?: Concerns;
  /** As `ToolContext` has it. */
  ignoresPlaces?: boolean;
  /** As `RunOptions` has it. */
  diagnosed?: boolean;
  /** A project's decisions about samples, around the choice that the flags make. */
  decide?(labelled: Dataset, choose: (dataset: Dataset) => Promise<Dataset>): Promise<Dataset>;
}

/** A set of SNPs, as a project or peas sets writes it: see steps/sets. */
export function isSet(path: string): boolean {
  return /(^|\/)(all|common|unlinked)(-pops)?\.set$/.test(path);
}

export function describeFormat({ format, coding, layout }: Origin): string {
  return [format, coding, format === 'peas' && `${layout === 'snps' ? 'SNPs' : 'samples'} in rows`]
    .filter(Boolean)
    .join(', ');
}

export async function openInputs(context: InputContext, values: InputValues, withDetails = true): Promise<Input[]> {
  const set = context.inputs.find(isSet);
  if (set)
    throw usageError('a set of SNPs cannot be joined with other files. peas convert writes it as a file that can.', {
      file: set,
    });
  const inputs: Input[] = [];
  const cached = context.cache ? await import('./cached.ts') : undefined;
  const maps = mapsOfInputs(context.inputs, values.map);
  for (const [input, path] of context.inputs.entries()) {
    const own = { ...values, map: maps[input] };
    inputs.push(...(await (cached?.openCached(context, path, own, withDetails) ?? openInput(path, own, context))));
  }
  for (const { source } of inputs) for (const file of source.origin.files) context.reads(file);
  const origins = inputs.map(({ source }) => source.origin);
  checkOrigins(context, origins, maps);
  checkReadingFlags(context, origins, values);
  const unjudged = origins.filter(({ format }) => !['vcf', 'bcf'].includes(format));
  const limits = [values.minDepth && '--min-depth', values.minGq && '--min-gq'].filter(Boolean).join(' or ');
  if (limits && unjudged.length > 0) {
    const files = firstFew(unjudged.map(({ path }) => path));
    const seen = `The calls of ${files} have no depth or quality, which only a VCF or a BCF holds.`;
    context.check({ code: 'unused-flag', level: 'warning', seen, advice: `None was dropped by ${limits}.` });
  }
  const names = inputs.map(({ source }) => source.origin.path);
  const formats = new Set(inputs.map(({ source }) => describeFormat(source.origin)));
  context.say('Input', `${firstFew(names, 4)} (${[...formats].join('; ')})`);
  return inputs;
}

function describeSamples(job: Job, { samples, populations }: Dataset): void {
  const sizes = membersOf(populations).map(
    (members, index) => `${populations.names[index]} (${grouped(members.length)})`,
  );
  const groups = populations.labelled ? ` in ${counted(sizes.length, 'population')}: ${firstFew(sizes, 8)}` : '';
  job.say('Samples', grouped(samples.length) + groups);
  const unlabelled = samples.filter((_, index) => populations.ofSample[index] === UNLABELLED).map(({ name }) => name);
  if (unlabelled.length === 0) return;
  const subject = counted(unlabelled.length, 'sample has no population and is', 'samples have no population and are');
  job.check({
    code: 'unlabelled-samples',
    level: 'warning',
    seen: `${subject} left out of per-population results: ${firstFew(unlabelled)}.`,
  });
}

function warnOfGarbledNames(job: Job, { samples, populations }: Dataset): void {
  const garbled = [...populations.names, ...samples.map(({ name }) => name)].filter(looksGarbled);
  if (garbled.length === 0) return;
  job.check({
    code: 'unclear-names',
    level: 'warning',
    seen: `${counted(garbled.length, 'name looks', 'names look')} garbled: ${firstFew(garbled)}.`,
    advice: 'Text that is not UTF-8 is read as Windows-1252; save the file as UTF-8.',
  });
}

function describeReading(job: Job, { snpCount, tally }: Reading, samples: number, haploidBySheet: boolean): void {
  job.say('SNPs', grouped(snpCount));
  for (const text of describeTally(tally, 'skipped')) job.say('Skipped', text);
  for (const text of describeTally(tally, 'unchosen')) job.say('Left out', text);
  for (const text of describeTally(tally, 'note')) job.say('Note', text);
  checkAnyCall(job, { snpCount, tally });
  for (const check of ploidyChecks(tally, haploidBySheet)) job.check(check);
  for (const check of tallyChecks(tally, { snps: snpCount, calls: snpCount * samples })) job.check(check);
}

/** Applies the common flags to the inputs' samples, and arranges for the summary to say what was read. */
export async function applyChoices(
  job: Job & Pick<InputContext, 'decide' | 'labels' | 'ignoresPlaces'>,
  joined: Dataset,
  values: InputValues,
): Promise<Dataset> {
  const labelled = await labelSamples(job, joined, values);
  const choose = (among: Dataset): Promise<Dataset> => chooseSamples(job, among, values);
  const dataset = await (job.decide?.(labelled, choose) ?? choose(labelled));
  const table = sampleTable(dataset);
  if (job.labels) Object.assign(job.labels, labelsOf(job, dataset));
  describeSamples(job, dataset);
  warnOfGarbledNames(job, dataset);
  checkSheet(job, table, values, job.ignoresPlaces);
  const { selection, check } = await chooseSnps(job, joined, values);
  const stated = table.ploidy().map((ploidy) => ploidy === 1);
  const haploid = values.ploidy === 1 || (stated.includes(true) && stated);
  let reported = false;
  const onRead = (reading: Reading): void => {
    if (reported) return;
    reported = true;
    describeReading(job, reading, dataset.samples.length, Array.isArray(haploid));
    check(reading);
  };
  return { ...dataset, plan: { ...dataset.plan, selection, haploid }, onRead };
}

/** Whether a tool computes from phase, only passes it on, or has no use for it. */
export type PhaseUse = 'needed' | 'kept' | 'unused';

/** Sources that were read on opening, for all samples and SNPs, are opened again where that matters. */
export async function reopenedFor(
  context: InputContext,
  values: InputValues,
  inputs: Input[],
  choices: readonly Choice[],
  phase: PhaseUse,
): Promise<Input[]> {
  const mustReopen = inputs.some(({ source: { dependsOnChoice, origin, reader } }, input) => {
    const { columns, selection = {} } = choices[input];
    if (phase !== 'unused' && origin.phaseSets && reader !== origin.format) return true;
    return dependsOnChoice && (columns || Object.values(selection).some(Boolean));
  });
  if (!mustReopen) return inputs;
  const byPath = new Map(inputs.map(({ source }, input) => [source.origin.path, choices[input]]));
  return openInputs({ ...context, cache: false, choices: byPath }, values);
}

/** The chosen data of each input, ready to be joined, and the data set that `withChoices` then completes. */
export async function chooseFromInputs(
  context: InputContext,
  values: InputValues,
  opened: Input[],
  withDetails: boolean,
  phase: PhaseUse,
): Promise<ChosenFiles & { chosen: Dataset }> {
  const listed = listInputs(context, opened, withDetails);
  const chosen = await applyChoices(context, listed.files, values);
  const choices = choicesOf(opened, listed.roster, chosen);
  const inputs = await reopenedFor(context, values, opened, choices, phase);
  const { files: whole, roster } = chosenFiles(inputs, listed.roster, chosen, choices);
  const files = await locateChosen(context, whole);
  const unused = inputs
    .filter((_, input) => choices[input].columns?.length === 0)
    .map(({ source }) => source.origin.path);
  if (unused.length > 0) context.say('Left out', `${firstFew(unused)}, in which no sample is chosen`);
  if (phase === 'unused' || !files.origins.some(({ phaseSets }) => phaseSets)) return { files, roster, chosen };
  const { settlePhaseSets } = await import('./phase-sets.ts');
  // A join cannot pass the sets on, so there the phase is lost.
  const level = phase === 'needed' || roster.groups.length > 1 ? 'warning' : 'note';
  return { files: await settlePhaseSets(context, files, roster, level), roster, chosen };
}

async function openFiles(
  context: InputContext,
  values: InputValues,
  withDetails: boolean,
  phase: PhaseUse,
): Promise<Dataset> {
  const inputs = await openInputs(context, values, withDetails);
  const { files, roster, chosen } = await chooseFromInputs(context, values, inputs, withDetails, phase);
  return withChoices(await joinFiles(context, files, roster, chosen.plan.selection), chosen);
}

/** A run's inputs as one data set. Tools that write genotypes ask `withDetails`, to keep what the input holds. */
export async function openDataset(
  context: InputContext,
  values: InputValues,
  withDetails = false,
  phase: PhaseUse = withDetails ? 'kept' : 'unused',
): Promise<Dataset> {
  const isOfSet = context.inputs.length === 1 && isSet(context.inputs[0]);
  const open = isOfSet ? (await import('../sets/open-set.ts')).openSet : openFiles;
  const dataset = await open(context, values, withDetails, phase);
  if (context.cache && !isOfSet) {
    const quiet = { ...context, cache: false, labels: undefined, say() {}, check() {} };
    dataset.uncached = () => openFiles(quiet, values, false, 'unused');
  }
  if (!context.concerns) return dataset;
  return (await import('../diagnosis/diagnose.ts')).watched(context, dataset, context.concerns);
}
