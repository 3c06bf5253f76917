import { PackedWriter } from '../../core/formats/packed/file.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import type { HistogramView } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import { formatValue } from '../../framework/parameters.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { type Dataset, withSource } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { withFis } from '../checks/inbred.ts';
import { accountViews, filterMethods, unlabelledMethods } from './account.ts';
import { describeFailures, type Filtering, type FilterRules, filterSnps } from './analyse.ts';
import { AUTO, type Distribution, MEASURES, type Measure, TESTS, type Thresholds } from './method.ts';
import { edgesOf, type FilterValues } from './parameters.ts';
import { countByPopulation, type PopulationCount, screenSamples } from './samples.ts';

const NEEDS_LABELS = 'HWE was not used as a filter, since no populations are labelled. Name them with --pops.';
const FEWEST_BINS_SHOWN = 10;
/** Losses from this share of all samples, or of one population, are a warning. */
const [MANY_OF_ALL, MANY_OF_ONE] = [0.05, 0.25];

const { snp, chrom, pos, sample, pop } = COLUMN;
const missing = { title: 'Share missing', decimals: 3 };
const verdict = { kept: 'Kept', reason: 'Reason' };
export const SNP_FATES = defineTableFile(
  { ending: '.filter.tsv', large: true, about: 'why each SNP was kept or dropped' },
  { snp, chrom, pos, missing, maf: { title: 'Minor allele frequency', decimals: 3 }, hwe_p: 'HWE p-value', ...verdict },
);
const DISTRIBUTIONS = defineTableFile(
  { ending: '.filter-hist.tsv', about: 'distributions before and after the filters' },
  { measure: 'Measure', from: 'From', to: 'To', before: 'SNPs before', after: 'SNPs after' },
);
const SAMPLE_FATES = defineTableFile(
  { ending: '.filter-samples.tsv', about: 'why each sample was kept or dropped' },
  { sample, pop, missing, ...verdict },
);
export const FILTER_OUTPUTS = [SNP_FATES, DISTRIBUTIONS, SAMPLE_FATES];

/** Missing calls crowd into the first bins, so the empty ones beyond the data and the threshold are not drawn. */
export function distributionView(
  measure: Measure,
  edges: number[],
  { before, after }: Distribution,
  values: Thresholds,
): HistogramView {
  const threshold = measure === 'maf' ? values.maf : values.geno;
  const needed = before.findLastIndex((snps, bin) => snps > 0 || edges[bin] <= (threshold ?? 0)) + 1;
  const shown = measure === 'maf' ? before.length : Math.max(needed, FEWEST_BINS_SHOWN);
  const title = measure === 'maf' ? 'Minor allele frequency' : 'Missing calls per SNP';
  return {
    kind: 'histogram',
    id: `filter.${measure}`,
    title,
    caption: `How many SNPs have each ${measure === 'maf' ? 'frequency' : 'share'}, and how many of those pass all filters.${threshold ? ' The line is the limit.' : ''}`,
    xLabel: measure === 'maf' ? title : 'Share of calls missing',
    yLabel: 'SNPs',
    edges: edges.slice(0, shown + 1),
    counts: before.slice(0, shown),
    kept: after.slice(0, shown),
    threshold,
  };
}

function reportSamples(job: Job, result: Filtering): void {
  const { opened, dataset, kept, keptAfterGeno = 0, values } = result;
  const dropped = opened.samples.filter((_, at) => !kept[at]).map(({ name }) => name);
  if (dropped.length === 0) return;
  const flag = `--mind ${formatValue(values.mind ?? 1)}`;
  const lostShare = ({ kept: stay, total }: PopulationCount): number => 1 - stay / total;
  const losers = (opened.populations.labelled ? countByPopulation(result) : [])
    .filter((count) => lostShare(count) > 0)
    .sort((a, b) => lostShare(b) - lostShare(a));
  const losses = losers.map(({ name, kept: stay, total }) => `${name} ${grouped(total - stay)} of ${grouped(total)}`);
  const gone = opened.populations.names.filter((name) => !dataset.populations.names.includes(name));
  job.say('Left out', `${counted(dropped.length, 'sample')} by ${flag}: ${firstFew(dropped, 8)}`);

  const isMany = dropped.length >= MANY_OF_ALL * kept.length || losers.some((each) => lostShare(each) >= MANY_OF_ONE);
  const share = `${grouped(dropped.length)} of ${counted(kept.length, 'sample')} (${percent(dropped.length / kept.length)})`;
  const otherOrder =
    keptAfterGeno > dataset.samples.length
      ? `If SNPs were filtered first, ${grouped(keptAfterGeno)} would stay: run peas filter --geno ${formatValue(values.geno ?? 1)} before, or raise --mind.`
      : 'Raise --mind to keep them.';
  job.check({
    code: 'samples-dropped',
    level: isMany ? 'warning' : 'note',
    seen: `${flag} drops ${share}${losses.length > 0 ? `: ${firstFew(losses, 8)}` : ''}. The ${SAMPLE_FATES.ending} file names them.`,
    effect: gone.length > 0 ? `No sample of ${firstFew(gone, 8)} is left in any result.` : undefined,
    advice: isMany ? otherOrder : undefined,
  });
}

