import { range } from 'd3-array';
import { randomLcg } from 'd3-random';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { allEigenpairs } from '../../../src/core/linalg/symmetric.ts';
import { dot } from '../../../src/core/linalg/vectors.ts';

const tall = Matrix.rand(30, 12, { random: randomLcg(1) });

test.each([
  ['one number', [[3]]],
  ['zeros', Matrix.zeros(3, 3).to2DArray()],
  ['equal eigenvalues', Matrix.eye(5).add(1).to2DArray()],
  ['a low rank', tall.mmul(tall.transpose()).to2DArray()],
])('finds orthonormal eigenvectors and the eigenvalues of ml-matrix, for %s', async (_, rows) => {
  const pairs = await allEigenpairs(rows.map((row) => Float64Array.from(row)));
  const expected = new EigenvalueDecomposition(rows, { assumeSymmetric: true }).realEigenvalues.reverse();
  expect(pairs.map(({ value }) => value)).toEqual(expected.map((value) => expect.closeTo(value, 10)));
  for (const [index, { value, vector }] of pairs.entries()) {
    for (const at of range(rows.length)) {
      expect(dot(rows[at], vector)).toBeCloseTo(value * vector[at], 10);
      expect(dot(vector, pairs[at].vector)).toBeCloseTo(Number(at === index), 10);
    }
  }
});
