/** A figure for each finding. */
import { cumsum } from 'd3-array';
import { populationOf } from '../../core/genotypes/populations.ts';
import type { BarsView, Figure, HistogramView, ScatterView } from '../../figures/model.ts';
import { swatchAt, UNLABELLED_SWATCH } from '../../figures/palette.ts';
import { LEAST_DEPTH } from '../../steps/diagnosis/depth.ts';
import { kinshipFigure } from '../../steps/relatives/present.ts';
import type { Quality } from './analyse.ts';
import { DRAWN_SNPS, MOST_MISSING } from './snp-audit.task.ts';

const MOST_BARS = 60;
const DEPTH_BINS = 30;
const OTHER_SNPS = 'other SNPs';

const short = (values: number[]): number[] => values.map((value) => Number(value.toPrecision(4)));

function ofSamples({ diagnosis }: Quality, xs: ArrayLike<number>, ys: ArrayLike<number>): ScatterView['points'] {
  return diagnosis.samples
    .map(({ name }, at) => ({
      name,
      group: populationOf(diagnosis.populations, at) ?? null,
      coordinates: short([xs[at], ys[at]]),
    }))
    .filter(({ coordinates }) => coordinates.every(Number.isFinite));
}

/** The flagged come last, and so lie on top. */
function ofSnps(
  flag: string,
  snps: { name: string; isFlagged: boolean; at: number[] }[],
): Pick<ScatterView, 'kind' | 'ofPairs' | 'palette' | 'points'> {
  return {
    kind: 'scatter',
    ofPairs: true,
    palette: [
      { ...swatchAt(flag, 1), shape: 1 },
      { ...UNLABELLED_SWATCH, name: OTHER_SNPS },
    ],
    points: snps
      .filter(({ at }) => at.every(Number.isFinite))
      .sort((a, b) => +a.isFlagged - +b.isFlagged)
      .map(({ name, isFlagged, at }) => ({ name, group: isFlagged ? flag : OTHER_SNPS, coordinates: short(at) })),
  };
}

function heterozygosity(quality: Quality): ScatterView {
  return {
    kind: 'scatter',
    id: 'qc-heterozygosity',
    title: 'Heterozygosity and missing calls of each sample',
    caption:
      'Mixed DNA and hybrids lie above their population. Inbred samples lie below it, and thinly read ones below and to the right.',
    axisLabels: ['Share of calls missing', 'Observed heterozygosity'],
    points: ofSamples(quality, quality.calls.missing, quality.calls.het),
  };
}

function missingness({ missing }: Quality): HistogramView {
  return {
    kind: 'histogram',
    id: 'qc-missing',
    title: 'Missing calls of each SNP',
    caption: `The line is at ${100 * MOST_MISSING}%, a usual limit.`,
    xLabel: 'Share of samples without a call',
    yLabel: 'SNPs',
    ...missing,
    threshold: MOST_MISSING,
  };
}

function sampleDepth(quality: Quality): ScatterView | undefined {
  const { depth } = quality.diagnosis;
  return (
    depth && {
      kind: 'scatter',
      id: 'qc-depth',
      title: 'Heterozygosity and read depth of each sample',
      caption: `Heterozygosity should not rise with depth. Under a mean of ${LEAST_DEPTH} reads it does, as heterozygotes are missed.`,
      axisLabels: ['Mean reads a call', 'Observed heterozygosity'],
      points: ofSamples(quality, depth, quality.calls.het),
    }
  );
}

function snpDepth({ depth: { counts } }: Quality): HistogramView | undefined {
  const below = cumsum(counts);
  const total = below[below.length - 1];
  if (total === 0) return undefined;
  const middle = below.findIndex((count) => count >= total / 2) + 0.5;
  const width = Math.ceil((4 * middle) / DEPTH_BINS);
  const edges = Array.from({ length: Math.ceil((4 * middle) / width) + 1 }, (_, bin) => bin * width);
  const upTo = (bin: number): number =>
    bin === edges.length - 1 ? total : bin === 0 ? 0 : (below[edges[bin] - 1] ?? total);
  return {
    kind: 'histogram',
    id: 'qc-snp-depth',
    title: 'Read depth of each SNP',
    caption:
      'The line is at twice the median, beyond which lie repeats and paralogs. The last bar holds all that are deeper.',
    xLabel: 'Mean reads a call',
    yLabel: 'SNPs',
    edges,
    counts: edges.slice(1).map((_, bin) => upTo(bin + 1) - upTo(bin)),
    threshold: 2 * middle,
  };
}

