import { membersOf, populationOf } from '../../core/genotypes/populations.ts';
import { addCounts, binEdges } from '../../core/histogram/bins.ts';
import { release } from '../../core/release.ts';
import { grouped, percent } from '../../core/text/phrases.ts';
import { snpColumnNames } from '../../core/text/snp-labels.ts';
import { type Cell, tableBytes } from '../../core/text/table.ts';
import type { View } from '../../figures/model.ts';
import type { ValuesOf } from '../../framework/parameters.ts';
import { rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import { SectionedFile } from '../../jobs/sectioned-file.ts';
import { checkSmallSamples, sampleSizesOf } from '../../steps/checks/sample-sizes.ts';
import {
  addHeterozygotesBySex,
  checkSexChromosomes,
  type HeterozygotesBySex,
  sexesOf,
} from '../../steps/checks/sex-chromosomes.ts';
import { addDiversity, type DiversitySums, fisOf, noDiversity } from '../../steps/snp-statistics/kernel.ts';
import { inbreeding } from './method.ts';
import { DIVERSITY_TABLE, SAMPLE_TABLE, SNP_TABLE } from './outputs.ts';
import { listsSnps, REPORT_COLUMNS, type statsParameters } from './parameters.ts';
import statsTask, { type StatsPart } from './stats.task.ts';

const SAMPLE_COLUMNS = ['sample', 'pop', 'called', 'missing', 'het', 'f'];
const DIVERSITY_COLUMNS = ['pop', 'samples', 'polymorphic', 'obs_het', 'exp_het', 'fis'];
const MAF_EDGES = binEdges([0.025], 0.5);

interface Totals {
  diversity: DiversitySums[];
  mafCounts: number[][];
  departures: number;
  heterozygotes: Float64Array;
  /** As in `SampleCounts`. */
  missing: Float64Array;
  haploids: Float64Array;
  sizes: Float64Array;
}

function sampleRows({ samples, populations }: Dataset, totals: Totals, snpCount: number): Cell[][] {
  const genotyped = (sample: number): number => snpCount - totals.missing[sample * 2];
  // A lone sample sets the frequencies that it would be compared with.
  const hasCompany = membersOf(populations).map((members) => members.filter(genotyped).length > 1);
  return samples.map(({ name }, sample) => {
    const population = populations.ofSample[sample];
    const [diploid, observed] = [genotyped(sample), totals.heterozygotes[sample]];
    const called = diploid + totals.haploids[sample];
    const expected = (): number => totals.diversity[population].unbiased - totals.missing[sample * 2 + 1];
    return [
      name,
      populationOf(populations, sample) ?? null,
      called,
      (snpCount - called) / snpCount,
      diploid > 0 ? observed / diploid : null,
      diploid > 0 && hasCompany[population] ? inbreeding(observed, expected()) : null,
    ];
  });
}

function diversityRows({ populations }: Dataset, { diversity }: Totals): Cell[][] {
  const mean = (sum: number, snps: number): number | null => (snps > 0 ? sum / snps : null);
  return membersOf(populations).map((members, population) => {
    const sums = diversity[population];
    const means = [mean(sums.observed, sums.diploidSnps), mean(sums.expected, sums.snps)];
    return [populations.names[population], members.length, sums.polymorphic, ...means, fisOf(sums)];
  });
}

function spectrumView(names: string[], mafCounts: number[][]): View {
  const labels = {
    id: 'diversity.maf',
    title: 'Minor allele frequencies',
    xLabel: 'Minor allele frequency',
    yLabel: 'SNPs',
  };
  if (names.length === 1)
    return { kind: 'histogram', ...labels, secondary: true, edges: MAF_EDGES, counts: mafCounts[0] };
  const middle = (bin: number): number => (MAF_EDGES[bin] + MAF_EDGES[bin + 1]) / 2;
  const series = names.map((name, population) => ({
    name,
    points: mafCounts[population].map((snps, bin): [number, number] => [middle(bin), snps]),
  }));
  return { kind: 'curves', ...labels, secondary: true, series };
}

export async function runStats(
  context: ToolContext,
  dataset: Dataset,
  values: ValuesOf<typeof statsParameters>,
): Promise<ToolResult & { diversity: DiversitySums[]; alleles: number[] }> {
  const { populations, samples } = dataset;
  const { info, hweTest, alpha } = values;
  const chosen = Object.entries(REPORT_COLUMNS).filter(([part]) => (values.report as string[]).includes(part));
  const file = listsSnps(values.report) ? context.outputs.create(SNP_TABLE) : undefined;
  const columns = file ? ['n', 'missing', ...chosen.flatMap(([, names]) => names)] : [];
  file?.write(tableBytes([['pop', ...snpColumnNames(info), ...columns]]));

  const table = file && new SectionedFile(context, file);
  const sexes = sexesOf(samples);
  const bySex: HeterozygotesBySex = new Map();
  const totals: Totals = {
    diversity: populations.names.map(noDiversity),
    mafCounts: populations.names.map(() => MAF_EDGES.slice(1).fill(0)),
    departures: 0,
    heterozygotes: new Float64Array(samples.length),
    missing: new Float64Array(samples.length * 2),
    haploids: new Float64Array(samples.length),
    sizes: new Float64Array(populations.names.length * 2),
  };
  const merge = (part: StatsPart): void => {
    table?.append(part.populations.map(({ rows }) => rows));
    for (const { rows } of part.populations) release(rows);
    part.populations.forEach(({ diversity, mafCounts, departures }, population) => {
      addDiversity(totals.diversity[population], diversity);
      addCounts(totals.mafCounts[population], mafCounts);
      totals.departures += departures;
    });
    addCounts(totals.heterozygotes, part.samples.heterozygotes);
    addCounts(totals.missing, part.samples.missing);
    if (part.haploids) addCounts(totals.haploids, part.haploids);
    addCounts(totals.sizes, part.sizes);
    addHeterozygotesBySex(bySex, part.bySex);
  };
  const setup = { populations, info, columns, sexes, hweTest, alpha, mafEdges: MAF_EDGES };
  const { snpCount } = await scan(context, dataset, statsTask, setup, merge, { label: 'Counting', shardable: true });
  await table?.finish();

  const diversity = diversityRows(dataset, totals);
  const bySample = tableBytes([SAMPLE_COLUMNS, ...sampleRows(dataset, totals, snpCount)]);
  context.outputs.write(SAMPLE_TABLE, bySample);
  context.outputs.write(DIVERSITY_TABLE, tableBytes([DIVERSITY_COLUMNS, ...diversity]));
  const tests = totals.diversity.reduce((sum, { diploidPolymorphic }) => sum + diploidPolymorphic, 0);
  if (columns.includes('hwe') && tests > 0) {
    const share = `${grouped(totals.departures)} of ${grouped(tests)} tests (${percent(totals.departures / tests)})`;
    context.say('HWE', `${share} of SNPs that vary have p < ${alpha}, by the ${hweTest} test`);
  }

  checkSmallSamples(context, populations, sampleSizesOf(totals.sizes));
  if (sexes) checkSexChromosomes(context, sexes, bySex);

  const caption =
    'Means over SNPs. A positive fis means fewer heterozygotes than expected; unlike expected heterozygosity, it allows for sample size.';
  return {
    diversity: totals.diversity,
    alleles: sampleSizesOf(totals.sizes),
    facts: { samples: samples.length, snps: snpCount, diversity: rowsAsFacts(DIVERSITY_COLUMNS, diversity) },
    views: [
      {
        kind: 'table',
        id: 'diversity.table',
        title: 'Diversity',
        caption,
        columns: DIVERSITY_COLUMNS,
        rows: diversity,
      },
      spectrumView(populations.names, totals.mafCounts),
    ],
  };
}
