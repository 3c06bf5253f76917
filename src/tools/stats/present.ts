import { membersOf } from '../../core/genotypes/populations.ts';
import type { Method } from '../../core/references.ts';
import { counted, grouped, percent } from '../../core/text/phrases.ts';
import { snpColumnNames } from '../../core/text/snp-labels.ts';
import { orNull, tableBytes } from '../../core/text/table.ts';
import type { View } from '../../figures/model.ts';
import type { Values } from '../../framework/parameters.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { SectionedFile } from '../../jobs/sectioned-file.ts';
import { checkSmallSamples } from '../../steps/checks/sample-sizes.ts';
import { fisOf } from '../../steps/snp-statistics/kernel.ts';
import { type Intervals, MAF_EDGES, type SnpTable, type Statistics } from './analyse.ts';
import { HETEROZYGOSITIES } from './method.ts';
import { REPORT_COLUMNS, type StatsValues, statsParameters } from './parameters.ts';

function snpColumns(report: readonly string[]): string[] {
  return [
    'n',
    'missing',
    ...Object.entries(REPORT_COLUMNS).flatMap(([part, names]) => (report.includes(part) ? names : [])),
  ];
}

const SNPS = {
  ending: '.snps.tsv',
  kind: 'table',
  large: '--report none leaves it out.',
  when: ({ report }) => !(report as string[] | undefined)?.includes('none'),
  about: 'statistics of each SNP',
  help: ['pop', ...snpColumnNames(statsParameters.info.default), ...snpColumns(statsParameters.report.default)].join(
    ' ',
  ),
} satisfies Output<Values>;
const SAMPLES = defineTableFile(
  { ending: '.samples.tsv', about: 'statistics of each sample' },
  {
    sample: COLUMN.sample,
    pop: COLUMN.pop,
    called: 'SNPs called',
    missing: { title: 'Share missing', decimals: 3 },
    het: { title: 'Heterozygosity', decimals: 3 },
    f: { title: 'Inbreeding (F)', decimals: 3 },
  },
);
const DIVERSITY = defineTableFile(
  { ending: '.diversity.tsv', about: 'diversity of each population' },
  {
    pop: COLUMN.pop,
    samples: 'Samples',
    polymorphic: 'SNPs that vary',
    obs_het: { title: 'Observed heterozygosity', decimals: 3 },
    exp_het: { title: 'Expected heterozygosity', decimals: 3 },
    fis: { title: 'Inbreeding (FIS)', decimals: 3 },
    hs: { title: 'Unbiased expected heterozygosity', decimals: 3 },
  },
);
const limit = (title: string) => ({ title, decimals: 3 });
export const INTERVALS = defineTableFile(
  {
    ending: '.diversity.ci.tsv',
    about: '95% intervals of diversity',
    help: (names) => `with --bootstrap, ${names}: 95% intervals of obs_het, hs and fis`,
    when: ({ bootstrap }: Values) => Boolean(bootstrap),
  },
  { pop: COLUMN.pop, measure: 'Measure', value: limit('Estimate'), low: limit(COLUMN.low), high: limit(COLUMN.high) },
);
export const STATS_OUTPUTS = [SNPS, SAMPLES, DIVERSITY];

export function openSnpTable(
  context: ToolContext,
  { report, info }: Pick<StatsValues, 'report' | 'info'>,
): SnpTable | undefined {
  if (!SNPS.when({ report })) return undefined;
  const [file, columns] = [context.outputs.create(SNPS), snpColumns(report)];
  file.write(tableBytes([['pop', ...snpColumnNames(info), ...columns]]));
  return { info, columns, file: new SectionedFile(context, file) };
}

function spectrumView({ populations: { names }, mafCounts }: Statistics): View {
  const [title, xLabel] = ['Minor allele frequencies', 'Minor allele frequency'];
  const about = { id: 'diversity.maf', title, xLabel, yLabel: 'SNPs', secondary: true };
  if (names.length === 1) return { kind: 'histogram', ...about, edges: MAF_EDGES, counts: mafCounts[0] };
  const point = (snps: number, bin: number): [number, number] => [(MAF_EDGES[bin] + MAF_EDGES[bin + 1]) / 2, snps];
  return { kind: 'curves', ...about, series: names.map((name, at) => ({ name, points: mafCounts[at].map(point) })) };
}

