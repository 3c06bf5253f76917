import { expect, test } from 'vitest';
import { planWriting } from '../../../src/steps/output/parameters.ts';

test.each([
  ['vcf', true, 'vcf.gz'],
  ['hapmap', true, 'hapmap'],
  ['fastphase', false, 'vcf'],
  ['fastphase', true, 'vcf.gz'],
])('without --to, %s input (compressed: %s) is written as %s', (format, compressed, written) => {
  expect(planWriting([{ format, compressed, extraColumns: [] }], {}).format).toBe(written);
});
