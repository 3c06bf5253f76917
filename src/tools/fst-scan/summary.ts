import type { Series } from '../../figures/model.ts';
import type { ScannedWindow } from './scan.ts';

const HIGHEST_LISTED = 10;
const MOST_POINTS = 8000;

/** The highest value among some consecutive windows of a chromosome. */
interface Peak {
  chrom: string;
  middle: number;
  fst: number;
  windows: number;
}

/** A pair's values along the genome. When it grows too long, neighbours merge into their higher one, so peaks stay. */
class Track {
  private peaks: Peak[] = [];
  private windowsPerPeak = 1;

  add({ chrom, from, to, fst }: ScannedWindow): void {
    this.push({ chrom, middle: Math.round((from + to) / 2), fst, windows: 1 });
    // Scaffolds never merge, so the limit rises with each thinning, which keeps the cost linear.
    if (this.peaks.length <= MOST_POINTS + this.windowsPerPeak * 16) return;
    this.windowsPerPeak *= 2;
    for (const peak of this.peaks.splice(0)) this.push(peak);
  }

  get isThinned(): boolean {
    return this.windowsPerPeak > 1;
  }

  series(): Series[] {
    const chromosomes: Series[] = [];
    for (const { chrom, middle, fst } of this.peaks) {
      if (chromosomes.at(-1)?.name !== chrom) chromosomes.push({ name: chrom, points: [] });
      chromosomes[chromosomes.length - 1].points.push([middle, Number(fst.toPrecision(4))]);
    }
    return chromosomes;
  }

  private push(peak: Peak): void {
    const last = this.peaks.at(-1);
    if (last?.chrom !== peak.chrom || last.windows + peak.windows > this.windowsPerPeak) this.peaks.push(peak);
    else
      this.peaks[this.peaks.length - 1] = {
        ...(peak.fst > last.fst ? peak : last),
        windows: last.windows + peak.windows,
      };
  }
}

/** What is shown of a scan, in memory that does not grow with the genome. */
export class ScanSummary {
  windowCount = 0;
  readonly highest: ScannedWindow[] = [];
  /** For the first pairs. */
  readonly tracks: Track[];

  constructor(pairsDrawn: number) {
    this.tracks = Array.from({ length: pairsDrawn }, () => new Track());
  }

  add(window: ScannedWindow): void {
    if (window.pair === 0) this.windowCount++;
    if (Number.isNaN(window.fst)) return;
    this.tracks[window.pair]?.add(window);
    const { highest } = this;
    if (highest.length === HIGHEST_LISTED && window.fst <= highest[HIGHEST_LISTED - 1].fst) return;
    highest.push(window);
    highest.sort((a, b) => b.fst - a.fst).splice(HIGHEST_LISTED);
  }
}
