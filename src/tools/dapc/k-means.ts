/** K-means on all principal components, from the products of the samples' centred genotypes, by Hartigan's moves. */
import { least, range, sum } from 'd3-array';
import { addMultiple } from '../../core/linalg/vectors.ts';
import { drawDistinct, type Random } from '../../core/resampling/random.ts';

export interface Clustering {
  k: number;
  /** Clusters are numbered in the order of their first samples. */
  ofSample: Int32Array;
  bic: number;
}

/** One start, from k samples as the centres. */
export function kMeans(products: readonly Float64Array[], k: number, random: Random): Clustering {
  const count = products.length;
  const seeds = [...drawDistinct(random, count, k)];
  const ofSample = Int32Array.from(products, (row, sample) =>
    seeds.indexOf(
      seeds.includes(sample) ? sample : (least(seeds, (seed) => products[seed][seed] - 2 * row[seed]) as number),
    ),
  );
  // For each cluster: its size, each sample's product with the sum of its members, and that sum's with itself.
  const [sizes, squares] = [new Float64Array(k), new Float64Array(k)];
  const sums = range(k).map(() => new Float64Array(count));
  const change = (sample: number, cluster: number, sign: number): void => {
    squares[cluster] += 2 * sign * sums[cluster][sample] + products[sample][sample];
    sizes[cluster] += sign;
    addMultiple(sums[cluster], sign, products[sample]);
  };
  const toCentre = (sample: number, cluster: number): number =>
    products[sample][sample] - (2 * sums[cluster][sample]) / sizes[cluster] + squares[cluster] / sizes[cluster] ** 2;
  for (const [sample, cluster] of ofSample.entries()) change(sample, cluster, 1);

  const total = sum(products, (row, sample) => row[sample]);
  const negligible = 1e-10 * total;
  for (let hasMoved = true; hasMoved; ) {
    hasMoved = false;
    for (let sample = 0; sample < count; sample++) {
      const own = ofSample[sample];
      if (sizes[own] === 1) continue;
      let lowest = (toCentre(sample, own) * sizes[own]) / (sizes[own] - 1) - negligible;
      for (let cluster = 0; cluster < k; cluster++) {
        const cost = (toCentre(sample, cluster) * sizes[cluster]) / (sizes[cluster] + 1);
        if (cluster !== own && cost < lowest) [ofSample[sample], lowest] = [cluster, cost];
      }
      if (ofSample[sample] === own) continue;
      change(sample, own, -1);
      change(sample, ofSample[sample], 1);
      hasMoved = true;
    }
  }
  const within = Math.max(negligible, total - sum(squares, (square, cluster) => square / sizes[cluster]));
  const order = [...new Set(ofSample)];
  const bic = count * Math.log(within / count) + k * Math.log(count);
  return { k, ofSample: ofSample.map((cluster) => order.indexOf(cluster)), bic };
}
