import { type Input, openInput } from '../../core/formats/detect.ts';
import type { Origin } from '../../core/formats/reader.ts';
import { describeTally } from '../../core/formats/tally.ts';
import { membersOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import { looksGarbled } from '../../core/text/decode.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Labels } from '../../framework/labels.ts';
import type { Dataset, Reading } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { checkAnyCall } from '../checks/no-calls.ts';
import { ploidyChecks } from '../ploidy/checks.ts';
import { chooseSamples, labelSamples, snpSelection } from './choose.ts';
import { labelsOf } from './figure-labels.ts';
import { joinInputs } from './join.ts';
import { mapsOfInputs } from './maps.ts';

export interface InputContext extends Job {
  inputs: string[];
  /** Large text files are read through packed copies in the cache. */
  cache?: boolean;
  reads(path: string): void;
  labels?: Labels;
}

export function describeFormat({ format, coding, layout }: Origin): string {
  return [format, coding, format === 'peas' && `${layout === 'snps' ? 'SNPs' : 'samples'} in rows`]
    .filter(Boolean)
    .join(', ');
}

export async function openInputs(context: InputContext, values: InputValues, withDetails = true): Promise<Input[]> {
  const inputs: Input[] = [];
  const cached = context.cache ? await import('./cached.ts') : undefined;
  const maps = mapsOfInputs(context.inputs, values.map);
  for (const [input, path] of context.inputs.entries()) {
    const own = { ...values, map: maps[input] };
    inputs.push(...(await (cached?.openCached(context, path, own, withDetails) ?? openInput(path, own, context))));
  }
  for (const { source } of inputs) for (const file of source.origin.files) context.reads(file);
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
  job.warn(`${subject} left out of per-population results: ${firstFew(unlabelled)}.`);
}

function warnOfGarbledNames(job: Job, { samples, populations }: Dataset): void {
  const garbled = [...populations.names, ...samples.map(({ name }) => name)].filter(looksGarbled);
  if (garbled.length === 0) return;
  const cause = 'Text that is not UTF-8 is read as Windows-1252; save the file as UTF-8.';
  job.warn(`${counted(garbled.length, 'name looks', 'names look')} garbled: ${firstFew(garbled)}. ${cause}`);
}

function describeReading(job: Job, { snpCount, tally }: Reading): void {
  job.say('SNPs', grouped(snpCount));
  for (const text of describeTally(tally, 'skipped')) job.say('Skipped', text);
  for (const text of describeTally(tally, 'unchosen')) job.say('Left out', text);
  for (const text of describeTally(tally, 'note')) job.say('Note', text);
  checkAnyCall(job, { snpCount, tally });
  for (const check of ploidyChecks(tally)) job.check(check);
  for (const text of describeTally(tally, 'warning')) job.warn(text);
}

/** Applies the common flags to joined inputs, and arranges for the summary to say what was read. */
export async function applyChoices(
  job: Job & Pick<InputContext, 'labels'>,
  joined: Dataset,
  values: InputValues,
): Promise<Dataset> {
  const dataset = await chooseSamples(job, await labelSamples(job, joined, values), values);
  if (job.labels) Object.assign(job.labels, labelsOf(job, dataset));
  describeSamples(job, dataset);
  warnOfGarbledNames(job, dataset);
  let reported = false;
  const onRead = (reading: Reading): void => {
    if (!reported) describeReading(job, reading);
    reported = true;
  };
  const plan = { ...dataset.plan, selection: await snpSelection(values), haploid: values.ploidy === 1 };
  return { ...dataset, plan, onRead };
}

/** A run's inputs as one data set. Tools that write genotypes ask `withDetails`, to keep what the input holds. */
export async function openDataset(context: InputContext, values: InputValues, withDetails = false): Promise<Dataset> {
  return applyChoices(
    context,
    await joinInputs(context, await openInputs(context, values, withDetails), withDetails),
    values,
  );
}
