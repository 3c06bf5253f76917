import { expect, test } from 'vitest';
import { describeCheck, describeRemedy, storedCheck } from '../../src/core/checks.ts';

const seen = '--mind 0.5 dropped 3 samples.';
const advice = 'Look at the plate. Give --mind 0.8. Or run peas filter first.';
const plain = '"mind" 0.5 dropped 3 samples. FST may move. Look at the plate.';

test('a check has a title, and a wording without flags and commands', () => {
  const check = describeCheck({ code: 'snps-dropped', level: 'warning', seen, effect: 'FST may move.', advice });
  expect(check).toEqual({
    code: 'snps-dropped',
    level: 'warning',
    title: 'SNPs dropped',
    plain,
    text: `${seen} FST may move. ${advice}`,
  });
});

test('a check that 0.2.0 stored gets both from its code and its text', () => {
  const text = `${seen} FST may move. ${advice}`;
  expect(storedCheck({ code: 'inbred', level: 'note', text })).toEqual({
    code: 'inbred',
    level: 'note',
    title: 'Inbreeding',
    text,
    plain,
  });
});

test.each([
  [{ leaveOut: [{ sample: 'BX07', reason: 'duplicate of BX61' }] }, 'Leave out BX07'],
  [{ leaveOut: [...'abcd'].map((sample) => ({ sample, reason: '' })) }, 'Leave out 4 samples'],
  [{ relabel: [{ sample: 'BX38', population: 'TT' }] }, 'Relabel BX38 as TT'],
  [{ set: { paralogs: true } }, 'Turn on "PARALOGS"'],
  [{ set: { geno: 0.1 } }, 'Set "GENO" to 0.1'],
])('the remedy %j is put into words for its key', (remedy, words) => {
  expect(describeRemedy(remedy, (key) => key.toUpperCase())).toBe(words);
});
