import { mean } from 'd3-array';
import { addMultiple, dot } from '../../core/linalg/vectors.ts';
import { shuffled } from '../../core/resampling/permutation.ts';
import { definePermutations } from '../../jobs/permutations.ts';

/** Every vector has an entry for each place. */
export interface PlaceSetup {
  /** The sums of YYᵀ over the samples of each two places: the lower triangle by rows, with half of the diagonal. */
  products: Float32Array;
  sizes: Float64Array;
  /** The places' sums of each unit vector that is taken out first: the mean, and any covariates. */
  given: Float64Array[];
  variables: Float64Array[];
  groups: number[][];
}

function quadraticForm(products: Float32Array, vector: Float64Array): number {
  let total = 0;
  for (let row = 0, start = 0; row < vector.length; start += ++row) {
    let sum = 0;
    for (let at = 0; at <= row; at++) sum += products[start + at] * vector[at];
    total += sum * vector[row];
  }
  return 2 * total;
}

/** The variance that the variables explain. The total is fixed, so it ranks the permutations as F does. */
function explained({ products, sizes, given }: PlaceSetup, variables: readonly Float64Array[]): number {
  const inner = (one: Float64Array, other: Float64Array): number => {
    let total = 0;
    for (let place = 0; place < sizes.length; place++) total += sizes[place] * one[place] * other[place];
    return given.reduce((rest, sums) => rest - dot(sums, one) * dot(sums, other), total);
  };
  const basis: Float64Array[] = [];
  for (const variable of variables) {
    const vector = variable.slice();
    for (const unit of basis) addMultiple(vector, -inner(vector, unit), unit);
    const length = Math.sqrt(inner(vector, vector));
    if (length > 1e-6) basis.push(vector.map((entry) => entry / length));
  }
  return basis.reduce((total, unit) => total + quadraticForm(products, unit), 0);
}

/** Populations exchange their means, and the places of a population their departures from its mean. */
export default definePermutations('place-permutations', (setup: PlaceSetup) => {
  const { variables, groups } = setup;
  const means = variables.map((values) => groups.map((places) => mean(places, (place) => values[place]) as number));
  const observed = explained(setup, variables);
  return {
    // Products of single precision must not part arrangements that are the same.
    observed: [1 - 1e-6],
    permuted(random) {
      const permuted = variables.map(({ length }) => new Float64Array(length));
      shuffled(random, [...groups.keys()]).forEach((other, group) => {
        shuffled(random, groups[group]).forEach((from, at) => {
          for (const [variable, values] of permuted.entries())
            values[groups[group][at]] = variables[variable][from] - means[variable][group] + means[variable][other];
        });
      });
      return [explained(setup, permuted) / observed];
    },
  };
});
