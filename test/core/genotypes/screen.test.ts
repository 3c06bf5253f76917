import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { pickSnps } from '../../../src/core/genotypes/block.ts';
import { addScreenPart, drawnFrom, joinedScreen, screenPicker } from '../../../src/core/genotypes/screen.ts';
import { blockOf, codesOf } from '../../support/genotypes.ts';

/** A third of the SNPs each are common, rare and constant. */
const calls = range(6000).map((snp) => range(24).map((sample) => [sample % 3, +(sample === snp % 24), 0][snp % 3]));
const whole = blockOf(calls);

function screened(block, most, chunkRows, threads) {
  const [pickers, parts] = [range(threads).map(() => screenPicker(most)), []];
  for (const [chunk, first] of range(0, block.snps.length, chunkRows).entries()) {
    const rows = range(first, Math.min(block.snps.length, first + chunkRows));
    addScreenPart(parts, pickers[chunk % threads](pickSnps(block, rows), chunk), most);
  }
  return joinedScreen(parts, most, 24);
}
const rowsOf = ({ snps }) => Array.from(snps.positions, (pos) => pos / 1000 - 1);

test('a screening set nearly fills its size, with true calls, and favours common SNPs eightfold', () => {
  const screen = screened(whole, 900, 6000, 1);
  const rows = rowsOf(screen);
  expect(rows.length).toBeGreaterThan(0.75 * 900);
  expect(rows.length).toBeLessThanOrEqual(900);
  expect(Math.abs(drawnFrom(screen) - 4000)).toBeLessThan(500);
  expect(codesOf(screen)).toEqual(rows.map((row) => calls[row]));
  const [common, rare, constant] = range(3).map((kind) => rows.filter((row) => row % 3 === kind).length);
  expect([Math.round(Math.log2(common / rare)), constant]).toEqual([3, 0]);
  expect(rows.filter((row) => row < 3000).length / rows.length).toBeCloseTo(0.5, 1);
});

test.each([
  [37, 1],
  [37, 5],
  [2500, 2],
])('it is the same from chunks of %i rows on %i threads', (chunkRows, threads) => {
  expect(rowsOf(screened(whole, 900, chunkRows, threads))).toEqual(rowsOf(screened(whole, 900, 6000, 1)));
});

test('it holds every SNP of a small data set that varies, and none of X', () => {
  expect(rowsOf(screened(whole, 4000, 500, 2))).toEqual(range(6000).filter((row) => row % 3 < 2));
  expect(screened({ ...whole, snps: whole.snps.withChromosomeNames(() => 'chrX') }, 4000, 500, 2).snps.length).toBe(0);
});
