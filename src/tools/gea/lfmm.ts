/**
 * The latent factor mixed model LFMM 2 (Caye et al. 2019), for one variable x of length 1, in the limit of a small ridge
 * penalty. With v the leading eigenvectors of YYᵀ once x is taken out of Y, the factors are u = v + gx, where
 * g = xᵀYYᵀv / λ. A SNP's slope on x, beside the factors, is then xᵀy − Σ g vᵀy, with the variance σ²(1 + Σg²).
 */
import { sum } from 'd3-array';
import { dot } from '../../core/linalg/vectors.ts';
import type { Job } from '../../jobs/job.ts';
import { findScores, timesCovariance } from '../../steps/components/components.ts';
import { calibrated, type SnpTest } from '../../steps/selection/significance.ts';
import { findAxes, type TestedSnps } from '../../steps/selection/tested-snps.ts';

/** Its statistics are t, for allele 2. `explained` is the share of the variable that the factors explain. */
export type LfmmTest = SnpTest & { inflation: number; explained: number };

/** Of a SNP's sum of squares. What is left below this is rounding error. */
const LEAST_RESIDUAL = 1e-6;

export async function testByLfmm(job: Job, tested: TestedSnps, x: Float64Array, count: number): Promise<LfmmTest> {
  const genotypes = { ...tested.genotypes, scaled: false };
  const factors = await findAxes(job, genotypes, count, [new Float64Array(x.length).fill(x.length ** -0.5), x]);
  const [product] = await timesCovariance(job, genotypes, [x]);
  const along = factors.map(({ value, vector }) => dot(product, vector) / value);
  const variance = 1 + sum(along, (g) => g * g);
  const scores = await findScores(job, genotypes, [x, ...factors.map(({ vector }) => vector)], 'Regressing the SNPs');
  const [stride, freedom] = [factors.length + 1, x.length - factors.length - 2];
  const ts = genotypes.squares.map((total, snp) => {
    let slope = scores[snp * stride];
    let residual = total - slope ** 2;
    for (let at = 1; at < stride; at++) {
      slope -= along[at - 1] * scores[snp * stride + at];
      residual -= scores[snp * stride + at] ** 2;
    }
    return slope / Math.sqrt((variance * Math.max(residual, LEAST_RESIDUAL * total)) / freedom);
  });
  return {
    ...calibrated(
      ts.map((t) => t * t),
      1,
    ),
    statistics: ts,
    explained: 1 - 1 / variance,
  };
}
