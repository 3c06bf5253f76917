/**
 * The admixture model (Pritchard, Stephens and Donnelly 2000), fitted by block relaxation with quasi-Newton acceleration
 * (Alexander, Novembre and Lange 2009). The sweep itself is in the kernel.
 */
import { LuDecomposition, Matrix } from 'ml-matrix';
import { addMultiple, dot } from '../../core/linalg/vectors.ts';
import { BOUND } from './layout.as.ts';

/** How many earlier moves the acceleration learns from. */
const SECANTS = 3;

export function clipFrequencies(frequencies: Float64Array): void {
  for (let at = 0; at < frequencies.length; at++)
    frequencies[at] = Math.min(1 - BOUND, Math.max(BOUND, frequencies[at]));
}

/** Moves each sample's shares to the nearest that sum to 1 and keep the bound (Michelot 1986). */
export function projectShares(shares: Float64Array, clusters: number): void {
  for (let first = 0; first < shares.length; first += clusters) {
    const own = shares.subarray(first, first + clusters);
    let shift = Number.NEGATIVE_INFINITY;
    for (let before = clusters + 1; ; ) {
      let [sum, above] = [0, 0];
      for (const share of own) if (share - shift > BOUND) [sum, above] = [sum + share, above + 1];
      if (above >= before || above === 0) break;
      [shift, before] = [(sum + (clusters - above) * BOUND - 1) / above, above];
    }
    for (let cluster = 0; cluster < clusters; cluster++) own[cluster] = Math.max(BOUND, own[cluster] - shift);
  }
}

/** Guesses where repeated sweeps F would end, from how the last few pairs of them moved. */
export class Accelerator {
  private readonly secants: { u: Float64Array; v: Float64Array }[] = [];

  /** With a = F(x) and c = F(a), gives a + V·(Uᵀ(U − V))⁻¹·Uᵀ(a − x), or nothing where that does not exist. */
  extrapolate(x: Float64Array, a: Float64Array, c: Float64Array): Float64Array | undefined {
    const { secants } = this;
    const empty = (): Float64Array => new Float64Array(x.length);
    const latest = (secants.length === SECANTS && secants.shift()) || { u: empty(), v: empty() };
    for (let at = 0; at < x.length; at++) {
      latest.u[at] = a[at] - x[at];
      latest.v[at] = c[at] - a[at];
    }
    secants.push(latest);

    const system = new LuDecomposition(secants.map((row) => secants.map(({ u, v }) => dot(row.u, u) - dot(row.u, v))));
    if (system.isSingular()) return undefined;
    const weights = system.solve(Matrix.columnVector(secants.map(({ u }) => dot(u, latest.u)))).getColumn(0);
    if (!weights.every((weight) => Math.abs(weight) < 1e6)) return undefined;
    const guess = a.slice();
    for (const [index, { v }] of secants.entries()) addMultiple(guess, weights[index], v);
    return guess;
  }
}

/**
 * The sum over hidden calls of g·ln(g/2h) + (2 − g)·ln((2 − g)/(2 − 2h)): how far their log-likelihood falls short of
 * the best possible, which is 0 but for a heterozygote's 2·ln(1/2).
 */
export function devianceOf(logLikelihood: number, heterozygotes: number): number {
  return -logLikelihood - 2 * Math.LN2 * heterozygotes;
}
