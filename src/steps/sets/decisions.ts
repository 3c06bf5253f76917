/** What a user has decided about samples. It applies before any filter, so that those left out have no say. */
import { dataError, usageError } from '../../core/errors.ts';
import { populationOf, populationsFromLabels } from '../../core/genotypes/populations.ts';
import { didYouMean } from '../../core/text/nearest.ts';
import { quoted } from '../../core/text/phrases.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';

export interface SampleDecisions {
  leaveOut: [sample: string, reason: string][];
  relabel: [sample: string, population: string][];
  /** After `relabel`. */
  merge: [population: string, into: string][];
}

const normal = (name: string): string => name.normalize('NFC');

/** The error has the decision's kind as `parameter`, and the name as `found`. */
function byName(decisions: SampleDecisions, kind: keyof SampleDecisions, names: string[]): Map<string, string> {
  const known = new Set(names.map(normal));
  const [unknown] = decisions[kind].find(([name]) => !known.has(normal(name))) ?? [];
  if (unknown === undefined) return new Map(decisions[kind].map(([name, value]) => [normal(name), value]));
  const problem = `the data has no ${kind === 'merge' ? 'population' : 'sample'} ${quoted(unknown)}.`;
  throw usageError(problem + didYouMean(unknown, names), { parameter: kind, found: unknown });
}

export function labelsOfSamples({ samples, populations }: Dataset): (string | undefined)[] {
  return samples.map((_, sample) => (populations.labelled ? populationOf(populations, sample) : undefined));
}

export function relabelled(dataset: Dataset, decisions: SampleDecisions): Dataset {
  if (decisions.relabel.length + decisions.merge.length === 0) return dataset;
  const names = dataset.samples.map(({ name }) => name);
  const own = byName(decisions, 'relabel', names);
  const given = labelsOfSamples(dataset);
  const labels = given.map((label, sample) => own.get(normal(names[sample])) ?? label);
  const known = [...given, ...labels].filter((label) => label !== undefined);
  const merged = byName(decisions, 'merge', [...new Set(known)]);
  const populations = populationsFromLabels(labels.map((label) => label && (merged.get(normal(label)) ?? label)));
  return { ...dataset, populations };
}

/** For each sample why it is left out, if it is. */
export function reasonsToLeaveOut({ samples }: Dataset, decisions: SampleDecisions): (string | undefined)[] {
  const names = samples.map(({ name }) => name);
  const reasons = byName(decisions, 'leaveOut', names);
  return names.map((name) => reasons.get(normal(name)));
}

/** Makes the decisions around the choice that flags such as --keep make. */
export async function decided(
  labelled: Dataset,
  decisions: SampleDecisions,
  choose: (dataset: Dataset) => Promise<Dataset>,
): Promise<Dataset> {
  const given = reasonsToLeaveOut(labelled, decisions);
  const reasons = new Map(
    labelled.samples.flatMap(({ name }, at) => (given[at] === undefined ? [] : [[name, given[at]]])),
  );
  const chosen = await choose(relabelled(labelled, decisions));
  const staying = [...chosen.samples.keys()].filter((sample) => !reasons.has(chosen.samples[sample].name));
  if (staying.length === 0) throw dataError('every sample is left out.', { parameter: 'leaveOut' });
  const labels = labelsOfSamples(chosen);
  const leftOut = chosen.samples.flatMap(({ name }, at) =>
    reasons.has(name) ? [{ sample: name, pop: labels[at], reason: reasons.get(name) || 'left out' }] : [],
  );
  const own = { parameter: 'leaveOut', samples: leftOut.length, leftOut } as const;
  return own.samples === 0 ? chosen : { ...withSamples(chosen, staying), unchosen: [...(chosen.unchosen ?? []), own] };
}