function paralogs({ drawn }: Quality): ScatterView {
  const hasReads = drawn.some(({ deviation }) => Number.isFinite(deviation));
  const points = drawn.map(({ name, het, maf, deviation, isParalog }) => ({
    name,
    isFlagged: isParalog,
    at: hasReads ? [het, deviation] : [maf, het],
  }));
  const some = drawn.length >= DRAWN_SNPS ? ' Only some of the SNPs are drawn.' : '';
  const het = 'Share of samples heterozygous (H)';
  return {
    ...ofSnps('likely paralogs', points),
    id: 'qc-paralogs',
    title: hasReads
      ? 'HDplot: heterozygotes and the balance of their reads'
      : 'Heterozygotes and allele frequency of each SNP',
    caption: hasReads
      ? `A sound SNP is heterozygous in at most about half of the samples, which have as many reads of each allele.${some}`
      : `A sound SNP is heterozygous in at most about half of the samples. The data has no reads by allele, which a full HDplot needs.${some}`,
    axisLabels: hasReads ? [het, 'Deviation of the reads from 1:1 (D)'] : ['Minor allele frequency', het],
  };
}

function sexes({ diagnosis: { sex } }: Quality): ScatterView | undefined {
  if (!sex) return undefined;
  const { flags, snps, counts } = sex;
  const step = Math.ceil(flags.length / DRAWN_SNPS);
  const rows = [...flags.keys()].filter((row) => row % step === 0);
  return {
    ...ofSnps(
      'sex-linked',
      rows.map((row) => ({
        name: snps.name(row),
        isFlagged: flags[row] > 0,
        at: counts.map(({ heterozygotes, called }) => heterozygotes[row] / called[row]),
      })),
    ),
    id: 'qc-sex',
    title: 'Heterozygosity of each screened SNP in the two sexes',
    caption:
      'Autosomal SNPs lie along the diagonal. Those on an X lie along the bottom, and those on a Z along the left.',
    axisLabels: ['Share of females heterozygous', 'Share of males heterozygous'],
  };
}

function replicates({ replicates: pairs, diagnosis: { samples } }: Quality): BarsView | undefined {
  const compared = pairs.filter(({ snps }) => snps > 0).sort((a, b) => b.genotypeError - a.genotypeError);
  if (!compared.some(({ genotypeError }) => genotypeError > 0)) return undefined;
  return {
    kind: 'bars',
    id: 'qc-replicates',
    title: 'Calls that differ between replicates',
    caption:
      'A heterozygote against a homozygote is mostly a missed allele. Many opposite homozygotes mean two individuals.',
    xLabel: 'Pairs of samples',
    yLabel: 'Share of calls',
    parts: ['One allele differs', 'Opposite homozygotes'],
    bars: compared.slice(0, MOST_BARS).map(({ first, second, genotypeError, opposite }) => ({
      name: `${samples[first].name} and ${samples[second].name}`,
      values: short([genotypeError - opposite, opposite]),
    })),
  };
}

/** Those whose finding is a warning come first and are printed; without any, the heterozygosity of the samples is. */
export function qualityFigures(quality: Quality, warned: readonly string[]): Figure[] {
  const { relatives } = quality.diagnosis;
  const kinship = relatives && kinshipFigure(relatives);
  const figures: [Figure | undefined, string[]][] = [
    [heterozygosity(quality), ['mixed-sample', 'inbred']],
    [missingness(quality), ['missing-calls']],
    [sampleDepth(quality), ['low-depth']],
    [snpDepth(quality), []],
    [paralogs(quality), ['paralogs']],
    [sexes(quality), ['sex-linked', 'sex-chromosomes']],
    [kinship && { ...kinship, id: 'qc-kinship' }, ['relatives']],
    [replicates(quality), ['genotype-errors', 'replicates']],
  ];
  const drawn = figures.flatMap(([figure, codes]) => {
    if (!figure || (figure.kind === 'scatter' && figure.points.length === 0)) return [];
    return { figure, isWarned: codes.some((code) => warned.includes(code)) };
  });
  return drawn
    .sort((a, b) => +b.isWarned - +a.isWarned)
    .map(({ figure, isWarned }, at) => (isWarned || at === 0 ? figure : { ...figure, secondary: true }));
}
