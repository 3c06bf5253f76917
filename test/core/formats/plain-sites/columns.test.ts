import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { needs } from '../../../support/programs.ts';
import { readAll } from '../../../support/read.ts';
import { sitesVcf, variedRows } from '../../../support/sites.ts';
import { workspace } from '../../../support/workspace.ts';

const ROUNDS = 150;

async function outcome(path, values) {
  try {
    const { snps, calls, phase, tally } = await readAll(path, values);
    return { snps, calls, phase, tally };
  } catch (error) {
    if (!error.failure) throw error;
    return { failure: error.failure };
  }
}

/** Changes one byte of `damaged` after `from` at a time, to one of `replacements`. */
async function expectSameBothWays(path, damaged, from, replacements) {
  const random = randomLcg(0.4);
  const below = (limit) => Math.floor(random() * limit);
  const whole = readFileSync(damaged);
  const seen = { read: 0, refused: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = Buffer.from(whole);
    if (round > 0) bytes[from + below(bytes.length - from)] = replacements[below(replacements.length)];
    writeFileSync(damaged, bytes);
    const values = { passOnly: round % 3 === 1 };
    // A choice of chromosomes, even one that leaves none out, is judged site by site.
    const general = await outcome(path, { ...values, notChr: ['none'] });
    expect(await outcome(path, values)).toEqual(general);
    seen[general.failure ? 'refused' : 'read']++;
  }
  expect(Math.min(seen.read, seen.refused)).toBeGreaterThan(ROUNDS / 20);
}

test('a BCF, whole or damaged, is read as its general reader reads it', async (context) => {
  needs(context, 'bcftools');
  const space = workspace();
  const rows = variedRows(5, 20).map((row, at) =>
    at % 7 === 3
      ? [...row.slice(0, 4), '.', '.', '.', at > 7 ? 'END=9000' : '.', 'GT', ...Array(5).fill('0/0')]
      : [...row.slice(0, 8), 'GT:DP', ...row.slice(9).map((call, sample) => `${call}:${sample * at * 9}`)],
  );
  space.peer('bcftools', ['view', '-Ob', '-o', 'x.bcf', space.write('x.vcf', sitesVcf(5, rows))]);
  const path = space.path('x.bcf');
  // Unpacked, since a checksum would catch the damage first.
  writeFileSync(path, gunzipSync(readFileSync(path)));
  const headerBytes = 9 + readFileSync(path).readUInt32LE(5);
  await expectSameBothWays(
    path,
    path,
    headerBytes,
    [0, 1, 2, 3, 5, 7, 0x11, 0x12, 0x17, 0x21, 46, 67, 0x81, 0xf7, 255],
  );
});

test('a .pvar, whole or damaged, is read as its general reader reads it', async (context) => {
  needs(context, 'plink2');
  const space = workspace();
  space.peer('plink2', ['--vcf', space.write('x.vcf', sitesVcf(5, variedRows(5, 20))), '--make-pgen', '--out', 'x']);
  const pvar = space.path('x.pvar');
  const lines = readFileSync(pvar, 'latin1').trimEnd().split('\n');
  const withMap = lines.map((line, at) =>
    line.startsWith('##') ? line : `${line}\t${line[0] === '#' ? 'CM' : at / 4}`,
  );
  const text = `${withMap.join('\n')}\n`;
  writeFileSync(pvar, text);
  const replacements = [...Buffer.from('\t\n\r "#.,0aNT'), 0, 127, 200];
  await expectSameBothWays(space.path('x.pgen'), pvar, text.indexOf('\tCM\n') + 4, replacements);
});
