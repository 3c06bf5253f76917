import { dataError, usageError } from '../../core/errors.ts';
import { noMatchError, readSampleList } from '../../core/formats/name-list.ts';
import { readPopulationFile } from '../../core/formats/populations/file.ts';
import { noFamiliesError } from '../../core/formats/populations/label-column.ts';
import { readSnpList } from '../../core/formats/snp-list.ts';
import { parseRegion, type SnpSelection } from '../../core/genome/selection.ts';
import { populationNamed, populationsFromLabels } from '../../core/genotypes/populations.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { counted, firstFew, quoted } from '../../core/text/phrases.ts';
import { paletteOf, parseColour } from '../../figures/palette.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Labels } from '../../framework/run-record.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

function saySheet(job: Job, file: string, sheet?: string): void {
  if (sheet !== undefined)
    job.say('Note', `Of the sheets in ${file}, ${sheet} was read: the first that names a sample.`);
}

/** Applies --pops. */
export async function labelSamples(job: Job, dataset: Dataset, { pops, popColumn }: InputValues): Promise<Dataset> {
  if (pops === undefined) {
    if (popColumn === undefined) return dataset;
    const table = sampleTable(dataset);
    if (table.columns.length === 0) throw usageError('--pop-column needs --pops.', { parameter: 'pops' });
    const { title, cells } = table.columnNamed(popColumn, '--pop-column', 'popColumn');
    job.say('Populations', `from column ${title} of the genotypes`);
    return { ...dataset, populations: populationsFromLabels(cells) };
  }
  if (pops === 'fid') {
    const families = dataset.samples.map(({ pedigree }) => pedigree?.family);
    if (!families.some(Boolean))
      throw usageError('--pops fid needs PLINK input, which has family IDs.', { parameter: 'pops' });
    if (families.every((family) => (family ?? '0') === '0')) throw noFamiliesError(dataset.origins[0].path);
    return { ...dataset, populations: populationsFromLabels(families) };
  }
  const { labels, column, sheet, columns, unmatched, checks } = await readPopulationFile(pops, dataset.samples, {
    column: popColumn,
    origin: dataset.origins[0],
  });
  saySheet(job, pops, sheet);
  if (column !== undefined) job.say('Populations', `from column ${column} of ${pops}`);
  if (!labels) job.say('Note', `${pops} has coordinates, and no column of populations.`);
  for (const check of checks) job.check(check);
  if (unmatched.length > 0) {
    const seen = `${counted(unmatched.length, 'label')} in ${pops} matched no sample: ${firstFew(unmatched)}`;
    job.check({ code: 'unmatched-labels', level: 'note', seen });
  }
  const samples = dataset.samples.map((sample, index) => ({
    ...sample,
    columns: columns?.[index] ? { ...sample.columns, ...columns[index] } : sample.columns,
  }));
  return { ...dataset, samples, populations: labels ? populationsFromLabels(labels) : dataset.populations };
}

/** Applies --keep, --remove and --pop. */
export async function chooseSamples(job: Job, dataset: Dataset, values: InputValues): Promise<Dataset> {
  const { samples, populations } = dataset;
  let chosen = samples.map((_, index) => index);
  const unchosen: NonNullable<Dataset['unchosen']> = [];
  const narrow = (parameter: 'keep' | 'remove' | 'pop', keeps: (sample: number) => boolean): void => {
    const before = chosen.length;
    chosen = chosen.filter(keeps);
    if (chosen.length === 0) throw dataError(`--${parameter} leaves no sample.`, { parameter });
    unchosen.push({ parameter, samples: before - chosen.length });
    job.say('Left out', `${counted(before - chosen.length, 'sample')} by --${parameter}`);
  };

  for (const parameter of ['keep', 'remove'] as const) {
    const file = values[parameter];
    if (file === undefined) continue;
    const { listed, unmatched, sheet } = await readSampleList(file, samples);
    saySheet(job, file, sheet);
    // A list of relatives to remove may rightly be empty.
    if (listed.size === 0 && (parameter === 'keep' || unmatched.length > 0)) {
      throw noMatchError(unmatched, samples, { file, parameter });
    }
    if (unmatched.length > 0) {
      const seen = `${counted(unmatched.length, 'name')} in ${file} matched no sample: ${firstFew(unmatched)}.`;
      job.check({ code: 'unmatched-names', level: 'warning', seen });
    }
    narrow(parameter, (sample) => listed.has(sample) === (parameter === 'keep'));
  }
  const { pop } = values;
  if (pop) {
    const wanted = new Set(pop.map((name) => populationNamed(populations, name, 'pop')));
    narrow('pop', (sample) => wanted.has(populations.ofSample[sample]));
  }
  return { ...withSamples(dataset, chosen), unchosen };
}

export async function snpSelection({
  extract,
  exclude,
  chr,
  notChr,
  region,
  autosomes,
  biallelic,
}: InputValues): Promise<SnpSelection> {
  return {
    extract: extract === undefined ? undefined : await readSnpList(extract),
    exclude: exclude === undefined ? undefined : await readSnpList(exclude),
    region: region === undefined ? undefined : parseRegion(region),
    chr,
    notChr,
    autosomes,
    biallelic,
  };
}

/** The colours of a run's figures follow the population file's own colours and grouping, where it has them. */
export function labelsOf(job: Job, dataset: Dataset): Labels {
  const table = sampleTable(dataset);
  const [grouping, colours] = [table.grouping(), table.colours()];
  const unknown = [...new Set(colours)].flatMap((cell) => (cell && !parseColour(cell) ? quoted(cell) : []));
  if (unknown.length > 0) {
    job.say(
      'Note',
      `Figures do not use the population file's ${firstFew(unknown)}, since a colour is #rrggbb or a name such as teal.`,
    );
  }
  const styles = table.populations.names.map((name, at) => ({
    name,
    group: grouping?.ofPopulation[at],
    colour: colours[at],
  }));
  return { palette: paletteOf(styles), samples: table.names, columns: table.columns };
}
