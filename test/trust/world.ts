/** A simulated study whose truth is known, and the files that a user would have of it. */
import { mean, range, sum } from 'd3-array';
import { randomBeta, randomLcg } from 'd3-random';

const FIVE = range(5).map(() => ({ size: 16, drift: 0.1 }));
/** In each population the first sample has such a share of its chromosomes twice, so that there are runs to find. */
const ONE_INBRED = 0.16;
const NEW_ALLELES = 0.3;

/**
 * Populations on a star tree, with Balding-Nichols frequencies at unlinked SNPs: Hudson's FST of two is the mean of
 * their `drift`. A population is `{ size, drift, inbreeding, parents }`, where `parents` are two earlier populations
 * that give one gamete each, and `mixes` two whose frequencies it averages. With `linked`, so many SNPs in a row have
 * the same frequencies. With `rare`, the frequencies follow 1/x, as in sequence data.
 */
export function simulate(design = {}) {
  const { populations = FIVE, chromosomes = 25, snpsEach = 120, spacing = 40_000, linked = 1, seed = 1 } = design;
  const random = randomLcg(seed / 97);
  const beta = randomBeta.source(random);
  const snps = range(chromosomes * snpsEach).map((at) => ({
    chrom: `${1 + Math.floor(at / snpsEach)}`,
    pos: (1 + (at % snpsEach)) * spacing,
  }));
  const inRuns = (draw) => {
    const values = new Float64Array(snps.length);
    for (let at = 0; at < values.length; at += linked) values.fill(draw(at), at, at + linked);
    return values;
  };
  const start = inRuns(() => (design.rare ? 0.002 * 400 ** random() : 0.1 + 0.8 * random()));
  // Too young to have drifted. Without such alleles, the data would rightly be called filtered by frequency.
  const isNew = inRuns(() => !design.rare && random() < NEW_ALLELES);
  const oneCopy = 0.5 / sum(populations, ({ size }) => size);
  const groups = [];
  for (const [at, { drift = 0, parents, mixes }] of populations.entries()) {
    const [of, weight] = [parents ?? mixes, (1 - drift) / drift];
    const drifted = (snp) =>
      isNew[snp] ? oneCopy : drift ? beta(start[snp] * weight, (1 - start[snp]) * weight)() : start[snp];
    const frequencies = inRuns(of ? (snp) => mean(of, (each) => groups[each].frequencies[snp]) : drifted);
    groups.push({ name: `P${at + 1}`, frequencies, isSource: !of && drift > 0 });
  }
  const world = { snps, groups, snpsEach, spacing, random, related: [], samples: [] };
  for (const [group, { size, inbreeding = 0, parents = [group, group] }] of populations.entries()) {
    for (let member = 0; member < size; member++) {
      const copies = parents.map((parent) => Uint8Array.from(groups[parent].frequencies, (p) => random() < p));
      const sample = { name: `s${world.samples.length + 1}`, group, label: groups[group].name, copies, runs: 0 };
      const share = inbreeding || (member === 0 && size > 10 && parents[0] === group ? ONE_INBRED : 0);
      for (let run = 0; run < Math.round(share * chromosomes); run++)
        makeAutozygous(world, sample, (run + world.samples.length) % chromosomes);
      world.samples.push(sample);
    }
  }
  return world;
}

function makeAutozygous({ snps, snpsEach }, sample, chromosome) {
  const first = chromosome * snpsEach;
  sample.copies[1].set(sample.copies[0].subarray(first, first + snpsEach), first);
  sample.runs += snpsEach / snps.length;
}

/** Makes `child` the offspring of one or two samples. Crossing over is free, as befits unlinked SNPs. */
export function descend(world, child, parents) {
  const { samples, random, related } = world;
  for (const [copy, parent] of parents.entries()) {
    samples[child].copies[copy] = samples[parent].copies[0].map(
      (_, at) => samples[parent].copies[+(random() < 0.5)][at],
    );
    related.push([parent, child]);
  }
  samples[child].runs = 0;
}

export function duplicate({ samples, related }, copy, original) {
  Object.assign(samples[copy], { copies: samples[original].copies, runs: samples[original].runs });
  related.push([original, copy]);
}

export const copiesAt = ({ copies }, snp) => copies[0][snp] + copies[1][snp];

/**
 * `world.call(sample, snp, cell)` may spoil the true cell, and a SNP with `isArtefact` is no part
 * of the truth.
 */
export function vcfOf(world) {
  const { snps, samples, format = 'GT', call = (_sample, _snp, cell) => cell } = world;
  const cells = ['0|0', '0|1', '1|0', '1|1'];
  const rows = snps.map(({ chrom, pos, alt = 'G' }, snp) => {
    const calls = samples.map((each) => call(each, snp, cells[2 * each.copies[0][snp] + each.copies[1][snp]]));
    return `${chrom}\t${pos}\t${world.idOf?.(snp) ?? `rs${snp + 1}`}\tA\t${alt}\t.\t.\t.\t${format}\t${calls.join('\t')}\n`;
  });
  const fields = format.split(':').map((id) => {
    return `##FORMAT=<ID=${id},Number=1,Type=${id === 'GT' ? 'String' : 'Integer'},Description="${id}">\n`;
  });
  const titles = `#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT ${samples.map(({ name }) => name).join(' ')}`;
  return `##fileformat=VCFv4.2\n${world.header ?? ''}${fields.join('')}${titles.replaceAll(' ', '\t')}\n${rows.join('')}`;
}

/** The places lie along a parallel, and the column `warmth` has nothing to do with the genes. */
export function sheetOf({ samples, groups }) {
  const rows = samples.map(({ name, label, sex }) => {
    const place = groups.findIndex((group) => group.name === label);
    return [name, label, 40 + (place % 2), place, (place * 7) % 5, ...(sex ? [sex] : [])];
  });
  const titles = ['sample', 'pop', 'lat', 'lon', 'warmth', ...(samples[0].sex ? ['sex'] : [])];
  return [titles, ...rows].map((row) => `${row.join('\t')}\n`).join('');
}

/** What the analyses estimate, from the true frequencies and genotypes. Populations go by their names. */
export function truthOf(world) {
  const { groups, samples, snps } = world;
  const real = range(snps.length).filter((snp) => !snps[snp].isArtefact);
  const group = (name) => groups.find((each) => each.name === name) ?? groups[0];
  const members = (name) => samples.filter((sample) => name === 'ALL' || groups[sample.group].name === name);
  const known = new Map();
  /** The chance that an allele of each differs. A third allele takes half of the copies of the second. */
  const differing = (one, other) => {
    const [x, y] = [group(one).frequencies, group(other).frequencies];
    const at = (snp) => x[snp] + y[snp] - (snps[snp].alt === 'G,T' ? 1.5 : 2) * x[snp] * y[snp];
    if (!known.has(one + other)) known.set(one + other, mean(real, at));
    return known.get(one + other);
  };
  const f2 = (one, other) => differing(one, other) - (differing(one, one) + differing(other, other)) / 2;
  return {
    ...world,
    real,
    members,
    frequencies: (name) => group(name).frequencies,
    clusters: Math.max(1, groups.filter(({ isSource }) => isSource).length),
    pi: (name) => differing(name, name),
    dxy: differing,
    fst: (one, other) => f2(one, other) / differing(one, other),
    f3: (target, one, other) => (f2(target, one) + f2(target, other) - f2(one, other)) / 2,
    heterozygosity: (name) =>
      mean(members(name), (sample) =>
        mean(real, (snp) => [0, 1, snps[snp].alt === 'G,T' ? 0.5 : 0][copiesAt(sample, snp)]),
      ),
  };
}
