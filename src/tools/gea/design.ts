/** The samples that have every variable, and the places at which they share their values. */
import { groups } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { counted, firstFew, listed } from '../../core/text/phrases.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { checkVariables, completeSamples, readVariables, unitVector } from '../../steps/environment/variables.ts';

export interface Design {
  dataset: Dataset;
  titles: string[];
  /** For each variable: centred, and of length 1. */
  units: Float64Array[];
  /** The samples of each place: those of one population with the same values. */
  places: number[][];
  /** The places of each population. Samples without one make a group of their own. */
  groups: number[][];
  /** The number of samples that lack a value. */
  lacking: number;
}

export function designOf(job: Job, input: Dataset, wanted: readonly string[]): Design {
  const table = sampleTable(input);
  const variables = readVariables(table, wanted);
  const [samples, titles] = [completeSamples(variables), variables.map(({ title }) => title)];
  const lacking = table.names.flatMap((name, sample) => {
    const absent = variables.find(({ values }) => values[sample] === undefined);
    return absent ? `${name} (${absent.title})` : [];
  });
  if (samples.length === 0) throw dataError(`--env: no sample has all of ${listed(titles)}.`, { parameter: 'env' });
  if (lacking.length > 0) {
    job.check({
      code: 'no-value',
      level: 'warning',
      title: 'Samples without a value',
      seen: `${counted(lacking.length, 'sample lacks', 'samples lack')} a value: ${firstFew(lacking)}.`,
      effect: 'Such samples are left out of this analysis.',
    });
  }
  const units = variables.map((variable) => unitVector(variable, samples));
  const flat = units.findIndex((unit) => unit.every((entry) => entry === 0));
  if (flat >= 0) throw dataError(`--env: ${titles[flat]} is the same for all samples.`, { parameter: 'env' });

  const dataset = lacking.length > 0 ? withSamples(input, samples) : input;
  const places: number[][] = [];
  const nested = groups(
    samples.keys(),
    (sample) => dataset.populations.ofSample[sample],
    (sample) => units.map((unit) => unit[sample]).join(),
  );
  const ofPopulations = nested.map(([, own]) => own.map(([, members]) => places.push(members) - 1));
  if (places.length < titles.length + 2) {
    const needed = `${counted(titles.length, 'variable needs', 'variables need')} at least ${titles.length + 2} places`;
    const reason = 'With fewer, any variables fit the genotypes equally well.';
    throw dataError(`--env: ${needed}, and the samples come from ${places.length}. ${reason}`, { parameter: 'env' });
  }
  checkVariables(job, variables, samples);
  return { dataset, titles, units, places, groups: ofPopulations, lacking: lacking.length };
}
