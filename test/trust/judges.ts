/**
 * The columns of the table of trust: for each analysis its flags, and what must come out. A judge gets the run's
 * `facts`, `summary` and `table(ending)` with the truth of world.ts, and yields the comparisons that `near` and `holds`
 * make. An analysis without a judge fails the test.
 */
import { cross, greatest, group, max, mean, min, range, sum, variance } from 'd3-array';
import { copiesAt } from './world.ts';

/** Within `gap` of the truth, plus a share of it. */
export function near(what, value, truth, gap, share = 0) {
  const isNear = value !== null && Math.abs(value - truth) <= gap + share * Math.abs(truth);
  return isNear ? undefined : `${what} is ${Number(value).toPrecision(3)} for ${truth.toPrecision(3)}`;
}

export const holds = (complaint, isTrue) => (isTrue ? undefined : complaint);

/** What chance alone does to a mean over the SNPs, as a share: more with few SNPs, and with few samples. */
const chance = (truth, pop) => 1.2 / Math.sqrt(truth.real.length * truth.pi(pop) * truth.members(pop).length);
const windowKb = (snps) => (world) => ({ windowKb: (snps * world.spacing) / 1000 });

function* heterozygosity({ diversity }, truth) {
  for (const { pop, obs_het, exp_het, hs, fis } of diversity) {
    yield near(`He of ${pop}`, hs ?? exp_het, truth.pi(pop), 0, 0.06 + chance(truth, pop));
    if (truth.ploidy === 1) continue;
    yield near(`Ho of ${pop}`, obs_het, truth.heterozygosity(pop), 0.002, 0.03 + chance(truth, pop));
    yield near(`FIS of ${pop}`, fis, 1 - truth.heterozygosity(pop) / truth.pi(pop), 0.02 + 2 * chance(truth, pop));
  }
}

function nearFst(what, value, truth, one, other) {
  return near(what, value, truth.fst(one, other), (chance(truth, one) + chance(truth, other)) / 2, 0.1);
}

function* distances({ distances = [] }, truth) {
  for (const pair of distances)
    yield nearFst(`FST of ${pair.pop1} and ${pair.pop2}`, pair['fst-wc'], truth, pair.pop1, pair.pop2);
}

/** In one pool, no population has more alleles of its own than another. */
function* privateAlleles({ richness = [] }, truth) {
  if (truth.groups.some(({ isSource }) => isSource) || richness.length < 2) return;
  const counts = richness.map((row) => row.private_rarefied ?? row.private);
  yield holds(`private alleles are ${counts.map(Math.round)}`, max(counts) <= 1.5 * min(counts) + 15);
}

/** The first axes are the populations, and the next is no longer than noise. */
function* axes({ eigenvalues }, rows, { samples, clusters }) {
  const byGroup = [...group(rows, (row) => samples.find(({ name }) => name === row.sample).group).values()];
  for (let axis = 1; axis < clusters; axis++) {
    const score = (row) => Number(row[`pc${axis}`]);
    const within = sum(byGroup, (members) => (variance(members, score) ?? 0) * (members.length - 1));
    yield near(`the share of PC${axis} within populations`, within / variance(rows, score) / (rows.length - 1), 0, 0.2);
  }
  yield near(`PC${clusters} over the last axis`, eigenvalues[clusters - 1] / eigenvalues.at(-1), 1, 0.5);
}

/** The chance of each count of the rarer allele among so many. */
function spectrumOf(frequencies, snps, alleles) {
  const cells = new Float64Array((alleles >> 1) + 1);
  for (const snp of snps) {
    const p = Math.min(frequencies[snp], 1 - frequencies[snp]);
    for (let count = 0, part = (1 - p) ** alleles; count <= alleles; count++) {
      cells[Math.min(count, alleles - count)] += part / snps.length;
      part *= ((alleles - count) / (count + 1)) * (p / (1 - p));
    }
  }
  return cells;
}

/** The chance that a chromosome's haplotype of five SNPs is in no other group. */
function privateShare(truth, own, groups) {
  const haplotypesAt = (frequencies, first) =>
    range(5).reduce(
      (all, at) => all.flatMap((p) => [p * frequencies[first + at], p - p * frequencies[first + at]]),
      [1],
    );
  return mean(range(0, truth.snps.length - 4, 5), (first) => {
    const chances = haplotypesAt(truth.frequencies(own), first);
    for (const { group: name, chromosomes } of groups.filter((each) => each.group !== own)) {
      for (const [at, p] of haplotypesAt(truth.frequencies(name), first).entries())
        chances[at] *= (1 - p) ** chromosomes;
    }
    return sum(chances);
  });
}

