import { rmSync } from 'node:fs';
import { expect } from 'vitest';
import { runTool } from '../../src/framework/run.ts';

/** Runs a tool in this process on files of a workspace, with the prefix `out` unless another is given. */
export function runIn(space, tool, inputs, values = {}, options = {}) {
  const files = Object.fromEntries(
    ['pops', 'sites', 'keep', 'remove', 'extract', 'exclude']
      .filter((key) => values[key])
      .map((key) => [key, space.path(values[key])]),
  );
  const given = { threads: 1, force: true, ...values, ...files, out: space.path(values.out ?? 'out') };
  // Tests reuse the prefix, and the files of their earlier runs are no finding.
  if (given.force) rmSync(`${given.out}.${tool}.run.json`, { force: true });
  return runTool({ tool, inputs: [inputs].flat().map(space.path), values: given }, options);
}

/** Every value agrees with the peer's to the given number of significant digits. */
export function expectDigits(actual, expected, digits) {
  expect(actual.length).toBe(expected.length);
  expect(expected.length).toBeGreaterThan(0);
  const differing = [...actual].flatMap((value, index) => {
    const tolerance = Math.abs(expected[index]) * 10 ** (1 - digits) + 1e-13;
    return Math.abs(value - expected[index]) <= tolerance ? [] : [{ index, value, expected: expected[index] }];
  });
  expect(differing).toEqual([]);
}
