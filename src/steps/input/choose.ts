import { dataError, usageError } from '../../core/errors.ts';
import { readSampleList, readSnpList } from '../../core/formats/name-list.ts';
import { readPopulationFile } from '../../core/formats/populations/file.ts';
import { noMatchError } from '../../core/formats/sample-finder.ts';
import { parseRegion, type SnpSelection } from '../../core/genome/selection.ts';
import { populationOf, populationsFromLabels } from '../../core/genotypes/populations.ts';
import { counted, firstFew, quoted } from '../../core/text/phrases.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

/** Applies --pops. */
export async function labelSamples(job: Job, dataset: Dataset, { pops, popColumn }: InputValues): Promise<Dataset> {
  if (pops === undefined) {
    if (popColumn !== undefined) throw usageError('--pop-column needs --pops.', { parameter: 'pops' });
    return dataset;
  }
  if (pops === 'fid') {
    const families = dataset.samples.map(({ pedigree }) => pedigree?.family);
    if (!families.some(Boolean))
      throw usageError('--pops fid needs PLINK input, which has family IDs.', { parameter: 'pops' });
    return { ...dataset, populations: populationsFromLabels(families) };
  }
  const { labels, unmatched, warnings } = await readPopulationFile(pops, dataset.samples, {
    column: popColumn,
    origin: dataset.origins[0],
  });
  for (const warning of warnings) job.warn(warning);
  if (unmatched.length > 0) {
    job.say('Note', `${counted(unmatched.length, 'label')} in ${pops} matched no sample: ${firstFew(unmatched)}`);
  }
  return { ...dataset, populations: populationsFromLabels(labels) };
}

/** Applies --keep, --remove and --pop. */
export async function chooseSamples(job: Job, dataset: Dataset, values: InputValues): Promise<Dataset> {
  const { samples, populations } = dataset;
  let chosen = samples.map((_, index) => index);
  const narrow = (parameter: string, keeps: (sample: number) => boolean): void => {
    const before = chosen.length;
    chosen = chosen.filter(keeps);
    if (chosen.length === 0) throw dataError(`--${parameter} leaves no sample.`, { parameter });
    job.say('Left out', `${counted(before - chosen.length, 'sample')} by --${parameter}`);
  };

  for (const parameter of ['keep', 'remove'] as const) {
    const file = values[parameter];
    if (file === undefined) continue;
    const { listed, unmatched } = await readSampleList(file, samples);
    if (listed.size === 0) {
      throw noMatchError(unmatched, samples, { file, parameter });
    }
    if (unmatched.length > 0) {
      job.warn(`${counted(unmatched.length, 'name')} in ${file} matched no sample: ${firstFew(unmatched)}.`);
    }
    narrow(parameter, (sample) => listed.has(sample) === (parameter === 'keep'));
  }
  const { pop } = values;
  if (pop) {
    const unknown = pop.find((name) => !populations.names.includes(name));
    if (unknown !== undefined) {
      const known = firstFew(populations.names, 10);
      throw usageError(`--pop: there is no population ${quoted(unknown)}. The data has ${known}.`, {
        parameter: 'pop',
      });
    }
    narrow('pop', (sample) => pop.includes(populationOf(populations, sample) ?? ''));
  }
  return withSamples(dataset, chosen);
}

export async function snpSelection({
  extract,
  exclude,
  chr,
  notChr,
  region,
  autosomes,
}: InputValues): Promise<SnpSelection> {
  return {
    extract: extract === undefined ? undefined : await readSnpList(extract),
    exclude: exclude === undefined ? undefined : await readSnpList(exclude),
    region: region === undefined ? undefined : parseRegion(region),
    chr,
    notChr,
    autosomes,
  };
}
