import type { DistanceMatrix, RowRange } from '../../core/matrices/triangle.ts';
import { type MatrixFormat, matrixRows } from '../../core/matrices/write.ts';
import { defineTask } from '../../jobs/task.ts';

export default defineTask({
  name: 'matrix-text',
  quick: true,
  prepare:
    ({ format, matrix }: { format: MatrixFormat; matrix: DistanceMatrix }) =>
    (range: RowRange): Uint8Array =>
      matrixRows(format, matrix, range),
});
