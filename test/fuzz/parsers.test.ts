/**
 * Damaged input must give a sound result or one of our own errors. FUZZ_SECONDS spreads that much time over the
 * parsers, in place of a few rounds each; FUZZ_SEED chooses other damage.
 */
import { writeFileSync } from 'node:fs';
import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { PeasError } from '../../src/core/errors.ts';
import { readMainMatrix } from '../../src/tools/tree/matrix-input.ts';
import { readAll } from '../support/read.ts';
import { workspace } from '../support/workspace.ts';
import { BINARY_TARGETS } from './binary-targets.ts';
import { mutate } from './mutate.ts';
import { TARGETS as TEXT_TARGETS } from './targets.ts';

const TARGETS = { ...TEXT_TARGETS, ...BINARY_TARGETS };
const SHORT_ROUNDS = 40;
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const MILLISECONDS = (Number(process.env.FUZZ_SECONDS ?? 0) * 1000) / Object.keys(TARGETS).length;

async function checkGenotypes(input, values) {
  const { samples, snps, calls, phase } = await readAll(input, values);
  const isSound = ({ id, chrom, pos, allele1, allele2 }) =>
    Number.isSafeInteger(pos) &&
    pos >= 0 &&
    chrom !== '' &&
    !`${id}${chrom}`.includes('\n') &&
    /^[A-Z1-9]?\/[A-Z1-9]?$/.test(`${allele1}/${allele2}`);
  expect(snps.filter((snp) => !isSound(snp))).toEqual([]);
  expect(new Set(samples.filter(Boolean)).size).toBe(calls[0].length);
  expect(
    phase.some((codes, row) =>
      codes.some((code, column) => code !== 0 && !(code === 3 ? [0, 2] : [1]).includes(calls[row][column])),
    ),
  ).toBe(false);
}

async function checkMatrix(input) {
  const { names, distances } = await readMainMatrix({ memoryBytes: 1 << 26, async progress() {} }, input, 1);
  expect(distances.length).toBe((names.length * (names.length - 1)) / 2);
  expect(distances.every(Number.isFinite)).toBe(true);
}

/** Stores a target's files. `isRefused` reads them with one changed, and throws at any error that is not our own. */
async function targetNamed(name) {
  const { files, values = {}, only = Object.keys(files), stored = (bytes) => bytes, isMatrix } = TARGETS[name];
  const folder = workspace();
  const store = (file, content) => writeFileSync(folder.path(file), stored(Buffer.from(content)));
  const placed = Object.entries(values).map(([key, value]) => [key, value in files ? folder.path(value) : value]);
  const check = () =>
    (isMatrix ? checkMatrix : checkGenotypes)(folder.path(Object.keys(files)[0]), Object.fromEntries(placed));
  for (const [file, content] of Object.entries(files)) store(file, content);
  await check();

  const isRefused = async (file, damaged, label) => {
    store(file, damaged);
    try {
      await check();
      return false;
    } catch (error) {
      if (error instanceof PeasError && error.failure.kind !== 'bug' && !/\bundefined\b|\[object /.test(error.message))
        return true;
      throw new Error(`${label}, ${file} = ${JSON.stringify(damaged.toString('latin1'))}`, { cause: error });
    } finally {
      store(file, files[file]);
    }
  };
  return { files, only, isRefused };
}

test.each(Object.keys(TARGETS))('%s survives damage', async (name) => {
  const { files, only, isRefused } = await targetNamed(name);
  const random = randomLcg(SEED * 7919 + name.length);
  const end = Date.now() + MILLISECONDS;
  let [rounds, refusals] = [0, 0];
  for (; rounds < SHORT_ROUNDS || Date.now() < end; rounds++) {
    const file = only[rounds % only.length];
    const damaged = mutate(Buffer.from(files[file]), random);
    if (await isRefused(file, damaged, `FUZZ_SEED=${SEED}, round ${rounds}`)) refusals++;
  }
  expect(refusals).toBeGreaterThan(0);
  if (MILLISECONDS > 0) console.log(`${name}: ${rounds} inputs, ${refusals} refused`);
});

// Such a line has no cell once it is trimmed.
test.each(Object.keys(TARGETS))('%s survives a line of Unicode white space', async (name) => {
  const { files, only, isRefused } = await targetNamed(name);
  const blank = Buffer.from('\u00a0\u2029\n').toString('latin1');
  let refusals = 0;
  for (const file of only) {
    const lines = Buffer.from(files[file])
      .toString('latin1')
      .split(/(?<=\n)/);
    for (let at = 0; at <= Math.min(lines.length, 12); at++) {
      for (const after of [lines.slice(at), lines.slice(at + 1), []]) {
        const damaged = Buffer.from([...lines.slice(0, at), blank, ...after].join(''), 'latin1');
        if (await isRefused(file, damaged, `line ${at + 1}`)) refusals++;
      }
    }
  }
  expect(refusals).toBeGreaterThan(0);
});
