/**
 * Principal components of standardised genotypes (Patterson, Price and Reich 2006). With X the samples' standardised
 * calls at L SNPs, the coordinates are the unit eigenvectors v of C = XᵀX / L, and the loadings are u = Xv / √(Lλ).
 */

/** Entries closer than this are equal but for rounding, and the first of them decides the sign. */
const TIE = 1e-6;

/** An eigenvector has no sign of its own, so it is made to point to its farthest sample. */
export function oriented(vector: Float64Array): Float64Array {
  const farthest = vector.reduce((far, entry) => (Math.abs(entry) > Math.abs(far) + TIE ? entry : far), 0);
  return farthest < 0 ? vector.map((entry) => 0 - entry) : vector;
}

/** The trace of C, from each SNP's Σ (g - 2p)². */
export function totalVariance(squares: Float64Array, frequencies: Float64Array): number {
  const sum = squares.reduce(
    (total, square, snp) => total + square / (2 * frequencies[snp] * (1 - frequencies[snp])),
    0,
  );
  return sum / squares.length;
}
