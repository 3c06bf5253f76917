import { sum } from 'd3-array';
import { expect, it } from 'vitest';
import { tracyWidom } from '../../../src/steps/components/tracy-widom.ts';
import { reference } from '../../support/workspace.ts';

it("gives the statistics of EIGENSOFT's twstats, and none where that has none", () => {
  const lines = reference('structure/projected.tw').trim().split('\n').slice(1);
  const rows = lines.map((line) => line.trim().split(/\s+/).map(Number));
  const values = rows.map((row) => row[1]);
  const theirs = rows.map((row) => row[3]).filter(Number.isFinite);
  const ours = tracyWidom(values, {
    count: values.length,
    sum: sum(values),
    squares: sum(values, (value) => value ** 2),
  });
  expect([ours.length, theirs.length > 50]).toEqual([theirs.length, true]);
  for (const [axis, statistic] of ours.entries()) expect(statistic).toBeCloseTo(theirs[axis], 2);
});
