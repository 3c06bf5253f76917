import { expect, test } from 'vitest';
import { flagsOf } from '../../../src/steps/diagnosis/sample-flags.ts';

test('a sample far above the heterozygosity of its population is high, and one far below it is low', () => {
  const het = Float64Array.of(0.3, 0.31, 0.29, 0.3, 0.32, 0.28, 0.3, 0.31, 0.55, 0.05);
  const names = Array.from(het, (_, sample) => `s${sample}`);
  const assigned = { labels: names.map(() => 'A'), leftOut: new Set() };
  const flags = flagsOf(names, assigned, { het, missing: new Float64Array(het.length) });
  expect(flags.slice(0, 8).flat()).toEqual([]);
  expect(flags.slice(8)).toMatchObject([
    [{ word: 'high het', told: expect.stringContaining('more heterozygous') }],
    [{ word: 'low het', told: expect.stringContaining('less heterozygous') }],
  ]);
});
