import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sizeForecaster } from '../../src/framework/size-forecast.ts';
import { Outputs } from '../../src/jobs/outputs.ts';
import { runIn } from '../support/run.ts';
import { CEU, workspace, YRI } from '../support/workspace.ts';

const TABLE = { ending: '.big.tsv', kind: 'table', about: '', large: '--report none leaves it out.' };

test.each([
  ['stats', '.snps.tsv', {}],
  ['filter', '.filter.tsv', { maf: 0.1 }],
  ['ld', '.ld-pairs.tsv', { pairs: true, maxKb: 20 }],
])('with --gzip, %s writes %s compressed, with the same text', async (tool, ending, values) => {
  const space = workspace();
  await runIn(space, tool, [CEU, YRI], values);
  await runIn(space, tool, [CEU, YRI], { ...values, gzip: true, out: 'small' });
  expect(space.exists(`small${ending}`)).toBe(false);
  expect(gunzipSync(space.bytes(`small${ending}.gz`)).toString()).toBe(space.read(`out${ending}`));
});

test('a compressed table in the way stops a run before it reads, and a plain one does not', async () => {
  const space = workspace();
  space.write('out.snps.tsv', 'old');
  await runIn(space, 'stats', CEU, { gzip: true, force: false });
  expect(space.read('out.snps.tsv')).toBe('old');
  space.write('other.snps.tsv.gz', 'old');
  await expect(runIn(space, 'stats', 'absent.vcf', { gzip: true, force: false, out: 'other' })).rejects.toThrow(
    'other.snps.tsv.gz already exists',
  );
});

test('the compressed bytes do not depend on the pieces in which the text came', async () => {
  const space = workspace();
  const text = Buffer.from(Array.from({ length: 400_000 }, (_, row) => `${row}\n`).join(''));
  for (const size of [70_001, text.length]) {
    const outputs = new Outputs(space.path(`by${size}`), false, true);
    const file = outputs.create(TABLE);
    for (let at = 0; at < text.length; at += size) file.write(text.subarray(at, at + size));
    await outputs.commit();
  }
  const [first, second] = space.list().map((name) => space.bytes(name));
  expect([first.equals(second), gunzipSync(first).equals(text)]).toEqual([true, true]);
});

test.each([
  [2_600_000, false, [/big\.tsv will take about 2\.6 GB\. --gzip .* --report none/]],
  [900_000, false, []],
  [2_600_000, true, []],
])('%i bytes in the first thousandth, gzip %s: a table over 1 GB is foretold once', (bytes, gzip, expected) => {
  const outputs = new Outputs(workspace().path('run'), false, gzip);
  const [file, told] = [outputs.create(TABLE), []];
  const forecast = sizeForecaster(outputs, (message) => told.push(message));
  for (const step of [0, 1, 2]) {
    forecast({ stage: 'Counting', fraction: step / 1000 });
    file.expect(bytes);
  }
  outputs.discard();
  expect(told).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});
