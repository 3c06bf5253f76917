import { PackedWriter } from '../../core/formats/packed/file.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import { counted, firstFew, grouped, listed, percent, rounded } from '../../core/text/phrases.ts';
import type { HistogramView } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import { flagOf, formatValue } from '../../framework/parameters.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { type Dataset, withSource } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import type { OutputFile, Outputs } from '../../jobs/outputs.ts';
import { withFis } from '../checks/inbred.ts';
import { type InputContext, openDataset } from '../input/open-dataset.ts';
import { accountViews, FAILURES, type FilterScopes, filterMethods, unlabelledMethods } from './account.ts';
import { describeFailures, type Filtering, type FilterRules, filterSnps, furtherColumns } from './analyse.ts';
import type { FilterPart } from './filter.task.ts';
import { LOCUS_GAP, LOCUS_RULES } from './loci.ts';
import { AUTO, type Distribution, MEASURES, type Measure, type Thresholds } from './method.ts';
import { edgesOf, type FilterValues, needsReads } from './parameters.ts';
import { countByPopulation, type PopulationCount, screenSamples, unchosenSamples } from './samples.ts';
import { ENOUGH_OF_A_SEX, SEX_CLASSES } from './sex-linked.ts';

const NEEDS_LABELS = 'HWE was not used as a filter, since no populations are labelled. Name them with --pops.';
const FEWEST_BINS_SHOWN = 10;
/** Losses from this share of all samples, or of one population, are a warning. */
const [MANY_OF_ALL, MANY_OF_ONE] = [0.05, 0.25];
/** A limit on GQ that moves FIS by more is a warning. */
const LARGE_FIS_MOVE = 0.05;
/** Beyond this share, the SNPs above twice the median depth are no repeats: the tags differ in depth by nature. */
const MOST_TOO_DEEP = 0.1;
/** Chains of more SNPs than this, on average, are no tags. */
const MOST_ON_A_TAG = 20;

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
const KEPT_NAMES: Output = {
  ending: '.filter.in',
  kind: 'other',
  about: 'the names of the kept SNPs',
  help: 'the names of the kept SNPs, for --extract',
};
export const FILTER_OUTPUTS = [SNP_FATES, DISTRIBUTIONS, SAMPLE_FATES, KEPT_NAMES];

/** The first line of the table of SNPs, whose last columns follow from the filters. */
export function snpFatesHeader(values: FilterValues): Uint8Array {
  return SNP_FATES.plus(furtherColumns(values).map((column) => [column, column])).header();
}

export function openFilterFiles(outputs: Outputs, values: FilterValues): Record<'fates' | 'names', OutputFile> {
  const [fates, names] = [SNP_FATES, KEPT_NAMES].map((output) => outputs.create(output));
  fates.write(snpFatesHeader(values));
  return { fates, names };
}

/** As `openDataset`, but not from the cache where the filters need what its copies lack. */
export function openForFilters(
  context: InputContext,
  values: FilterValues & InputValues,
  withDetails = false,
): Promise<Dataset> {
  return openDataset(needsReads(values) ? { ...context, cache: false } : context, values, withDetails);
}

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
  const losses = losers.map(({ name, kept: stay, total }) => `${name} (${grouped(total - stay)} of ${grouped(total)})`);
  const gone = opened.populations.names.filter((name) => !dataset.populations.names.includes(name));
  job.say('Left out', `${counted(dropped.length, 'sample')} by ${flag}: ${firstFew(dropped, 8)}`);

  const isMany = dropped.length >= MANY_OF_ALL * kept.length || losers.some((each) => lostShare(each) >= MANY_OF_ONE);
  const share = `${grouped(dropped.length)} of ${counted(kept.length, 'sample')} (${percent(dropped.length / kept.length)})`;
  const savesSome = keptAfterGeno > dataset.samples.length;
  const advice = savesSome
    ? `If SNPs were filtered first, ${grouped(keptAfterGeno)} would stay. Give --snps-first, or raise --mind.`
    : 'Raise --mind to keep them.';
  job.check({
    code: 'samples-dropped',
    level: isMany ? 'warning' : 'note',
    seen: `The limit of ${percent(values.mind ?? 1)} missing calls drops ${share}${losses.length > 0 ? `: ${firstFew(losses, 8)}` : ''}.`,
    effect: gone.length > 0 ? `No sample of ${firstFew(gone, 8)} is left in any result.` : undefined,
    advice: isMany ? advice : undefined,
    remedy: isMany && savesSome ? { set: { snpsFirst: true } } : undefined,
  });
}