/** The samples of a source go to it when they are left out, and in one pool the labels cannot be guessed. */
function* assignments({ leave_one_out }, rows, column, { samples, groups, clusters }) {
  if (clusters === 1) yield holds(`one pool has a success of ${leave_one_out.success}`, !leave_one_out.beats_chance);
  const truths = samples.map(({ group }, at) => ({ ...groups[group], found: rows[at][column] }));
  const pure = truths.filter(({ isSource }) => isSource);
  if (clusters > 1)
    yield near(
      'the share of right assignments',
      mean(pure, ({ name, found }) => name === found),
      1,
      0.1,
    );
}

export const JUDGES = {
  qc: {
    about: 'That it names each cause of the shared diagnosis, and flags no sample otherwise',
    *judge({ facts }, { shared }) {
      yield holds(`it passes over ${shared}`, shared.length === 0);
      yield holds(`it advises leaving out ${facts.remove}`, facts.remove.length === 0);
    },
  },
  stats: {
    about: 'Ho, He and FIS of each population',
    values: () => ({ report: ['none'] }),
    judge: ({ facts }, truth) => heterozygosity(facts, truth),
  },
  diversity: {
    about: 'π, dxy, their unit, and private alleles in one pool',
    values: windowKb(60),
    *judge({ facts }, truth) {
      yield holds(`π is per ${facts.per}`, (facts.per === 'snp') === !truth.hasAllSites);
      for (const { pop, pi } of facts.pi) yield near(`π of ${pop}`, pi, truth.pi(pop), 0, 0.02 + chance(truth, pop));
      for (const { pop1, pop2, dxy } of facts.dxy)
        yield near(`dxy of ${pop1} and ${pop2}`, dxy, truth.dxy(pop1, pop2), 0, 0.02 + chance(truth, pop2));
      yield* privateAlleles(facts, truth);
    },
  },
  roh: {
    about: "Each sample's F_ROH",
    *judge({ table }, { samples }) {
      for (const [at, { sample, froh }] of table('.froh.tsv').entries())
        yield near(`F_ROH of ${sample}`, Number(froh), samples[at].runs, 0.03, 0.1);
    },
  },
  kinship: {
    about: 'The pairs of duplicates and of the first degree, and whom to drop',
    *judge({ facts, table }, { samples, related, worseCopies = [] }) {
      const found = table('.kinship.tsv').filter(({ degree }) => /duplicate|parent|siblings/.test(degree));
      const names = new Set(related.map((pair) => pair.map((at) => samples[at].name).join()));
      const right = found.filter(({ sample1, sample2 }) => names.has(`${sample1},${sample2}`)).length;
      yield holds(`${found.length - right} pairs are not related`, right === found.length);
      yield near('the number of pairs', right, names.size, 0, 0.05);
      if (worseCopies.length > 0 || names.size === 0)
        yield holds(`it drops ${facts.dropped}`, `${facts.dropped}` === `${worseCopies}`);
    },
  },
  'pop-dist': {
    about: 'The FST of each pair',
    values: () => ({ matrix: ['tsv'] }),
    judge: ({ facts }, truth) => distances(facts, truth),
  },
  amova: {
    about: 'ΦST, and no significance in one pool',
    values: () => ({ permutations: 199 }),
    *judge({ facts }, truth) {
      const pairs = cross(facts.populations, facts.populations).filter(([one, other]) => one < other);
      // AMOVA compares samples, so a pair of populations counts by its pairs of those.
      const weight = ([one, other]) => truth.members(one).length * truth.members(other).length;
      const expected = sum(pairs, (pair) => weight(pair) * truth.fst(...pair)) / sum(pairs, weight);
      yield near('ΦST', facts.phi_st, expected, 0.008, 0.15);
      if (expected < 1e-9) yield holds(`one pool has p = ${facts.p_st}`, facts.p_st > 0.01);
    },
  },
  'ind-dist': {
    about: "Each sample's mean distance to the others",
    values: () => ({ matrix: ['tsv'], noTree: true, axes: 0 }),
    *judge({ table }, { samples, real }) {
      const means = new Float64Array(samples.length);
      for (const snp of real) {
        const counts = [0, 0, 0];
        for (const sample of samples) counts[copiesAt(sample, snp)]++;
        const apart = [counts[1] + 2 * counts[2], counts[0] + counts[2], 2 * counts[0] + counts[1]];
        for (let at = 0; at < means.length; at++) means[at] += apart[copiesAt(samples[at], snp)] / 2 / real.length;
      }
      for (const [at, { name, ...row }] of table('.asd.tsv').entries())
        yield near(`the distances of ${name}`, sum(Object.values(row)), means[at], 0, 0.05);
    },
  },
  pca: {
    about: 'An axis for each split, and no other',
    judge: ({ facts, table }, truth) => axes(facts, table('.pca.tsv'), truth),
  },
  ancestry: {
    about: 'The shares at the true K; for weak, small and selfing clusters the choice of K too',
    values: ({ clusters }) => (clusters > 1 ? { k: `${clusters}`, cv: 0, starts: 2 } : { k: '1-2', cv: 2, starts: 1 }),
    *judge({ facts, table }, { samples, groups, clusters }) {
      if (facts.fits.length > 1) yield near('K', facts.lowest_error_k, clusters, 0);
      if (clusters === 1) return;
      const rows = table('.ancestry.tsv').filter(({ k }) => Number(k) === clusters);
      const largest = [...group(rows, ({ sample }) => sample).values()].map((each) =>
        greatest(each, (row) => +row.share),
      );
      const pure = largest.map((row, at) => ({ ...row, ...samples[at] })).filter((row) => groups[row.group].isSource);
      yield near(
        'the mean largest share',
        mean(pure, ({ share }) => share),
        1,
        0.12,
      );
      yield near(
        'the clusters of the populations',
        new Set(pure.map((row) => `${row.group} ${row.cluster}`)).size,
        clusters,
        0,
      );
    },
  },
  dapc: {
    about: 'The population of each sample when it is left out, and chance in one pool',
    judge: ({ facts, table }, truth) => assignments(facts, table('.dapc.tsv'), 'left_out', truth),
  },
  assign: {
    about: 'The same, and that every sample fits a source',
    *judge({ facts, table }, truth) {
      yield* assignments(facts, table('.assign.tsv'), 'assigned', truth);
      // A mixture is rightly found to fit neither of its sources.
      const isPure = ({ group }) => truth.clusters === 1 || truth.groups[group].isSource;
      const misfits = truth.samples.filter((each) => isPure(each) && facts.no_source.includes(each.name));
      yield holds(`no source fits ${misfits.map(({ name }) => name)}`, misfits.length === 0);
    },
  },
  sfs: {
    about: 'The shape of each spectrum',
    *judge({ table }, truth) {
      for (const [pop, rows] of [...group(table('.sfs.tsv'), (row) => row.pop)].slice(0, 3)) {
        const expected = spectrumOf(truth.frequencies(pop), truth.real, Number(rows[0].alleles));
        const total = sum(rows, ({ snps }) => snps);
        const moved = sum(rows, ({ minor, snps }) => Math.abs(snps / total - expected[minor])) / 2;
        yield near(`the misplaced share of the spectrum of ${pop}`, moved, 0, 0.7 * Math.sqrt(rows.length / total));
      }
    },
  },
  'f-stats': {
    about: 'Every f3; a mixture named only where there is one; null f4 tests that stay null',
    *judge({ facts, summary }, truth) {
      for (const { target, source1, source2, f3 } of facts.f3) {
        const expected = truth.f3(target, source1, source2);
        yield near(`f3 of ${target}`, f3, expected, 0.3 * truth.pi(target) * chance(truth, target) * 2, 0.15);
      }
      const named = summary.flatMap(({ text }) => text.match(/P\d+(?= is a mixture)/g) ?? []);
      for (const pop of named) yield holds(`${pop} is called a mixture`, truth.f3(pop, 'P1', 'P2') < -1e-6);
      const significant = facts.f4.filter(({ z }) => Math.abs(z) > 3);
      yield holds(`${significant.length} null f4 pass Z = 3`, significant.length <= facts.f4.length / 10);
    },
  },
  ld: {
    about: 'Mean r², beside that of chance in such a sample',
    values: ({ spacing }) => ({ maxKb: (5 * spacing) / 1000, binKb: spacing / 1000 }),
    *judge({ facts }, { members, ploidy = 2, shareInFullLd = 0 }) {
      for (const { pop, mean_r2 } of facts.populations)
        yield near(`r² of ${pop}`, mean_r2, shareInFullLd + 1 / (ploidy * members(pop).length - 1), 0.002, 0.2);
    },
  },
  ne: {
    about: 'No sign of a small size, since the samples are drawn from infinite populations',
    values: () => ({ maxSnps: 400 }),
    *judge({ table }) {
      for (const { pop, ne } of table('.ne.tsv')) yield holds(`Ne of ${pop} is ${ne}`, ne === 'Inf' || ne >= 80);
    },
  },
  'haplo-share': {
    about: 'The share of private haplotypes',
    values: ({ spacing }) => ({ windowKb: [(5 * spacing) / 1000] }),
    *judge({ facts }, truth) {
      const [{ group: own, by_copy }] = facts.window_sizes[0].private;
      yield near(`the private share of ${own}`, by_copy, privateShare(truth, own, facts.groups), 0.004, 0.2);
    },
  },
  'fst-scan': {
    about: 'The mean over windows, and that the highest rest on ten SNPs or more',
    values: windowKb(30),
    *judge({ facts, table }, truth) {
      const rows = table('.fst-scan.tsv').filter(({ pop1, pop2 }) => pop1 === 'P1' && pop2 === 'P2');
      yield nearFst(
        'the mean FST',
        mean(rows, ({ fst }) => fst),
        truth,
        'P1',
        'P2',
      );
      yield holds(
        'the highest windows have few SNPs',
        facts.highest.length > 0 && facts.highest.every(({ snps }) => snps >= 10),
      );
    },
  },
  outliers: {
    about: 'No outliers, since nothing is selected; and no more axes than the populations give',
    *judge({ facts }, { clusters }) {
      yield near('the number of axes', facts.pca.axes, Math.max(1, clusters - 1), 2);
      yield near('the share of outliers', facts.outliers / facts.tested, 0, 0.002);
    },
  },
  gea: {
    about: 'Next to no SNP goes with a variable that has no effect, and no significance in one pool',
    values: () => ({ env: ['warmth'], permutations: 199 }),
    *judge({ facts }, truth) {
      yield near('the share of candidates', facts.candidates / facts.tested, 0, 0.01);
      if (truth.clusters === 1) yield holds(`one pool has p = ${facts.rda.p}`, facts.rda.p > 0.01);
    },
  },
  map: {
    about: 'The heterozygosity of each population',
    values: () => ({ level: 'pop', colorBy: 'heterozygosity' }),
    *judge({ table }, truth) {
      for (const { place, heterozygosity: drawn } of truth.ploidy === 1 ? [] : table('.map.tsv'))
        yield near(`Ho of ${place}`, Number(drawn), truth.heterozygosity(place), 0.002, 0.03 + chance(truth, place));
    },
  },
  mantel: {
    about: 'The genetic distances that it tests, and no significance in one pool',
    values: () => ({ level: 'pop', permutations: 199 }),
    *judge({ facts, table }, truth) {
      for (const { name1, name2, genetic } of table('.mantel.tsv'))
        yield nearFst(`FST of ${name1} and ${name2}`, genetic / (1 + Number(genetic)), truth, name1, name2);
      if (truth.clusters === 1) yield holds(`one pool has p = ${facts.p}`, facts.p > 0.01);
    },
  },
  study: {
    about: 'FIS, FST, private alleles, the PCA and the number of close pairs',
    values: () => ({ bootstrap: 20, permutations: 99, matrix: ['tsv'], report: ['none'], noReplicates: true }),
    *judge({ facts, table }, truth) {
      for (const { pop, fis } of truth.ploidy === 1 ? [] : facts.diversity)
        yield near(`FIS of ${pop}`, fis, 1 - truth.heterozygosity(pop) / truth.pi(pop), 0.02 + 2 * chance(truth, pop));
      yield* distances(facts, truth);
      yield* privateAlleles(facts, truth);
      yield* facts.pca ? axes(facts.pca, table('.pca.tsv'), truth) : ['there is no PCA'];
      const { duplicates, first_degree } = facts.relatives;
      yield near('the number of close pairs', duplicates + first_degree, truth.related.length, 0, 0.05);
    },
  },
};
