import { mean } from 'd3-array';
import { membersOf } from '../../core/genotypes/populations.ts';
import type { Method } from '../../core/references.ts';
import { grouped, percent } from '../../core/text/phrases.ts';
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
import { MAF_EDGES, type SnpTable, type Statistics } from './analyse.ts';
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
  },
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

function method({ populations, diversity }: Statistics): Method {
  const scope = populations.labelled ? 'in each population' : 'over all samples';
  if (diversity.every((sums) => fisOf(sums) === null))
    return { text: `Expected heterozygosity was averaged over SNPs ${scope}.`, citations: [] };
  const text = `Observed and expected heterozygosity were averaged over SNPs ${scope}, and FIS is 1 − ΣHo/ΣHs with Hs corrected for sample size.`;
  return { text, citations: ['nei1983chesser'] };
}

/** `ofInbreeding` says what a lack of heterozygotes does to the results of the run. */
export function presentStatistics(context: ToolContext, result: Statistics): ToolResult & { methods: Method[] } {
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
    'Means over SNPs. A positive fis means fewer heterozygotes than expected; unlike expected heterozygosity, it allows for sample size.';
  const labels = { obs_het: 'Mean Ho', exp_het: 'Mean He', fis: 'Mean FIS' };
  return {
    facts: { samples: samples.length, snps: result.snpCount, diversity: DIVERSITY.json(rows) },
    views: [DIVERSITY.view({ id: 'diversity.table', title: 'Diversity', caption }, rows), spectrumView(result)],
    methods: [method(result)],
    headlines: (['obs_het', 'exp_het', 'fis'] as const).map((key) => {
      return { label: labels[key], value: mean(rows, (row) => row[key]) ?? null, decimals: 3 };
    }),
  };
}
