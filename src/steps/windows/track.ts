/** Values along the genome for a figure, whose size grows neither with the windows nor with the scaffolds. */
import { sum } from 'd3-array';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import type { Span } from '../../core/genome/spans.ts';
import type { Window } from '../../core/genome/windows.ts';
import type { GenomeView } from '../../figures/model.ts';

const MOST_POINTS = 4000;
const MOST_CHROMOSOMES = 100;
const POOLED = 'scaffolds';

/** Some consecutive windows of one series. */
interface Point {
  middle: number;
  value: number;
  windows: number;
}

/** The keys of the chromosomes that are drawn under their own name: all, or of very many the long ones. */
export function namedChromosomes(spans: readonly Span[]): Set<string> {
  const least = spans.length > MOST_CHROMOSOMES ? sum(spans, ({ to }) => to) / (2 * MOST_CHROMOSOMES) : 0;
  return new Set(spans.filter(({ to }) => to >= least).map(({ chrom }) => chromosomeKey(chrom)));
}

export class Track {
  private readonly named: ReadonlySet<string>;
  private readonly keeps: 'highest' | 'mean';
  private readonly chromosomes = new Map<string, { name: string; points: Point[] }>();
  /** The other chromosomes, end to end. */
  private readonly pooled: Point[] = [];
  private current = { chrom: '', points: this.pooled, offset: 0 };
  private pooledLength = 0;
  private pointCount = 0;
  private windowsPerPoint = 1;

  /** When the track grows too long, neighbours merge: into the `highest`, so that peaks stay, or into their `mean`. */
  constructor(named: ReadonlySet<string>, keeps: 'highest' | 'mean') {
    this.named = named;
    this.keeps = keeps;
  }

  /** Takes windows in genome order. */
  add({ chrom, from, to }: Window, value: number): void {
    if (!Number.isFinite(value)) return;
    if (chrom !== this.current.chrom) this.enter(chrom);
    const { points, offset } = this.current;
    if (points === this.pooled) this.pooledLength = offset + to;
    this.push(points, { middle: offset + Math.round((from + to) / 2), value, windows: 1 });
    if (this.pointCount <= MOST_POINTS) return;
    this.windowsPerPoint *= 2;
    this.pointCount = 0;
    for (const each of [...this.chromosomes.values(), { points: this.pooled }]) {
      for (const point of each.points.splice(0)) this.push(each.points, point);
    }
  }

  /** Undefined where no window has a value. */
  view(titles: Pick<GenomeView, 'id' | 'title' | 'yLabel' | 'secondary'>): GenomeView | undefined {
    const series = [...this.chromosomes.values(), { name: POOLED, points: this.pooled }];
    const captions = [
      ...(this.windowsPerPoint > 1 ? [`Of neighbouring windows, the ${this.keeps} is drawn.`] : []),
      ...(this.pooled.length > 0 ? ['Short scaffolds are drawn end to end.'] : []),
    ];
    const chromosomes = series
      .filter(({ points }) => points.length > 0)
      .map(({ name, points }) => ({
        name,
        points: points.map(({ middle, value }): [number, number] => [Math.round(middle), Number(value.toPrecision(4))]),
      }));
    return chromosomes.length > 0
      ? { kind: 'genome', ...titles, caption: captions.join(' ') || undefined, chromosomes }
      : undefined;
  }

  private enter(chrom: string): void {
    const key = chromosomeKey(chrom);
    if (this.named.has(key) && !this.chromosomes.has(key)) this.chromosomes.set(key, { name: chrom, points: [] });
    const points = this.chromosomes.get(key)?.points;
    this.current = { chrom, points: points ?? this.pooled, offset: points ? 0 : this.pooledLength };
  }

  private push(points: Point[], point: Point): void {
    const last = points.at(-1);
    if (!last || last.windows + point.windows > this.windowsPerPoint) {
      points.push(point);
      this.pointCount++;
      return;
    }
    last.windows += point.windows;
    const share = this.keeps === 'mean' ? point.windows / last.windows : Number(point.value > last.value);
    last.middle += share * (point.middle - last.middle);
    last.value += share * (point.value - last.value);
  }
}