function methods({ populations, heterozygosities, snpCount }: Statistics, intervals?: Intervals): Method[] {
  const scope = `${counted(snpCount, 'SNP')} ${populations.labelled ? 'in each population' : 'in all samples together'}`;
  const text = heterozygosities.every(({ fis }) => fis === null)
    ? `Expected heterozygosity was averaged over ${scope}, and Hs is that corrected for sample size.`
    : `Observed and expected heterozygosity were averaged over ${scope}, and FIS is 1 − ΣHo/ΣHs with Hs corrected for sample size.`;
  const resampled =
    intervals &&
    `Their 95% percentile intervals come from a bootstrap with ${intervals.description} (seed ${intervals.seed}).`;
  return [{ text, citations: ['nei1983chesser'] }, ...(resampled ? [{ text: resampled, citations: [] }] : [])];
}

/** The rows over all populations have no population in JSON, since any name could be that of one. */
function presentIntervals(context: ToolContext, { populations, heterozygosities }: Statistics, { limits }: Intervals) {
  const rows = heterozygosities.flatMap((own, at) =>
    HETEROZYGOSITIES.map((measure) => {
      const [low, high] = limits[at][measure];
      return { pop: populations.names[at] ?? null, measure, value: own[measure], low, high };
    }),
  );
  const named = rows.map((row) => ({ ...row, pop: row.pop ?? 'overall' }));
  INTERVALS.write(context.outputs, named);
  const symbols = { obs_het: 'Ho', hs: 'He', fis: 'FIS' };
  const shown = named.map((row) => ({ ...row, measure: symbols[row.measure] }));
  const caption = 'The 95% intervals allow for the choice of SNPs, and not for that of individuals.';
  return {
    json: INTERVALS.json(rows),
    view: INTERVALS.view({ id: 'diversity.intervals', title: 'Diversity, with intervals', caption }, shown),
  };
}

export function presentStatistics(
  context: ToolContext,
  result: Statistics,
  intervals?: Intervals,
): ToolResult & { methods: Method[] } {
  const { populations, diversity, samples, hwe } = result;
  const rows = membersOf(populations).map(({ length }, population) => {
    const sums = diversity[population];
    const means = { obs_het: orNull(sums.observed / sums.diploidSnps), exp_het: orNull(sums.expected / sums.snps) };
    return {
      pop: populations.names[population],
      samples: length,
      polymorphic: sums.polymorphic,
      ...means,
      fis: fisOf(sums),
      hs: result.heterozygosities[population].hs,
    };
  });
  SAMPLES.write(context.outputs, samples);
  DIVERSITY.write(context.outputs, rows);
  if (hwe) {
    const share = `${grouped(hwe.departures)} of ${grouped(hwe.tests)} tests (${percent(hwe.departures / hwe.tests)})`;
    context.say('HWE', `${share} of SNPs that vary have p < ${hwe.alpha}, by the ${hwe.hweTest} test`);
  }
  checkSmallSamples(context, populations, result.alleles);

  const caption =
    'Means over SNPs. A positive FIS means fewer heterozygotes than expected. It and the unbiased heterozygosity allow for sample size.';
  const table = DIVERSITY.view({ id: 'diversity.table', title: 'Diversity', caption }, rows);
  const resampled = intervals && presentIntervals(context, result, intervals);
  const overall = result.heterozygosities[result.heterozygosities.length - 1];
  const labels = { obs_het: 'Overall Ho', hs: 'Overall He', fis: 'Overall FIS' };
  return {
    facts: {
      samples: samples.length,
      snps: result.snpCount,
      diversity: DIVERSITY.json(rows),
      overall,
      ...(resampled && { intervals: resampled.json }),
    },
    views: [table, ...(resampled ? [resampled.view] : []), spectrumView(result)],
    methods: methods(result, intervals),
    headlines: HETEROZYGOSITIES.map((key) => ({ label: labels[key], value: overall[key], decimals: 3 })),
  };
}
