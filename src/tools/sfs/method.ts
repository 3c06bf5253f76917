/** Folded site frequency spectra, projected to a common number of alleles (Marth et al. 2004), as dadi makes them. */
import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
import { chanceOfBoth, chanceOfCopies } from '../../core/resampling/hypergeometric.ts';

/** For each number of called alleles, how many sites have each count of the rarer allele. */
export type SiteCounts = Map<number, Map<number, number>>;

/** Too small to show in any sum. */
const NEGLIGIBLE = 1e-18;

function addSites(sites: SiteCounts, alleles: number, minor: number, count: number): void {
  const byMinor = sites.get(alleles) ?? new Map<number, number>();
  if (byMinor.size === 0) sites.set(alleles, byMinor);
  byMinor.set(minor, (byMinor.get(minor) ?? 0) + count);
}

export function countSites({ alleles, copies2, snpCount }: AlleleCounts): SiteCounts {
  const sites: SiteCounts = new Map();
  for (let snp = 0; snp < snpCount; snp++)
    addSites(sites, alleles[snp], Math.min(copies2[snp], alleles[snp] - copies2[snp]), 1);
  return sites;
}

export function addSiteCounts(total: SiteCounts, part: SiteCounts): void {
  for (const [alleles, byMinor] of part) for (const [minor, count] of byMinor) addSites(total, alleles, minor, count);
}

export type SiteClass = [alleles: number, minor: number, sites: number];

/** In one order whatever that of the counting, so that sums over them round alike. */
export function classesOf(sites: SiteCounts): SiteClass[] {
  return [...sites]
    .flatMap(([alleles, byMinor]) => [...byMinor].map(([minor, count]): SiteClass => [alleles, minor, count]))
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

/**
 * The size that keeps most segregating sites, and of equals the largest; 0 where no site has two alleles. A larger
 * draw loses only the sites that have too few, so the best size is one that some site has.
 */
export function bestProjection(classes: readonly SiteClass[]): number {
  let varying = classes.filter(([, minor]) => minor > 0);
  let best = { size: 0, segregating: 0 };
  for (const size of new Set(classes.map(([alleles]) => alleles).filter((alleles) => alleles > 1))) {
    varying = varying.filter(([alleles]) => alleles >= size);
    if (varying.reduce((total, [, , sites]) => total + sites, 0) < best.segregating - 1e-6) break;
    const segregating = varying.reduce((total, [n, k, sites]) => total + sites * chanceOfBoth(n, k, size), 0);
    if (segregating >= best.segregating - 1e-6) best = { size, segregating };
  }
  return best.size;
}

/** Writes the chance of each count in a draw of `into.length - 1`, and returns the counts that it wrote. */
export function project(alleles: number, copies: number, into: Float64Array): { first: number; end: number } {
  const size = into.length - 1;
  const mode = Math.floor(((size + 1) * (copies + 1)) / (alleles + 2));
  /** The chance of `count + 1` over that of `count`. */
  const rise = (count: number): number =>
    ((copies - count) * (size - count)) / ((count + 1) * (alleles - copies - size + count + 1));
  let [first, last] = [mode, mode];
  into[mode] = chanceOfCopies(alleles, copies, size, mode);
  for (; last < Math.min(copies, size) && into[last] > NEGLIGIBLE; last++) into[last + 1] = into[last] * rise(last);
  for (; first > Math.max(0, size - alleles + copies) && into[first] > NEGLIGIBLE; first--)
    into[first - 1] = into[first] / rise(first - 1);
  return { first, end: last + 1 };
}

/** Unfolded, over the sites that have at least `size` alleles. */
export function projectedSpectrum(classes: readonly SiteClass[], size: number): Float64Array {
  const [spectrum, chances] = [new Float64Array(size + 1), new Float64Array(size + 1)];
  for (const [alleles, minor, sites] of classes) {
    if (alleles < size) continue;
    const { first, end } = project(alleles, minor, chances);
    for (let count = first; count < end; count++) spectrum[count] += sites * chances[count];
  }
  return spectrum;
}

/** Unfolded, with the first population's count as the row. */
export function jointSpectrum([one, other]: readonly AlleleCounts[], sizes: readonly number[]): Float64Array {
  const [rows, columns] = sizes.map((size) => new Float64Array(size + 1));
  const spectrum = new Float64Array(rows.length * columns.length);
  for (let snp = 0; snp < one.snpCount; snp++) {
    if (one.alleles[snp] < sizes[0] || other.alleles[snp] < sizes[1]) continue;
    const down = project(one.alleles[snp], one.copies2[snp], rows);
    const across = project(other.alleles[snp], other.copies2[snp], columns);
    for (let row = down.first; row < down.end; row++) {
      for (let column = across.first; column < across.end; column++)
        spectrum[row * columns.length + column] += rows[row] * columns[column];
    }
  }
  return spectrum;
}

/** Of one population or two. A cell beyond the fold is NaN. */
export interface Spectrum {
  sizes: number[];
  cells: Float64Array;
}

/** Adds each cell to its mirror, and keeps those with at most half of all alleles. At just half, the two share alike. */
export function folded(cells: Float64Array, sizes: number[]): Spectrum {
  const width = sizes[sizes.length - 1] + 1;
  const half = (sizes[0] + (sizes[1] ?? 0)) / 2;
  const fold = (value: number, cell: number): number => {
    const copies = Math.floor(cell / width) + (cell % width);
    return copies > half ? Number.NaN : (value + cells[cells.length - 1 - cell]) / (copies === half ? 2 : 1);
  };
  return { sizes, cells: cells.map(fold) };
}
