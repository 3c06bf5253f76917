/** Simulated populations whose truth is known, and the ones that the peers were given. */
import { randomBeta, randomLcg } from 'd3-random';
import { vcfOf } from './genotypes.ts';
import { runIn } from './run.ts';
import { reference, workspace } from './workspace.ts';

/**
 * Unlinked SNPs with Balding-Nichols frequencies: Hudson's FST of two populations is the mean of their `drift`.
 * Each population is `{ size, drift, inbreeding }`; they are named P1, P2 and so on.
 */
export function drifted(populations, { snps = 2000, seed = 1 } = {}) {
  const random = randomLcg(seed);
  const beta = randomBeta.source(random);
  const calls = Array.from({ length: snps }, () => {
    const start = 0.1 + 0.8 * random();
    return populations.flatMap(({ size, drift = 0, inbreeding = 0 }) => {
      const p = drift === 0 ? start : beta((start * (1 - drift)) / drift, ((1 - start) * (1 - drift)) / drift)();
      const copy = () => Number(random() < p);
      return Array.from({ length: size }, () => (random() < inbreeding ? 2 * copy() : copy() + copy()));
    });
  });
  return { calls, labels: populations.flatMap(({ size }, index) => new Array(size).fill(`P${index + 1}`)) };
}

/** `complete` or `missing`: see scripts/references/measures.mjs. */
export function givenToPeers(name) {
  const linesOf = (file) => reference(`measures/${file}.txt`).trim().split('\n');
  return { calls: linesOf(name).map((row) => Array.from(row, Number)), labels: linesOf('labels') };
}

/** A workspace with the data as in.vcf and pops.txt. Unless `snpAt` says otherwise, the SNPs lie 1 Mb apart. */
export function labelled(
  { calls, labels },
  snpAt = (row) => ({ chrom: String((row % 20) + 1), pos: (1 + Math.floor(row / 20)) * 1e6 }),
) {
  const space = workspace();
  space.write('in.vcf', vcfOf(calls, snpAt));
  space.write('pops.txt', labels.map((label, sample) => `s${sample + 1}\t${label}\n`).join(''));
  return { space, run: (tool, values) => runIn(space, tool, 'in.vcf', { pops: 'pops.txt', ...values }) };
}

/** Such as "warning small-samples". */
export const checksOf = ({ checks }) => checks.map(({ level, code }) => `${level} ${code}`);
