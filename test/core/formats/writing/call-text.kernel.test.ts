import { expect, test } from 'vitest';
import { CallFormatter } from '../../../../src/core/formats/writing/call-text.kernel.ts';
import { ByteWriter } from '../../../../src/core/text/byte-writer.ts';
import { blockOf, randomCalls } from '../../../support/genotypes.ts';

const cellsOf = (one, two) => ({
  a: one,
  h: ` ${one}/${two}`,
  b: `\t${two}${two}`,
  missing: ' -9 -9 ',
  oneFirst: ` ${one}|${two}`,
  twoFirst: ` ${two}|${one}`,
});
const PAIRS = ['AG', 'CT', 'GA'];

function plainly(calls, phases, pairAt) {
  const spelled = calls.map((call, index) => {
    const { a, h, b, missing, oneFirst, twoFirst } = cellsOf(...pairAt(index));
    return [a, [h, oneFirst, twoFirst][phases?.[index] ?? 0], b, missing][call];
  });
  return spelled.join('');
}

const CASES = [1, 63, 64, 65, 65_536 + 65].flatMap((count) => [0.1, 1].map((missing) => [count, missing]));

test.each(CASES)('spells %i calls, of which %d are missing, as plain code does', (count, missing) => {
  const [calls] = randomCalls({ snps: 1, samples: count, missing, seed: 0.3 });
  const formatter = new CallFormatter(cellsOf);
  const styles = Uint16Array.from(calls, (_, index) => formatter.styleOf(...PAIRS[index % 3]));
  for (const phases of [undefined, calls.map((call, index) => (call === 1 ? (index >> 1) % 3 : 0))]) {
    const row = { calls: blockOf([calls]).calls, phase: phases && blockOf([phases]).calls };
    const spelled = (style) => {
      const text = new ByteWriter();
      formatter.write(text, row, count, style);
      return text.take().toString();
    };
    expect(spelled(formatter.styleOf('C', 'T'))).toBe(plainly(calls, phases, () => 'CT'));
    expect(spelled(styles)).toBe(plainly(calls, phases, (index) => PAIRS[index % 3]));
  }
});