function reportSnps(job: Job, { tests, snps: { before, after } }: Filtering): void {
  const counts = describeFailures(tests);
  job.say(
    'Kept',
    `${grouped(after)} of ${counted(before, 'SNP')} (${percent(after / before)})${counts && `; ${counts}`}`,
  );
  for (const { parameter, flag, failed } of tests) {
    // Most SNPs from sequencing are rare, and auto spares those that matter to a population.
    if (failed <= before / 2 || flag === '--maf auto') continue;
    job.check({
      code: 'snps-dropped',
      level: 'warning',
      seen: `${flag} drops ${percent(failed / before)} of the SNPs.`,
      effect: 'Those that are left may not be typical of the genome.',
      advice:
        parameter === 'hwe'
          ? 'Inbred lines, selfing species and unlabelled mixtures fail this test by nature; --hwe auto allows for them.'
          : `See whether the results hold with a looser --${parameter}.`,
    });
  }
}

export function describeUntested({ untested }: FilterRules): string[] {
  return untested.map(({ name, fis }) => (fis === 'haploid' ? `${name} (haploid)` : withFis(name, fis)));
}

/** Says what `auto` chose. */
function reportRules(job: Job, { rules, values, snps: { spared } }: Filtering): void {
  if (values.maf === 'auto') {
    const scope = values.eachPop ? 'in each population' : 'over all samples';
    const more = spared > 0 ? `, which keeps ${counted(spared, 'more SNP')}` : '';
    const local = rules.thresholds.sparesLocal ? `, or ${AUTO.localMaf} in any population${more}` : '';
    job.say('--maf auto', `a minor allele frequency of ${AUTO.maf} ${scope}${local}`);
  }
  if (values.hwe !== 'auto') return;
  const untested = firstFew(describeUntested(rules), 4);
  if (rules.thresholds.hwe !== undefined)
    job.say('--hwe auto', `a p-value of ${formatValue(AUTO.hwe)} in each population${untested && ` but ${untested}`}`);
  else if (untested) job.say('--hwe auto', `off, since the test does not suit ${untested}`);
  else job.say('Note', NEEDS_LABELS);
}

export function presentFiltering(
  context: ToolContext,
  result: Filtering,
  input: InputValues,
): Required<Omit<ToolResult, 'next'>> {
  const { opened, dataset, snps, tests, rules, distributions } = result;
  const fates = opened.samples.map(({ name }, at) => {
    const fate = result.kept[at] ? { kept: 'yes', reason: null } : { kept: 'no', reason: 'missing' };
    return { sample: name, pop: populationOf(opened.populations, at) ?? null, missing: result.missing[at], ...fate };
  });
  SAMPLE_FATES.write(context.outputs, fates);
  for (const report of [reportSamples, reportSnps, reportRules]) report(context, result);
  const edges = edgesOf(result.values);
  const bins = MEASURES.flatMap((measure) => {
    const { before, after } = distributions[measure];
    return before.map((count, bin) => [measure, edges[measure][bin], edges[measure][bin + 1], count, after[bin]]);
  });
  DISTRIBUTIONS.write(context.outputs, bins);
  return {
    facts: {
      samples: dataset.samples.length,
      snps: snps.after,
      snps_before: snps.before,
      failed: Object.fromEntries(TESTS.map((test) => [test, tests.find(({ reason }) => reason === test)?.failed ?? 0])),
      samples_before: opened.samples.length,
      samples_by_population: countByPopulation(result).map(({ name, kept, total }) => ({ pop: name, kept, total })),
      hwe_untested: rules.untested.map(({ name }) => name),
    },
    views: MEASURES.map((measure) =>
      distributionView(measure, edges[measure], distributions[measure], rules.thresholds),
    ),
    methods: filterMethods(result, input, context.inputs.length),
    headlines: [
      { label: 'Samples kept', value: dataset.samples.length, decimals: 0 },
      { label: 'SNPs kept', value: snps.after, decimals: 0 },
    ],
  };
}

export interface FilteredData {
  /** The samples and SNPs that pass. */
  dataset: Dataset;
  filtering: Filtering;
  shown: ReturnType<typeof presentFiltering>;
}

/** The first step of a study: filters into a packed file at `path`, from which the analyses read, and accounts for it. */
export async function filterForAnalyses(
  context: ToolContext,
  opened: Dataset,
  values: FilterValues & InputValues,
  path: string,
): Promise<FilteredData> {
  const hwe = opened.populations.labelled || values.hwe === 'auto' ? values.hwe : undefined;
  if (values.hwe && !hwe) context.say('Note', NEEDS_LABELS);
  const screened = await screenSamples(context, opened, values);
  const { samples, populations, origins } = screened.dataset;
  const writer = new PackedWriter(path);
  const filtering = await filterSnps(
    context,
    screened,
    { ...values, hwe },
    {
      fates: SNP_FATES.create(context.outputs),
      take: ({ packed }) => packed && writer.append(packed),
      sumsTerms: populations.names.length > 1,
    },
  );
  const shown = presentFiltering(context, filtering, values);
  shown.views = [...accountViews(filtering, values), ...shown.views.map((view) => ({ ...view, secondary: true }))];
  shown.methods.push(...unlabelledMethods(filtering));
  return { dataset: withSource(screened.dataset, writer.finish(samples, origins[0])), filtering, shown };
}
