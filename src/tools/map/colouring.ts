/** What a map shows of each sample. */
import { dataError, usageError } from '../../core/errors.ts';
import { roleOf, titleKey } from '../../core/genotypes/sample-columns.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { firstFew, listed, percentShares, quoted } from '../../core/text/phrases.ts';
import type { BarsView } from '../../figures/model.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { findComponents, totalVariance } from '../../steps/components/components.ts';
import { countSampleCalls } from '../../steps/snp-statistics/sample-calls.ts';
import { snpParameters, storeUsableSnps } from '../../steps/structure/usable-snps.ts';

export type Colouring =
  /** Without a column they are the populations. */
  | { kind: 'groups'; column?: string; groups: (string | undefined)[] }
  /** `name` is for the table, `title` for the key, and `phrase` for a sentence. */
  | { kind: 'values'; name: string; title: string; phrase: string; values: (number | undefined)[]; snps?: number }
  | { kind: 'ancestry'; bars: BarsView; shares: (number[] | undefined)[]; snps?: number };

export async function ancestryColouring({ samples }: Dataset, file: string, k?: number): Promise<Colouring> {
  const { isRunRecord, readRun } = await import('../../framework/recorded-run.ts');
  const details = { file, parameter: 'ancestry' };
  const advice = 'Give the file that ends in .ancestry.run.json, which peas ancestry writes.';
  if (!isRunRecord(file)) throw dataError(`this is not the record of a run. ${advice}`, details);
  const { report } = readRun(file);
  const fits = report.views.filter((view): view is BarsView => view.kind === 'bars' && /^ancestry-k\d/.test(view.id));
  if (fits.length === 0) throw dataError(`this run of ${report.tool} has no ancestry proportions. ${advice}`, details);
  const clusters = ({ parts = [] }: BarsView): number => parts.length;
  // Pies of one cluster would show nothing.
  const several = fits.filter((fit) => clusters(fit) > 1);
  const usual = several.find(({ secondary }) => !secondary) ?? several[0] ?? fits[0];
  const bars = k === undefined ? usual : fits.find((fit) => clusters(fit) === k);
  if (!bars) {
    const fitted = listed(fits.map((fit) => String(clusters(fit))));
    throw usageError(`--k: that run has no K = ${k}, only ${fitted}.`, { parameter: 'k' });
  }
  const byName = new Map(bars.bars.map(({ name, values }) => [name, values]));
  const shares = samples.map(({ name }) => byName.get(name));
  if (!shares.some(Boolean))
    throw dataError(`that run has none of these samples. It has ${firstFew([...byName.keys()])}.`, details);
  const { snps } = report.facts;
  return { kind: 'ancestry', bars, shares, snps: report.tool === 'ancestry' ? Number(snps) : undefined };
}

async function callColouring(job: Job, dataset: Dataset, name: 'heterozygosity' | 'missing'): Promise<Colouring> {
  const calls = await countSampleCalls(job, dataset, { label: 'Counting calls' });
  const { snpCount: snps, missing, heterozygotes, haploids } = calls;
  const values = Array.from(missing, (lacking, at) => {
    const diploid = snps - lacking - haploids[at];
    if (name === 'missing') return lacking / snps;
    return diploid > 0 ? heterozygotes[at] / diploid : undefined;
  });
  const title = name === 'missing' ? 'Share of missing calls' : 'Observed heterozygosity';
  return { kind: 'values', name, title, phrase: title.toLowerCase(), values, snps };
}

/** As `pca` finds it by default. */
async function componentColouring(job: Job, dataset: Dataset, axis: number): Promise<Colouring> {
  const samples = [...dataset.samples.keys()];
  const tooFew = (): Error => dataError(`--color-by: these genotypes have no PC${axis}.`, { parameter: 'colorBy' });
  if (axis >= samples.length) throw tooFew();
  const usable = await storeUsableSnps(
    job,
    dataset,
    { maf: snpParameters.maf.default, prune: false },
    { reference: samples },
  );
  const [genotypes, snps] = [{ ...usable, samples, scaled: true }, usable.file.snpCount];
  const options = { tolerance: 1e-5, roughTail: false, label: 'Finding the axes' };
  const component = (await findComponents(job, genotypes, Math.min(axis, snps), options))[axis - 1];
  if (!component) throw tooFew();
  const [share] = percentShares([Math.min(1, component.value / totalVariance(genotypes))]);
  const values = samples.map((at) => (usable.missing[at] < snps ? component.vector[at] : undefined));
  const phrase = `score on principal component ${axis}`;
  return { kind: 'values', name: `pc${axis}`, title: `PC${axis} (${share} of variance)`, phrase, values, snps };
}

/** A column of the sheet goes before a statistic of the same name. */
export async function colouringBy(job: Job, dataset: Dataset, wanted?: string): Promise<Colouring> {
  const table = sampleTable(dataset);
  if (wanted === undefined) return { kind: 'groups', groups: table.labels() };
  const key = titleKey(wanted);
  if (!table.columns.some(({ title }) => titleKey(title) === key)) {
    if (/^(het|heterozygosity|ho)$/.test(key)) return callColouring(job, dataset, 'heterozygosity');
    if (key === 'missing') return callColouring(job, dataset, 'missing');
    if (/^pc[1-9]\d?$/.test(key)) return componentColouring(job, dataset, Number(key.slice(2)));
    const titles = table.columns.map(({ title }) => title);
    const known = `The columns are ${firstFew(titles, 12)}; the statistics are heterozygosity, missing, pc1, pc2 and so on.`;
    throw usageError(`--color-by: there is no column ${quoted(wanted)}. ${known}`, { parameter: 'colorBy' });
  }
  const { title, cells } = table.columnNamed(wanted, '--color-by', 'colorBy');
  const given = cells.filter((cell) => cell !== undefined);
  if (given.length === 0) throw dataError(`--color-by: the column ${title} is empty.`, { parameter: 'colorBy' });
  // One slip in a column of numbers must not turn it into as many groups.
  const isNumeric = given.filter((cell) => /^[-+\u2212]?[\d.,]+(e[-+]?\d+)?$/i.test(cell)).length > given.length * 0.8;
  const isCode = isNumeric && given.every((cell) => /^\d$/.test(cell));
  if (!isNumeric || isCode || !/^(|l.*itude)$/.test(roleOf(title) ?? ''))
    return { kind: 'groups', column: title, groups: cells };
  const values = table
    .numbers(title, '--color-by', 'colorBy')
    .values.map((each) => (each === -9999 ? undefined : each));
  return { kind: 'values', name: title, title, phrase: title, values };
}
