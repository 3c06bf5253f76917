import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cheapestAssignment, largestDifference, matchingOrder } from '../../../src/tools/ancestry/alignment.ts';
import { projectShares } from '../../../src/tools/ancestry/method.ts';

function cheapestOfAll([row, ...rest], taken = []) {
  if (!row) return 0;
  return Math.min(
    ...row.map((cost, at) => (taken.includes(at) ? Infinity : cost + cheapestOfAll(rest, [...taken, at]))),
  );
}

it('finds the assignment that trying them all finds', () => {
  const row = fc.array(fc.nat(9), { minLength: 5, maxLength: 5 });
  const property = fc.property(fc.array(row, { minLength: 1, maxLength: 5 }), (costs) => {
    const columns = cheapestAssignment(costs);
    expect(new Set(columns).size).toBe(costs.length);
    expect(columns.reduce((sum, column, at) => sum + costs[at][column], 0)).toBe(cheapestOfAll(costs));
  });
  fc.assert(property, { seed: 1 });
});

it('matches clusters from one K to the next, and puts the new one last', () => {
  const columns = (...rows) => rows.map((row) => Float64Array.from(row));
  const two = columns([1, 1, 1, 0], [0, 0, 0, 1]);
  expect(matchingOrder(columns([0, 0, 1, 0], [0, 0, 0, 1], [1, 1, 0, 0]), two)).toEqual([2, 1, 0]);
  expect(largestDifference(two, columns([0, 0.25, 0, 1], [1, 0.75, 1, 0]))).toBe(0.25);
});

it('projects shares onto the simplex', () => {
  const shares = Float64Array.of(0.5, 0.3, 0.5, 1.2, 0.4, -0.6, 5, 0, 1);
  projectShares(shares, 3);
  const expected = [0.4, 0.2, 0.4, 0.899995, 0.099995, 1e-5, 0.99998, 1e-5, 1e-5];
  expect([...shares]).toEqual(expected.map((share) => expect.closeTo(share, 9)));
});
