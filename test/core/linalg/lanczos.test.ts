import { expect, it } from 'vitest';
import { blockLanczos } from '../../../src/core/linalg/lanczos.ts';

it('finds the level tail roughly in few passes, and still to all digits an axis that barely stands above it', async () => {
  const size = 1000;
  const values = Float64Array.from(
    { length: size },
    (_, at) => [9, 1.5][at] ?? 1 + 0.3 * Math.cos((Math.PI * at) / size),
  );
  const solve = async (tailMean) => {
    let passes = 0;
    const multiply = async (vectors) => {
      passes++;
      return vectors.map((vector) => vector.map((entry, at) => entry * values[at]));
    };
    return { pairs: await blockLanczos({ size, width: 12, multiply }, 5, { tolerance: 1e-5, tailMean }), passes };
  };
  const [{ pairs, passes }, exact] = [await solve(1), await solve()];
  expect(pairs.map(({ rough }) => rough)).toEqual([false, false, true, true, true]);
  expect(pairs[1].value).toBeCloseTo(1.5, 7);
  expect(Math.abs(pairs[1].vector[1])).toBeCloseTo(1, 7);
  expect(pairs[4].value).toBeCloseTo(1.3, 1);
  expect(passes).toBeLessThan(exact.passes / 2);
});
