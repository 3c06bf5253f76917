/** The three plots by which a test of every SNP is read and judged. */
import { range, sum } from 'd3-array';
import { chromosomeKey, compareChromosomes } from '../../core/genome/chromosomes.ts';
import type { Span } from '../../core/genome/spans.ts';
import { sortedNumbers } from '../../core/resampling/permutation.ts';
import type { GenomeView, HistogramView, ScatterView, Series } from '../../figures/model.ts';
import { namedChromosomes } from '../windows/track.ts';
import type { SnpTest } from './significance.ts';
import { type TestedSnps, testedBlocks } from './tested-snps.ts';

/** Of the SNPs in one cell of this grid one is drawn, so that a figure's size does not grow with their number. */
const GRID = { columns: 450, rows: 90 };
const QQ_STEP = 0.02;
const P_BINS = 20;
const POOLED = 'other';

type Titles = Pick<GenomeView, 'id' | 'title' | 'secondary'>;

const heightOf = (p: number): number => Number((0 - Math.log10(Math.max(p, 1e-300))).toPrecision(4));

function spansOf({ blocks }: TestedSnps): Span[] {
  const spans = new Map<string, Span>();
  for (const { chromosomes, positions } of blocks) {
    for (const { chrom, first, end } of chromosomes) {
      const span = spans.get(chromosomeKey(chrom)) ?? { chrom, snpCount: 0, from: Number.POSITIVE_INFINITY, to: 0 };
      for (let row = first; row < end; row++) {
        if (positions[row] === 0) continue;
        span.snpCount++;
        span.from = Math.min(span.from, positions[row]);
        span.to = Math.max(span.to, positions[row]);
      }
      if (span.snpCount > 0) spans.set(chromosomeKey(chrom), span);
    }
  }
  return [...spans.values()];
}

/** Where most SNPs lie on short scaffolds or have no position, they are drawn in their order. */
export function manhattanPlot(
  titles: Titles,
  tested: TestedSnps,
  { p, q }: SnpTest,
  { fdr, isMarked, marks }: { fdr: number; isMarked(snp: number): boolean; marks: string },
): GenomeView {
  const spans = spansOf(tested);
  const keys = namedChromosomes(spans);
  const long = spans.filter(({ chrom }) => keys.has(chromosomeKey(chrom)));
  const placed = sum(long, ({ snpCount }) => snpCount);
  const named = placed > tested.isTested.length / 2 ? long.sort((a, b) => compareChromosomes(a.chrom, b.chrom)) : [];
  const spacing = named.length > 0 ? sum(named, ({ from, to }) => to - from + 1) / placed : 1;
  const seriesOf = (name: string): Series & { cells: Set<number> } => ({ name, points: [], cells: new Set() });
  const [own, pooled] = [new Map(named.map(({ chrom }) => [chromosomeKey(chrom), seriesOf(chrom)])), seriesOf(POOLED)];

  let [least, limit] = [0.1, -1];
  for (let snp = 0; snp < p.length; snp++) {
    if (p[snp] < least) least = p[snp];
    if (q[snp] < fdr && p[snp] > limit) limit = p[snp];
  }
  const [cellWidth, cellHeight] = [(spacing * tested.isTested.length) / GRID.columns, heightOf(least) / GRID.rows];
  const marked: NonNullable<GenomeView['marked']> = [];
  let pooledCount = 0;
  for (const { snps, first } of testedBlocks(tested)) {
    for (const { chrom, first: from, end } of snps.chromosomes) {
      const onChromosome = own.get(chromosomeKey(chrom)) ?? pooled;
      for (let row = from; row < end; row++) {
        const series = snps.positions[row] > 0 ? onChromosome : pooled;
        const x = series === pooled ? Math.round(++pooledCount * spacing) : snps.positions[row];
        const [value, isRed] = [p[first + row], isMarked(first + row)];
        const level = Math.min(GRID.rows, Math.floor(-Math.log10(value) / cellHeight));
        const cell = 2 * (Math.floor(x / cellWidth) * (GRID.rows + 1) + level) + Number(isRed);
        if (Number.isNaN(value) || series.cells.has(cell)) continue;
        series.cells.add(cell);
        series.points.push([x, heightOf(value)]);
        if (isRed) marked.push([series.name, x, heightOf(value)]);
      }
    }
  }
  const drawn = [...own.values(), pooled].filter(({ points }) => points.length > 0);
  const notes = [
    'Each dot is a SNP.',
    limit >= 0
      ? `From the dashed line up, the false discovery rate is below ${fdr}.`
      : `None has a false discovery rate below ${fdr}.`,
    limit >= 0 && (marked.length > 0 ? `Those that ${marks} are marked.` : `There are none that ${marks}.`),
    named.length > 0 &&
      pooledCount > 0 &&
      `Short scaffolds and unplaced SNPs are drawn in their order, as "${POOLED}".`,
  ];
  return {
    kind: 'genome',
    ...titles,
    caption: notes.filter(Boolean).join(' '),
    yLabel: '−log10 p',
    ...(named.length === 0 && { xLabel: 'SNPs, in their order' }),
    ...(limit >= 0 && { threshold: heightOf(limit) }),
    marked,
    chromosomes: drawn.map(({ name, points }) => ({ name, points })),
  };
}

/** The points of one test in a QQ plot. Those that would cover each other are left out. */
export function quantilePoints(name: string, p: Float64Array): ScatterView['points'] {
  const sorted = sortedNumbers(p);
  const count = sorted.length;
  const points: ScatterView['points'] = [];
  for (let rank = 1; rank <= count; rank = Math.ceil(rank * 10 ** QQ_STEP)) {
    const coordinates = [heightOf((rank - 0.5) / count), heightOf(sorted[rank - 1])];
    points.push({ name: `Rank ${rank}`, group: name, coordinates });
  }
  return points;
}

export function quantilePlot(id: string, points: ScatterView['points']): ScatterView {
  return {
    kind: 'scatter',
    id,
    title: 'QQ plot of the p-values',
    caption:
      'Neutral SNPs follow the line. A few that leave it at the far end are candidates; a curve that leaves it early means that the test does not fit the data.',
    secondary: true,
    axisLabels: ['Expected −log10 p', 'Observed −log10 p'],
    ofPairs: true,
    fit: { slope: 1, intercept: 0 },
    points,
  };
}

export function pValueHistogram(id: string, name: string, p: Float64Array): HistogramView {
  const counts = new Array<number>(P_BINS).fill(0);
  for (let snp = 0; snp < p.length; snp++) if (p[snp] >= 0) counts[Math.min(P_BINS - 1, Math.floor(p[snp] * P_BINS))]++;
  return {
    kind: 'histogram',
    id,
    title: `p-values of ${name}`,
    caption:
      'The bars should be level, but for a peak at the left. A U or a hump means that the test does not fit the data.',
    secondary: true,
    xLabel: 'p-value',
    yLabel: 'SNPs',
    edges: range(P_BINS + 1).map((bin) => bin / P_BINS),
    counts,
  };
}