function reportSnps(job: Job, { tests, snps: { before, after } }: Filtering): void {
  const counts = describeFailures(tests);
  job.say(
    'Kept',
    `${grouped(after)} of ${counted(before, 'SNP')} (${percent(after / before)})${counts && `; ${counts}`}`,
  );
  for (const { reason, parameter, flag, failed } of tests) {
    // Most SNPs from sequencing are rare, and auto spares those that matter to a population.
    const most = flag === '--max-depth auto' ? MOST_TOO_DEEP : 0.5;
    if (failed <= most * before || flag === '--maf auto' || reason === 'mac' || reason === 'locus') continue;
    job.check({
      code: 'snps-dropped',
      level: 'warning',
      seen: `One filter drops ${percent(failed / before)} of the SNPs: ${FAILURES[reason].replace(/^./, (letter) => letter.toLowerCase())}.`,
      effect: 'Those that are left may not be typical of the genome.',
      advice:
        parameter === 'hwe'
          ? 'Inbred lines, selfing species and unlabelled mixtures fail this test by nature; --hwe auto allows for them.'
          : `See whether the results hold ${flag.includes(' ') ? 'with a looser' : 'without'} ${flagOf(parameter)}.`,
      remedy: parameter === 'hwe' && flag !== '--hwe auto' ? { set: { hwe: 'auto' } } : undefined,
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

function reportSexes(job: Job, { sex, dataset: { populations } }: Filtering): void {
  if (!sex) return;
  const { counts, system, groups } = sex;
  const ofHets = {
    XY: ['X-linked', 'gametolog'],
    ZW: ['gametolog', 'Z-linked'],
    none: ['more heterozygous in females', 'more heterozygous in males'],
  };
  const names = ['', 'Y-linked', 'W-linked', 'called less often in one sex', ...ofHets[system ?? 'none']];
  const found = SEX_CLASSES.flatMap((each, at) =>
    at > 0 && counts[each] > 0
      ? `${grouped(counts[each])} ${names[at]}${names[at] === 'gametolog' && counts[each] > 1 ? 's' : ''}`
      : [],
  );
  const sizes = `${counted(groups[0].length, 'female')} and ${counted(groups[1].length, 'male')}`;
  const isWeak = groups.some(({ length }) => length < ENOUGH_OF_A_SEX);
  if (found.length > 0 || !isWeak) job.say('Sex-linked', `${listed(found) || 'none found'}, among ${sizes}`);
  const warning = { code: 'sex-linked', level: 'warning' } as const;
  if (isWeak) {
    const seen = `With ${sizes}, the test for sex-linked SNPs has little power; it needs about ${ENOUGH_OF_A_SEX} of each.`;
    job.check({
      ...warning,
      seen,
      effect: 'Sex-linked SNPs may well remain.',
      advice: 'If the sex chromosomes are known, give --not-chr.',
    });
  }
  const homes = groups.map((members) => new Set(members.map((member) => populations.ofSample[member])));
  const apart = groups.flatMap((members, own) =>
    members.filter((member) => !homes[1 - own].has(populations.ofSample[member])),
  );
  if (found.length === 0 || 2 * apart.length <= groups.flat().length) return;
  const seen = `${grouped(apart.length)} of the ${sizes} are in populations that have only one sex.`;
  job.check({
    ...warning,
    seen,
    effect: 'SNPs that differ between populations are then dropped as sex-linked, which lowers FST.',
    remedy: { set: { sexLinked: false } },
  });
}

/** What the filters of sequenced data had to go by. */
function reportMeasures(job: Job, { values, rules, measured, snps, loci, calls }: Filtering): void {
  if (calls) {
    const move = `from ${calls.before.toFixed(3)} to ${calls.after.toFixed(3)}, at the first ${counted(calls.snps, 'SNP')}`;
    job.say('--min-gq', `takes fis ${move}`);
    if (Math.abs(calls.after) > Math.abs(calls.before) + LARGE_FIS_MOVE) {
      const seen = `The limit on genotype quality takes FIS ${move}.`;
      const effect = 'It drops heterozygotes and homozygotes unequally, which biases heterozygosity.';
      job.check({
        code: 'filter-effect',
        level: 'warning',
        title: 'A filter moves FIS',
        seen,
        effect,
        advice: 'Give a lower --min-gq, or --min-depth instead.',
      });
    }
  }
  if (values.maxDepth === 'auto')
    job.say(
      '--max-depth',
      `${rounded(rules.thresholds.maxDepth ?? null, 3)}, twice the median of the SNPs' mean depths`,
    );
  for (const [column, name] of [
    ['depth', 'depth'],
    ['repeat', 'RepAvg'],
  ] as const) {
    const without = snps.before - (measured[column] ?? snps.before);
    if (without > 0) job.say('Note', `${counted(without, 'SNP has', 'SNPs have')} no ${name}, and passed that test.`);
  }
  if (measured.balance === 0)
    job.say('Note', 'Paralogs were judged by heterozygosity alone, since the calls have no reads of each allele (AD).');
  if (!loci) return;
  job.say(
    'Loci',
    `${grouped(loci.count)}, by ${LOCUS_RULES[loci.rule]}${loci.unplaced > 0 ? `; each of ${counted(loci.unplaced, 'SNP')} without a position is one` : ''}`,
  );
  if (loci.rule !== 'distance' || snps.before <= MOST_ON_A_TAG * loci.count) return;
  job.check({
    code: 'snps-dropped',
    level: 'warning',
    seen: `SNPs less than ${LOCUS_GAP} bp apart form chains of ${grouped(Math.round(snps.before / loci.count))} on average, as in whole genomes and not in tags.`,
    effect: 'One SNP of each chain is few, and they lie unevenly.',
    advice: 'Thin such data by linkage instead, with peas prune.',
  });
}

export function presentFiltering(
  context: ToolContext,
  result: Filtering,
  input: InputValues,
  scopes?: FilterScopes,
): Required<Omit<ToolResult, 'next'>> {
  const { opened, dataset, snps, tests, rules, distributions } = result;
  const fates = opened.samples.map(({ name }, at) => {
    const fate = result.kept[at] ? { kept: 'yes', reason: null } : { kept: 'no', reason: 'missing' };
    return { sample: name, pop: populationOf(opened.populations, at) ?? null, missing: result.missing[at], ...fate };
  });
  const unread = unchosenSamples(opened).map((each) => ({ ...each, pop: each.pop ?? null, missing: null, kept: 'no' }));
  SAMPLE_FATES.write(context.outputs, [...fates, ...unread]);
  for (const report of [reportSamples, reportSnps, reportRules, reportSexes, reportMeasures]) report(context, result);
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
      failed: {
        missing: 0,
        maf: 0,
        hwe: 0,
        ...Object.fromEntries(tests.map(({ reason, failed }) => [reason, failed])),
      },
      samples_before: opened.samples.length,
      samples_by_population: countByPopulation(result).map(({ name, kept, total }) => ({ pop: name, kept, total })),
      hwe_untested: rules.untested.map(({ name }) => name),
      dropped: Object.fromEntries(tests.map(({ reason, dropped }) => [reason, dropped])),
      ...(result.loci && { loci: result.loci.count, locus_rule: result.loci.rule }),
      ...(result.sex && { sex_linked: result.sex.counts }),
    },
    views: MEASURES.map((measure) =>
      distributionView(measure, edges[measure], distributions[measure], rules.thresholds),
    ),
    methods: filterMethods(result, input, context.inputs.length, scopes),
    headlines: [
      { label: 'Samples kept', value: dataset.samples.length, decimals: 0 },
      { label: 'SNPs kept', value: snps.after, decimals: 0 },
    ],
  };
}

export interface FilteredData {
  /** The samples and SNPs that pass. */
  dataset: Dataset;
  /** The same with the SNPs that are only rare, or share a locus, on which diversity is measured. */
  sound: Dataset;
  filtering: Filtering;
  shown: ReturnType<typeof presentFiltering>;
}

/** The first step of a study: filters into packed files, from which the analyses read, and accounts for it. */
export async function filterForAnalyses(
  context: ToolContext,
  opened: Dataset,
  values: FilterValues & InputValues,
): Promise<FilteredData> {
  const hwe = opened.populations.labelled || values.hwe === 'auto' ? values.hwe : undefined;
  if (values.hwe && !hwe) context.say('Note', NEEDS_LABELS);
  const screened = await screenSamples(context, opened, values);
  const { samples, populations, origins } = screened.dataset;
  const packsSound = Boolean(values.maf || values.mac || values.onePerLocus);
  const writers = ['filtered', ...(packsSound ? ['sound'] : [])].map(
    (name) => new PackedWriter(context.scratchPath(name)),
  );
  const take = ({ packed, sound }: FilterPart): void => {
    for (const [at, block] of [packed, sound].entries()) if (block) writers[at].append(block);
  };
  const sink = {
    ...openFilterFiles(context.outputs, values),
    packs: true,
    packsSound,
    take,
    sumsTerms: populations.names.length > 1,
  };
  const filtering = await filterSnps(context, screened, { ...values, hwe, seed: context.seed }, sink);
  const scopes = {
    frequency: 'For all analyses but those of diversity',
    locus: 'For all analyses but those of diversity',
  };
  const shown = presentFiltering(context, filtering, values, scopes);
  shown.views = [
    ...accountViews(filtering, values, scopes),
    ...shown.views.map((view) => ({ ...view, secondary: true })),
  ];
  shown.methods.push(...unlabelledMethods(filtering));
  const [dataset, sound = dataset] = writers.map((writer) =>
    withSource(screened.dataset, writer.finish(samples, origins[0])),
  );
  return { dataset, sound, filtering, shown };
}
