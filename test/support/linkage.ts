/** Simulated linked genotypes, and plain versions of the statistics on them. Calls are VCF cells. */
import { randomLcg } from 'd3-random';
import { runTool } from '../../src/framework/run.ts';

/** Phased calls of samples whose chromosomes are mosaics of a few founders. */
export function linkedCalls({ snps, samples, missing = 0.03, unphased = 0, founders = 6, seed = 1 }) {
  const random = randomLcg(seed);
  const founder = () => Math.floor(random() * founders);
  let copied = Array.from({ length: samples }, () => [founder(), founder()]);
  return Array.from({ length: snps }, () => {
    copied = copied.map((pair) => pair.map((from) => (random() < 0.05 ? founder() : from)));
    const alleles = Array.from({ length: founders }, () => Number(random() < 0.4));
    const cell = (pair) => pair.map((from) => alleles[from]).join(random() < unphased ? '/' : '|');
    return copied.map((pair) => (random() < missing ? './.' : cell(pair)));
  });
}

/** Uneven positions, some repeated, on chromosomes of the given numbers of SNPs. */
export function unevenPlaces(lengths, meanGap, seed = 1) {
  const random = randomLcg(seed);
  return lengths.flatMap((length, chromosome) => {
    let pos = 1;
    return Array.from({ length }, () => {
      pos += Math.floor(random() ** 3 * 4 * meanGap);
      return { chrom: String(chromosome + 1), pos };
    });
  });
}

export const dosage = (call) => Number(call[0]) + Number(call[2]);
const sum = (values) => values.reduce((total, value) => total + value, 0);

export function minorFrequency(calls) {
  const called = calls.filter((call) => call[0] !== '.');
  const copies = sum(called.map(dosage));
  return Math.min(copies, 2 * called.length - copies) / (2 * called.length);
}

function calledAtBoth(one, other) {
  return one.map((call, sample) => [call, other[sample]]).filter(([x, y]) => x[0] !== '.' && y[0] !== '.');
}

/** Searches the likelihood of the genotypes on ever finer grids, with no use of the cubic. */
function likeliestJoint(pairs, p, q) {
  const table = Array(9).fill(0);
  for (const [x, y] of pairs) table[dosage(x) * 3 + dosage(y)]++;
  const logLikelihood = (d) => {
    const [a, b, c] = [1 - p - q + d, q - d, p - d].map((frequency) => Math.max(0, frequency));
    const chances = [a * a, 2 * a * b, b * b, 2 * a * c, 2 * (a * d + b * c), 2 * b * d, c * c, 2 * c * d, d * d];
    return sum(table.map((count, cell) => (count > 0 ? count * Math.log(chances[cell]) : 0)));
  };
  const [least, most] = [Math.max(0, p + q - 1), Math.min(p, q)];
  let [from, to, best] = [least, most, least];
  for (const points of [400, 10, 10, 10, 10, 10, 10, 10]) {
    const grid = Array.from({ length: points + 1 }, (_, index) => from + ((to - from) * index) / points);
    const values = grid.map(logLikelihood);
    best = grid[values.indexOf(Math.max(...values))];
    [from, to] = [Math.max(least, best - (to - from) / points), Math.min(most, best + (to - from) / points)];
  }
  return best;
}

/** [r², |D'|], or undefined where a SNP does not vary among the samples called at both. */
export function plainLinkage(one, other, phased) {
  const pairs = calledAtBoth(one, other);
  const [p, q] = [0, 1].map((snp) => sum(pairs.map((pair) => dosage(pair[snp]))) / (2 * pairs.length));
  if (!(p > 0 && p < 1 && q > 0 && q < 1)) return undefined;
  const joint = phased
    ? sum(pairs.map(([x, y]) => x[0] * y[0] + x[2] * y[2])) / (2 * pairs.length)
    : likeliestJoint(pairs, p, q);
  const d = joint - p * q;
  const limit = d > 0 ? Math.min(p * (1 - q), q * (1 - p)) : Math.min(p * q, (1 - p) * (1 - q));
  return [(d * d) / (p * (1 - p) * q * (1 - q)), Math.abs(d) / limit];
}

/** The squared correlation of the dosages; NaN where one does not vary. */
export function plainCorrelation(one, other) {
  const pairs = calledAtBoth(one, other).map((pair) => pair.map(dosage));
  const scatter = (i, j) =>
    pairs.length * sum(pairs.map((pair) => pair[i] * pair[j])) -
    sum(pairs.map((pair) => pair[i])) * sum(pairs.map((pair) => pair[j]));
  return scatter(0, 1) ** 2 / (scatter(0, 0) * scatter(1, 1));
}

/** Index pairs of the places that are on one chromosome and at most `reach` apart. */
export function* pairsInReach(places, reach) {
  for (const [first, { chrom, pos }] of places.entries()) {
    for (let second = first + 1; places[second]?.chrom === chrom && places[second].pos - pos <= reach; second++) {
      yield [first, second];
    }
  }
}

/** Runs a tool in this process, on files of a workspace, with outputs under the prefix `out`. */
export function runIn(space, tool, inputs, values = {}) {
  const settled = { threads: 1, force: true, ...values, out: space.path(values.out ?? 'out') };
  if (values.pops) settled.pops = space.path(values.pops);
  return runTool({ tool, inputs: [inputs].flat().map(space.path), values: settled });
}
