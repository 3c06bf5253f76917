import { dataError, usageError } from '../../core/errors.ts';
import { noMatchError, readSampleList } from '../../core/formats/name-list.ts';
import { populationNamed, withCommasRestored } from '../../core/genotypes/populations.ts';
import { roleOf, titleKey } from '../../core/genotypes/sample-columns.ts';
import { type SampleTable, sampleTable, sexIn } from '../../core/genotypes/sample-table.ts';
import { counted, firstFew, quoted } from '../../core/text/phrases.ts';
import { type InputValues, parseConditions } from '../../framework/input-parameters.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { saySheet } from './sheet.ts';

/** F and female are one sex, and 2019 and 2019.0 one number. */
function meaningOf(cell: string, title: string): string {
  return (roleOf(title) === 'sex' && /\D/.test(cell) && sexIn(cell)) || cell.replace(/^(-?\d+)\.0$/, '$1');
}

/** For each sample, whether its cell is among the values. An empty cell is NA, and `pop` is the population. */
function meetsCondition(job: Job, table: SampleTable, column: string, values: readonly string[]): boolean[] {
  const isLabel = titleKey(column) === 'pop' && !table.columns.some(({ title }) => titleKey(title) === 'pop');
  const { title, cells: given } = isLabel
    ? { title: 'pop', cells: table.labels() }
    : table.columnNamed(column, '--where', 'where');
  const cells = given.map((cell) => cell?.normalize('NFC') ?? 'NA');
  const known = [...new Set(cells)];
  const wanted = withCommasRestored(values, known).flatMap((typed) => {
    const value = meaningOf(typed.normalize('NFC'), title);
    const alike = known.filter((cell) => meaningOf(cell, title).toLowerCase() === value.toLowerCase());
    const same = alike.filter((cell) => meaningOf(cell, title) === value);
    const found = same.length > 0 ? same : alike;
    if (found.length > 0) return found;
    const problem = `no sample has ${quoted(typed)} in the column ${title}, which has ${firstFew(known, 12)}.`;
    throw usageError(`--where: ${problem}`, { parameter: 'where' });
  });
  const lowered = new Set(wanted.map((cell) => cell.toLowerCase()));
  const missed = known.filter((cell) => !wanted.includes(cell) && lowered.has(cell.toLowerCase()));
  if (missed.length > 0) {
    const seen = `--where left out the samples whose ${title} is ${firstFew(missed)}, which differs from a chosen value only in letter case.`;
    job.check({ code: 'unmatched-names', level: 'warning', seen, advice: 'If they belong, list both spellings.' });
  }
  return cells.map((cell) => wanted.includes(cell));
}

/** Applies --keep, --remove, --pop and --where. */
export async function chooseSamples(job: Job, dataset: Dataset, values: InputValues): Promise<Dataset> {
  const { samples, populations } = dataset;
  let chosen = samples.map((_, index) => index);
  const unchosen: NonNullable<Dataset['unchosen']> = [];
  const table = sampleTable(dataset);
  const labels = table.labels();
  const narrow = (
    parameter: (typeof unchosen)[number]['parameter'],
    keeps: (sample: number) => boolean,
    reasons?: ReadonlyMap<number, string>,
  ): void => {
    const leftOut = chosen
      .filter((sample) => !keeps(sample))
      .map((at) => ({ sample: samples[at].name, pop: labels[at], reason: reasons?.get(at) }));
    chosen = chosen.filter(keeps);
    if (chosen.length === 0) throw dataError(`--${parameter} leaves no sample.`, { parameter });
    unchosen.push({ parameter, samples: leftOut.length, leftOut });
    job.say('Left out', `${counted(leftOut.length, 'sample')} by --${parameter}`);
  };

  for (const parameter of ['keep', 'remove'] as const) {
    const file = values[parameter];
    if (file === undefined) continue;
    const { listed, unmatched, sheet, checks, reasons } = await readSampleList(file, samples);
    for (const check of checks) job.check(check);
    saySheet(job, file, sheet);
    // A list of relatives to remove may rightly be empty.
    if (listed.size === 0 && (parameter === 'keep' || unmatched.length > 0)) {
      throw noMatchError(unmatched, samples, { file, parameter });
    }
    if (unmatched.length > 0) {
      const seen = `${counted(unmatched.length, 'name')} in ${file} matched no sample: ${firstFew(unmatched)}.`;
      job.check({ code: 'unmatched-names', level: 'warning', seen });
    }
    narrow(parameter, (sample) => listed.has(sample) === (parameter === 'keep'), reasons);
  }
  const { pop, where } = values;
  if (pop) {
    const wanted = new Set(
      withCommasRestored(pop, populations.names).map((name) => populationNamed(populations, name, 'pop')),
    );
    narrow('pop', (sample) => wanted.has(populations.ofSample[sample]));
  }
  if (where) {
    const conditions = [...parseConditions(where)].map(([column, wanted]) =>
      meetsCondition(job, table, column, wanted),
    );
    narrow('where', (sample) => conditions.every((meets) => meets[sample]));
  }
  return { ...withSamples(dataset, chosen), unchosen };
}
