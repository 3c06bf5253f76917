import { randomLcg } from 'd3-random';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { principalAxes } from '../../../src/tools/ind-dist/principal-coordinates.ts';
import { squaredProduct } from '../../../src/tools/ind-dist/squared-product.task.ts';
import { triangleOf } from '../../support/trees.ts';

function axesOf(size, distance, count) {
  const distances = triangleOf(size, distance);
  return principalAxes(size, count, async (vector) => squaredProduct(distances, vector, { first: 0, end: size }));
}

function expectDistances(axes, size, distance) {
  const between = (i, j) => Math.hypot(...axes.map(({ coordinates }) => coordinates[i] - coordinates[j]));
  const expected = triangleOf(size, distance);
  expect(triangleOf(size, between).filter((value, pair) => !(Math.abs(value - expected[pair]) < 1e-8))).toHaveLength(0);
}

describe('principal coordinates', () => {
  it('put points of a line back on one axis, pointing to the farthest', async () => {
    const places = [0, 1, 2, 9];
    const axes = await axesOf(4, (i, j) => Math.abs(places[i] - places[j]), 4);
    expect(axes).toHaveLength(1);
    expect(axes[0].share).toBeCloseTo(1, 12);
    expect([...axes[0].coordinates]).toEqual([-3, -2, -1, 6].map((value) => expect.closeTo(value, 10)));
  });

  it('find an eigenvalue as often as it is repeated', async () => {
    const apart = (i, j) => Number(i % 4 !== j % 4);
    const axes = await axesOf(120, apart, 4);
    expect(axes.map(({ share }) => share)).toEqual(Array(3).fill(expect.closeTo(1 / 3, 10)));
    expectDistances(axes, 120, apart);
  });

  it('find both of the equal axes of a ring, among many smaller ones', async () => {
    const [first, second, third, fourth] = await axesOf(150, (i, j) => Math.min(i - j, 150 - i + j), 4);
    expect(second.share).toBeCloseTo(first.share, 9);
    expect(fourth.share).toBeCloseTo(third.share, 9);
    expect(third.share / first.share).toBeCloseTo(1 / 9, 3);
  });

  it('have no axis when all distances are 0, and one for two samples', async () => {
    expect(await axesOf(5, () => 0, 4)).toEqual([]);
    expectDistances(await axesOf(2, () => 0.5, 4), 2, () => 0.5);
  });

  it.each([3, 10, 200])('agree with a full decomposition of %i samples without structure', async (size) => {
    const random = randomLcg(size);
    const values = Matrix.rand(size, size, { random });
    const distance = (i, j) => (i === j ? 0 : 1 + values.get(Math.max(i, j), Math.min(i, j)) / 10);
    const squared = new Matrix(size, size).apply(function (i, j) {
      this.set(i, j, distance(i, j) ** 2 / -2);
    });
    const centring = Matrix.eye(size).sub(1 / size);
    const gram = centring.mmul(squared).mmul(centring);
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
    const axes = await axesOf(size, distance, 4);
    expect(axes).toHaveLength(Math.min(4, size - 1));
    axes.forEach(({ share, coordinates }, axis) => {
      const column = size - 1 - axis;
      const expected = eigenvectorMatrix.getColumn(column).map((entry) => entry * Math.sqrt(realEigenvalues[column]));
      const sign = Math.sign(expected[0] * coordinates[0]);
      expect(share).toBeCloseTo(realEigenvalues[column] / gram.trace(), 10);
      expect([...coordinates]).toEqual(expected.map((value) => expect.closeTo(sign * value, 7)));
    });
  });
});
