/** From a statistic for each SNP to p- and q-values, by genomic control (Devlin and Roeder 1999). */
import { dataError } from '../../core/errors.ts';
import { chiSquareAbove, chiSquareQuantile } from '../../core/resampling/distributions.ts';
import { qValues } from '../../core/resampling/permutation.ts';

/** Each has an entry for each SNP, which is NaN where it was not tested. */
export interface SnpTest {
  statistics: Float64Array;
  p: Float64Array;
  q: Float64Array;
}

/** Up to `most` of the numbers below `count`. */
export function evenlySpaced(count: number, most: number): Uint32Array {
  const taken = Math.min(count, most);
  return new Uint32Array(taken).map((_, at) => Math.floor((at * count) / taken));
}

/** Reorders the values. The robust fit takes hundreds of medians, and d3's, which copies and compares by a function, is too slow. */
export function medianInPlace(values: Float64Array): number {
  const middle = values.length >> 1;
  let from = 0;
  let end = values.length;
  while (end - from > 1) {
    const pivot = values[(from + end) >> 1];
    // Without a branch on the comparison, which could not be predicted.
    let border = from;
    for (let at = from; at < end; at++) {
      const value = values[at];
      values[at] = values[border];
      values[border] = value;
      border += +(value < pivot);
    }
    if (border > middle) end = border;
    else if (border > from) from = border;
    else {
      // The pivot is the least, and its copies are set aside.
      for (let at = from; at < end; at++) {
        const value = values[at];
        values[at] = values[border];
        values[border] = value;
        border += +!(value > pivot);
      }
      if (border > middle) break;
      from = border;
    }
  }
  if (values.length % 2 === 1) return values[middle];
  let below = values[0];
  for (let at = 1; at < middle; at++) if (values[at] > below) below = values[at];
  return (below + values[middle]) / 2;
}

function inflationOf(squares: Float64Array, freedom: number): number {
  return medianInPlace(squares.slice()) / chiSquareQuantile(0.5, freedom);
}

/** The squares, divided by their inflation λ, are held against χ². */
export function calibrated(squares: Float64Array, freedom: number): SnpTest & { inflation: number } {
  const inflation = inflationOf(squares, freedom);
  if (!(inflation > 1e-12 && Number.isFinite(inflation)))
    throw dataError('most SNPs have the same pattern, so there is no usual spread from which some could stand out.');
  const p = squares.map((square) => chiSquareAbove(square / inflation, freedom));
  return { statistics: squares, p, q: qValues(p), inflation };
}

export function countFlagged({ q }: Pick<SnpTest, 'q'>, fdr: number): number {
  return q.reduce((count, value) => count + Number(value < fdr), 0);
}

/** What `countFlagged` would give of `calibrated`, from the tail alone. */
export function countInTail(squares: Float64Array, freedom: number, fdr: number): number {
  const inflation = inflationOf(squares, freedom);
  const least = inflation * chiSquareQuantile(1 - fdr, freedom);
  const tail = squares.filter((square) => square > least).map((square) => chiSquareAbove(square / inflation, freedom));
  return tail.sort().findLastIndex((p, rank) => (p * squares.length) / (rank + 1) < fdr) + 1;
}
