import type { RowRange, Triangle } from '../../core/matrices/triangle.ts';
import { defineTask } from '../../jobs/task.ts';
import { squaredProduct } from './principal-coordinates.ts';

export default defineTask({
  name: 'squared-product',
  quick: true,
  prepare:
    ({ distances, vector }: { distances: Triangle; vector: Float64Array }) =>
    (range: RowRange): Float64Array =>
      squaredProduct(distances, vector, range),
});
