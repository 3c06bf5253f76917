import { pairCount, type RowRange, type Triangle } from '../../core/matrices/triangle.ts';
import { defineTask } from '../../jobs/task.ts';

/** What some rows of the triangle, and their mirror image, add to D² times the vector. It has `end` entries. */
export function squaredProduct(distances: Triangle, vector: Float64Array, { first, end }: RowRange): Float64Array {
  const product = new Float64Array(end);
  for (let row = first; row < end; row++) {
    const cells = distances.subarray(pairCount(row), pairCount(row + 1));
    const own = vector[row];
    let sum = 0;
    for (let column = 0; column < row; column++) {
      const squared = cells[column] * cells[column];
      sum += squared * vector[column];
      product[column] += squared * own;
    }
    product[row] += sum;
  }
  return product;
}

export default defineTask({
  name: 'squared-product',
  quick: true,
  prepare: (given: { distances: Triangle; vector: Float64Array }) => (range: RowRange) =>
    squaredProduct(given.distances, given.vector, range),
});
