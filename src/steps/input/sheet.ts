/** Gives the samples their populations and the other columns of their sheets. */
import { group } from 'd3-array';
import { usageError } from '../../core/errors.ts';
import { readPopulationFile } from '../../core/formats/populations/file.ts';
import { noFamiliesError } from '../../core/formats/populations/label-column.ts';
import { readSites } from '../../core/formats/populations/sites.ts';
import { populationsFromLabels } from '../../core/genotypes/populations.ts';
import { isNoValue, roleOf, titleKey } from '../../core/genotypes/sample-columns.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { counted, firstFew, listed, quoted } from '../../core/text/phrases.ts';
import { paletteOf, parseColour } from '../../figures/palette.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Labels } from '../../framework/run-record.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

export function saySheet(job: Job, file: string, sheet?: string): void {
  if (sheet !== undefined)
    job.say('Note', `Of the sheets in ${file}, ${sheet} was read: the first that names a sample.`);
}

/** The populations of the column that --pop-column names, or of several with + between them. */
function byColumns(job: Job, dataset: Dataset, wanted: string, source: string): Dataset {
  const table = sampleTable(dataset);
  const isOne = table.columns.some(({ title }) => titleKey(title) === titleKey(wanted));
  const columns = (isOne ? [wanted] : wanted.split('+')).map((title) =>
    table.columnNamed(title.trim(), '--pop-column', 'popColumn'),
  );
  const titles = listed(columns.map(({ title }) => title));
  job.say('Populations', `from ${columns.length > 1 ? 'columns' : 'column'} ${titles} of ${source}`);
  const labels = table.names.map((_, sample) => {
    const cells = columns.map((column) => column.cells[sample]);
    return cells.includes(undefined) ? undefined : cells.join('_');
  });
  return { ...dataset, populations: populationsFromLabels(labels) };
}

function byFamilies(dataset: Dataset): Dataset {
  const families = dataset.samples.map(({ pedigree }) => pedigree?.family);
  if (!families.some(Boolean))
    throw usageError('--pops fid needs PLINK input, which has family IDs.', { parameter: 'pops' });
  if (families.every((family) => (family ?? '0') === '0')) throw noFamiliesError(dataset.origins[0].path);
  return { ...dataset, populations: populationsFromLabels(families) };
}

/** Families in which nobody has a parent are seldom families. */
function offerFamilies(job: Job, { samples, populations }: Dataset): void {
  const families = [...group(samples, ({ pedigree }) => pedigree?.family ?? '0').keys()];
  const children = samples.filter(({ pedigree }) => pedigree && (pedigree.father !== '0' || pedigree.mother !== '0'));
  if (
    populations.labelled ||
    families.length < 2 ||
    families.length * 2 > samples.length ||
    children.length * 4 > samples.length
  )
    return;
  job.check({
    code: 'family-ids',
    level: 'note',
    seen: `All samples are taken as one population, but their family IDs form ${counted(families.length, 'group')}: ${firstFew(families)}.`,
    advice: 'If those are populations or breeds, give --pops fid.',
  });
}

function warnOfUnusedColumn(job: Job, reason: string): void {
  job.check({ code: 'unused-flag', level: 'warning', seen: `--pop-column has no effect, since ${reason}.` });
}

async function byFile(job: Job, dataset: Dataset, pops: string, popColumn?: string): Promise<Dataset> {
  const options = { column: popColumn, origin: dataset.origins[0] };
  const { labels, column, sheet, columns, unmatched, checks } = await readPopulationFile(
    pops,
    dataset.samples,
    options,
  );
  const samples = dataset.samples.map((sample, index) => ({
    ...sample,
    columns: columns?.[index] ? { ...sample.columns, ...columns[index] } : sample.columns,
  }));
  let labelled: Dataset = {
    ...dataset,
    samples,
    populations: labels ? populationsFromLabels(labels) : dataset.populations,
  };
  saySheet(job, pops, sheet);
  if (column !== undefined && popColumn?.includes('+')) labelled = byColumns(job, labelled, popColumn, pops);
  else if (column !== undefined) job.say('Populations', `from column ${column} of ${pops}`);
  else if (popColumn !== undefined) warnOfUnusedColumn(job, `${pops} has no columns to choose from`);
  if (!labels) job.say('Note', `${pops} has coordinates, and no column of populations.`);
  for (const check of checks) job.check(check);
  if (unmatched.length > 0) {
    const seen = `${counted(unmatched.length, 'label')} in ${pops} matched no sample: ${firstFew(unmatched)}`;
    job.check({ code: 'unmatched-labels', level: 'note', seen });
  }
  return labelled;
}

/** A sample's own cell stays, and its site's fills an empty one. */
async function withSites(job: Job, dataset: Dataset, file: string): Promise<Dataset> {
  const table = sampleTable(dataset);
  const { keyTitles, titles, columns, unmatched, lacking } = await readSites(file, table);
  const meaning = (title: string): string =>
    ['latitude', 'longitude', 'colour'].find((role) => role === roleOf(title)) ?? titleKey(title);
  const ownTitles = titles.map(
    (title) => table.columns.find((own) => meaning(own.title) === meaning(title))?.title ?? title,
  );
  const overruled = new Set<string>();
  const samples = dataset.samples.map((sample, index) => {
    const [site, own] = [columns[index], new Map(Object.entries(sample.columns ?? {}))];
    if (!site) return sample;
    for (const [at, title] of ownTitles.entries()) {
      if (isNoValue(own.get(title) ?? '')) own.set(title, site[titles[at]]);
      else if (own.get(title) !== site[titles[at]] && !isNoValue(site[titles[at]])) overruled.add(title);
    }
    return { ...sample, columns: Object.fromEntries(own) };
  });
  job.say('Sites', `${firstFew(titles, 8)} from ${file}, by its ${listed(keyTitles)}`);
  if (overruled.size > 0) {
    const seen = `Samples have their own ${listed([...overruled])}, which were used in place of those in ${file}.`;
    job.check({ code: 'unread-cells', level: 'note', seen });
  }
  if (unmatched.length > 0) {
    const seen = `${counted(unmatched.length, 'row')} of ${file} matched no population: ${firstFew(unmatched)}.`;
    job.check({ code: 'unmatched-labels', level: 'note', seen });
  }
  if (lacking.length > 0) {
    const seen = `${file} has no row for ${firstFew(lacking, 8)}.`;
    job.check({
      code: 'unmatched-names',
      level: 'warning',
      seen,
      effect: `Those samples get no ${firstFew(titles)} from it.`,
    });
  }
  return { ...dataset, samples };
}

/** Applies --pops, --pop-column and --sites. */
export async function labelSamples(
  job: Job,
  given: Dataset,
  { pops, popColumn, sites }: InputValues,
): Promise<Dataset> {
  let dataset = given;
  if (pops === 'fid') {
    if (popColumn !== undefined) warnOfUnusedColumn(job, 'the populations are the family IDs');
    dataset = byFamilies(given);
  } else if (pops !== undefined) dataset = await byFile(job, given, pops, popColumn);
  else if (popColumn === undefined) offerFamilies(job, given);
  else if (given.samples.some(({ columns }) => columns)) dataset = byColumns(job, given, popColumn, 'the genotypes');
  else throw usageError('--pop-column needs --pops.', { parameter: 'pops' });
  return sites === undefined ? dataset : withSites(job, dataset, sites);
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
