import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { Check } from '../../core/checks.ts';
import { dataError, onFile, usageError } from '../../core/errors.ts';
import { inOrder, onePopulation, populationsFromLabels } from '../../core/genotypes/populations.ts';
import { VERSION } from '../../core/installation.ts';
import { type InputValues, inputParameters, READING_KEYS } from '../../framework/input-parameters.ts';
import { flagOf, movePaths } from '../../framework/parameters.ts';
import { type Dataset, withMask, withSamples } from '../../jobs/data/dataset.ts';
import { fingerprintOf } from '../../jobs/fingerprint.ts';
import { readStored, type StoredFormat } from '../../jobs/stored.ts';
import { applyChoices, type InputContext, openDataset, type PhaseUse } from '../input/open-dataset.ts';
import { decided } from './decisions.ts';
import { LOOK_FILE, LOOK_FORMAT } from './look.ts';
import { bitOf, DESCRIPTION_FORMAT, SET_FILES, SET_FORMAT, type SetDescription } from './set-file.ts';

const MAKE_ANEW = 'Make the sets anew, with peas run.';

function read<T>(file: string, format: StoredFormat<T>): T {
  const content = readStored(file, format);
  if (content === undefined) throw dataError(`no such file. ${MAKE_ANEW}`, { file });
  return content;
}

/** The input, opened as it was when the sets were made. What that says has been said then. */
async function original(
  context: InputContext,
  folder: string,
  { inputs, values, decisions, files }: SetDescription,
  ...needs: [withDetails: boolean, phase: PhaseUse]
): Promise<Dataset> {
  const placed = (path: string): string => (isAbsolute(path) ? path : join(folder, path));
  for (const { path, bytes, fingerprint } of files) {
    const now = fingerprintOf(placed(path));
    if (now.bytes !== bytes || now.fingerprint !== fingerprint)
      throw usageError(`this input has changed since the sets of SNPs were made. ${MAKE_ANEW}`, { file: now.path });
  }
  const quiet: InputContext = {
    ...context,
    inputs: inputs.map(placed),
    cache: false,
    labels: undefined,
    concerns: undefined,
    say() {},
    check: (check: Check) => void (check.code === 'phase-sets' && context.check(check)),
    decide: (labelled, choose) => decided(labelled, decisions, choose),
  };
  return openDataset(quiet, movePaths(inputParameters, values, placed) as InputValues, ...needs);
}

function fromCopy(path: string, { copy, chosenSamples, samples, origins }: SetDescription, input?: Dataset): Dataset {
  const parts = [{ reader: 'packed', settings: { path, chunks: copy }, splittable: true }];
  return {
    plan: { parts, selection: {}, withDetails: false, original: input?.plan },
    samples: Array(chosenSamples).fill(samples[0]),
    populations: onePopulation(chosenSamples),
    origins,
  };
}

/** As `openDataset`, for a file SET.set. */
export async function openSet(
  context: InputContext,
  values: InputValues,
  withDetails: boolean,
  phase: PhaseUse,
): Promise<Dataset> {
  const [file] = context.inputs;
  const reading = READING_KEYS.find((key) => values[key]);
  if (reading) {
    throw usageError(`${flagOf(reading)} cannot change a set of SNPs. Give it under data in peas.yaml.`, {
      parameter: reading,
    });
  }
  const beside = (name: string): string => {
    context.reads(join(dirname(file), name));
    return join(dirname(file), name);
  };
  context.reads(file);
  const { set, apart = [] } = read(file, SET_FORMAT);
  const description = read(beside(SET_FILES.description), DESCRIPTION_FORMAT);
  const look = read(beside(LOOK_FILE), LOOK_FORMAT).populations;
  const { samples, labels, origins, copy, chunks } = description;
  const needsMore = withDetails || (phase !== 'unused' && origins.some(({ phaseSets }) => phaseSets));
  // The layout of a packed file may differ between releases.
  const usesCopy = copy && !needsMore && description.peasVersion === VERSION;
  // Only the diagnosis looks at reads.
  const opens = !usesCopy || (description.hasReads && !context.diagnosed);
  const input = opens ? await original(context, dirname(file), description, withDetails, phase) : undefined;
  const whole = usesCopy || !input ? fromCopy(beside(SET_FILES.copy), description, input) : input;
  const membersFile = beside(SET_FILES.members);
  const masked = withMask(withSamples(whole, description.places), {
    members: onFile(membersFile, () => readFileSync(membersFile)),
    bit: bitOf(set),
    chunks,
  });
  const populations = labels
    ? populationsFromLabels(labels.map((label) => label ?? undefined))
    : onePopulation(samples.length);
  context.say('Input', `${file} (the set "${set}" of ${origins.map(({ path }) => path).join(', ')})`);
  const dataset = {
    ...masked,
    samples,
    populations: inOrder(
      populations,
      look.map(({ name }) => name),
    ),
    unchosen: undefined,
  };
  const pruned = set === 'unlinked' ? description.pruned : undefined;
  const staying = [...samples.keys()].filter((sample) => !apart.includes(labels?.[sample]?.normalize('NFC') ?? ''));
  if (staying.length === 0) throw dataError('Every population is set apart, so none is left to analyse.');
  const chosen = await applyChoices(context, withSamples({ ...dataset, pruned }, staying), values);
  const isProjects = chosen.populations.labelled && values.pops === undefined && values.popColumn === undefined;
  if (context.labels && isProjects) context.labels.palette = look;
  return { ...chosen, plan: { ...chosen.plan, haploid: whole.plan.haploid === true || chosen.plan.haploid } };
}
