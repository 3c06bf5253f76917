import { type AlleleCounts, alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { diploidCallsOf } from '../../core/genotypes/ploidy.kernel.ts';
import { membersOf, type Populations, UNLABELLED } from '../../core/genotypes/populations.ts';
import { binCounts } from '../../core/histogram/kernel.ts';
import { release } from '../../core/release.ts';
import { forTable } from '../../core/text/escape.ts';
import { type SnpField, snpLabels } from '../../core/text/snp-labels.ts';
import { type Column, codedColumns, formatColumns } from '../../core/text/table.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { sampleSizeSums } from '../../steps/checks/sample-sizes.ts';
import { type HweTest, hardyWeinberg } from '../../steps/snp-statistics/hardy-weinberg.kernel.ts';
import { type DiversitySums, diversityOf, snpStatistics } from '../../steps/snp-statistics/kernel.ts';
import {
  haploidCallsBySample,
  heterozygotesBySample,
  weightedMissingBySample,
} from '../../steps/snp-statistics/sample-counts.kernel.ts';
import { heterozygosityTerms } from './method.ts';

export interface StatsSetup {
  populations: Populations;
  info: SnpField[];
  /** The columns after those that describe the SNP; none without a table. */
  columns: string[];
  hweTest: HweTest;
  alpha: number;
  mafEdges: number[];
}

export interface PopulationPart {
  rows: Uint8Array;
  diversity: DiversitySums;
  mafCounts: number[];
  departures: number;
}

export interface StatsPart {
  populations: PopulationPart[];
  /** A haploid call counts as missing. The weights are the heterozygosities expected in the sample's population. */
  missing: Float64Array;
  heterozygotes: Int32Array;
  /** For each sample, where there are any. */
  haploids?: Int32Array;
  sizes: Float64Array;
  terms: Float64Array;
}

const [IN_EQUILIBRIUM, DEPARTS, UNTESTED] = [0, 1, 2];
const verdictColumn = codedColumns(['E', 'D', 'NA']);

function judged(pValues: Float64Array, alpha: number): { verdicts: Uint8Array; departures: number } {
  const verdicts = new Uint8Array(pValues.length);
  let departures = 0;
  for (let snp = 0; snp < pValues.length; snp++) {
    verdicts[snp] = pValues[snp] < alpha ? DEPARTS : Number.isNaN(pValues[snp]) ? UNTESTED : IN_EQUILIBRIUM;
    departures += +(verdicts[snp] === DEPARTS);
  }
  return { verdicts, departures };
}

function hweColumns(
  counts: AlleleCounts,
  { hweTest, alpha }: StatsSetup,
): { columns: Record<string, Column>; departures: number } {
  const p = { chi2: hardyWeinberg(counts, 'chi2'), exact: hardyWeinberg(counts, 'exact') };
  const { verdicts, departures } = judged(p[hweTest], alpha);
  const chi2 = hardyWeinberg(counts, 'chi2 statistic');
  return {
    columns: { chi2, p_chi2: p.chi2, p_exact: p.exact, hwe: verdictColumn(verdicts) },
    departures,
  };
}

export default defineScan('stats', (setup: StatsSetup) => {
  const { names } = setup.populations;
  const countAlleles = alleleCounter(membersOf(setup.populations));
  const hasTable = setup.columns.length > 0;
  // Samples without a label form one more group, in which nothing is expected.
  const groupCount = names.length + 1;
  const ofSample = setup.populations.ofSample.map((population) =>
    population === UNLABELLED ? names.length : population,
  );

  return (block): StatsPart => {
    const snpCount = block.snps.length;
    const allCounts = countAlleles(block);
    const labels = hasTable ? snpLabels(block.snps, setup.info) : [];
    const expected = new Float64Array(snpCount * groupCount);
    const populations = names.map((name, population): PopulationPart => {
      const counts = allCounts[population];
      const statistics = snpStatistics(counts);
      const hwe = setup.columns.includes('hwe') ? hweColumns(counts, setup) : undefined;
      const columns: Record<string, Column> = { ...statistics, ...hwe?.columns };
      expected.set(statistics.sampleExpHet, population * snpCount);
      const leading = [codedColumns([forTable(name)])(new Uint8Array(snpCount)), ...labels];
      const part = {
        rows: hasTable
          ? formatColumns(snpCount, [...leading, ...setup.columns.map((column) => columns[column])])
          : new Uint8Array(),
        diversity: diversityOf(counts),
        mafCounts: binCounts(setup.mafEdges, statistics.maf),
        departures: hwe?.departures ?? 0,
      };
      // All statistics share one buffer.
      release(new Uint8Array(statistics.maf.buffer));
      return part;
    });
    return {
      populations,
      missing: weightedMissingBySample(diploidCallsOf(block), { ofSample, values: expected }),
      heterozygotes: heterozygotesBySample(block),
      haploids: haploidCallsBySample(block),
      sizes: sampleSizeSums(allCounts),
      terms: heterozygosityTerms(allCounts),
    };
  };
});
