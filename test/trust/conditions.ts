/**
 * The rows of the table of trust. `codes` name the cause, and `besides` what else is true of such data. `values` are
 * flags for single tools, where the condition shows only with them.
 */
import { range } from 'd3-array';
import { randomPoisson } from 'd3-random';
import { copiesAt, descend, duplicate, simulate } from './world.ts';

const equal = (count, population) => range(count).map(() => population);
const sized = (sizes, population) => sizes.map((size) => ({ size, ...population }));
const ONE_POOL = equal(5, { size: 16 });
const SHORT = ['short-genome', 'one-region', 'few-blocks', 'few-populations'];
const EVERY_K = { ancestry: { k: '1-5', cv: 3, starts: 1 } };

const changed = (design, change) => () => {
  const world = simulate(design);
  change(world);
  return world;
};

/** A call from so many reads, each of which shows the second allele with that chance. */
function fromReads({ random }, depth, share) {
  let second = 0;
  for (let read = 0; read < depth; read++) second += +(random() < share);
  return `${depth === 0 ? './.' : second === 0 ? '0|0' : second === depth ? '1|1' : '0|1'}:${depth}`;
}

function readTo(world, depthOf) {
  const poisson = randomPoisson.source(world.random);
  const draws = new Map(world.samples.map((sample) => [sample, poisson(depthOf(sample))]));
  world.format = 'GT:DP';
  world.call = (sample, snp) => fromReads(world, draws.get(sample)(), copiesAt(sample, snp) / 2);
}

function oneAllele(world, isAffected, write) {
  world.call = (sample, _, cell) => (isAffected(sample) ? write(cell[world.random() < 0.5 ? 0 : 2]) : cell);
}

function dense(spoil) {
  const populations = equal(2, { size: 12, drift: 0.1, inbreeding: 0.25 });
  return changed({ populations, chromosomes: 4, snpsEach: 2400, spacing: 500 }, (world) => {
    world.call = (_sample, _snp, cell) => spoil(world.random(), cell);
  });
}

function withDuplicates(world) {
  for (const original of [1, 17]) duplicate(world, original + 1, original);
  const worse = [world.samples[1], world.samples[18]];
  world.worseCopies = worse.map(({ name }) => name);
  world.call = (sample, _, cell) => (worse.includes(sample) && world.random() < 0.08 ? './.' : cell);
}

export const CLEAN = [
  { name: 'Clean: five populations', world: () => simulate() },
  { name: 'Clean: one pool under five labels', world: () => simulate({ populations: ONE_POOL }) },
  { name: 'Clean: one pool, no labels', world: () => simulate({ populations: [{ size: 60 }] }), unlabelled: true },
];

export const DIRTY = [
  {
    name: 'Paralogs',
    about: '12% of the SNPs are heterozygous in all',
    codes: ['paralogs'],
    world: changed({}, (world) => {
      for (const [at, snp] of world.snps.entries()) snp.isArtefact = at % 8 === 3;
      world.call = (_, snp, cell) => (world.snps[snp].isArtefact ? '0|1' : cell);
    }),
  },
  {
    name: 'Mixed DNA',
    about: 'A fifth of the reads of one sample are of another',
    codes: ['mixed-sample'],
    world: changed({}, (world) => {
      const [mixed, foreign] = [world.samples[5], {}];
      foreign.copies = [0, 1].map(() => Uint8Array.from(world.groups[4].frequencies, (p) => world.random() < p));
      const share = (snp) => 0.4 * copiesAt(mixed, snp) + 0.1 * copiesAt(foreign, snp);
      world.call = (sample, snp, cell) => (sample === mixed ? fromReads(world, 15, share(snp)).slice(0, 3) : cell);
    }),
  },
  {
    name: 'F1 hybrids',
    about: 'Ten, unrelated, of populations at FST 0.5',
    codes: ['mixed-sample'],
    besides: ['few-populations', 'unequal-samples'],
    world: () => simulate({ populations: [...equal(2, { size: 20, drift: 0.5 }), { size: 10, parents: [0, 1] }] }),
  },
  {
    name: 'Low depth',
    about: 'Calls from 4 reads on average, and 20 pairs of parent and child',
    codes: ['low-depth'],
    besides: ['relatives'],
    world: changed({}, (world) => {
      for (let parent = 2; parent < 80; parent += 4) descend(world, parent + 1, [parent]);
      readTo(world, () => 4);
    }),
  },
  {
    name: 'Unequal depth',
    about: 'One pool; two populations have 3 reads a call and the others 20',
    codes: ['low-depth'],
    world: changed({ populations: ONE_POOL }, (world) => readTo(world, ({ group }) => (group < 2 ? 3 : 20))),
  },
  {
    name: 'Swapped labels',
    about: 'Two samples each of two populations',
    codes: ['mislabelled'],
    world: changed({}, ({ samples }) => {
      for (const at of [3, 4]) [samples[at].label, samples[at + 16].label] = ['P2', 'P1'];
    }),
  },
  {
    name: 'Duplicates, rare alleles',
    about: 'Two pairs among 1,500 SNPs with a 1/x spectrum; one copy lacks 8% of its calls',
    codes: ['relatives'],
    besides: ['few-shared-snps', 'sparse-snps', 'rare-snps'],
    world: changed({ rare: true, snpsEach: 60, spacing: 80_000 }, withDuplicates),
  },
  {
    name: 'Duplicates, small panel',
    about: 'Two pairs among 575 SNPs',
    codes: ['relatives'],
    besides: ['few-shared-snps', 'sparse-snps'],
    world: changed({ snpsEach: 23, spacing: 200_000 }, withDuplicates),
  },
  {
    name: 'Families',
    about: 'One pool; each population is two couples and their twelve children',
    codes: ['relatives'],
    world: changed({ populations: ONE_POOL }, (world) => {
      for (let first = 0; first < 80; first += 8) {
        for (let child = first + 2; child < first + 8; child++) {
          descend(world, child, [first, first + 1]);
          for (let elder = first + 2; elder < child; elder++) world.related.push([elder, child]);
        }
      }
    }),
  },
  {
    name: 'Small populations',
    about: 'One pool as 30, 30, 30, 11 and 10, with a 1/x spectrum',
    codes: ['unequal-samples'],
    besides: ['rare-snps'],
    world: () => simulate({ populations: sized([30, 30, 30, 11, 10]), rare: true }),
  },
  {
    name: 'Tiny samples',
    about: 'Five populations of three',
    codes: ['small-samples'],
    world: () => simulate({ populations: equal(5, { size: 3, drift: 0.1 }) }),
  },
  {
    name: 'Unequal samples',
    about: '60 of a population that has hardly drifted, and 4 of one that has',
    codes: ['unequal-samples', 'small-samples'],
    world: () =>
      simulate({
        populations: [
          { size: 60, drift: 0.02 },
          { size: 4, drift: 0.3 },
        ],
      }),
  },
  {
    name: 'Selfers',
    about: 'Three populations of 25, with F = 0.96',
    codes: ['inbred'],
    besides: ['k-unclear', 'few-populations'],
    values: EVERY_K,
    world: () => simulate({ populations: equal(3, { size: 25, drift: 0.1, inbreeding: 0.96 }) }),
  },
  {
    name: 'Inbred and unequal',
    about: 'One pool; 6 selfers beside 40 outbred samples',
    codes: ['inbred', 'unequal-samples'],
    besides: ['small-samples'],
    world: () => simulate({ populations: [{ size: 40 }, { size: 6, inbreeding: 0.96 }] }),
  },
  {
    name: 'Inbred mixture',
    about: 'Six samples with F = 0.25 of a mixture of two populations',
    codes: ['inbred'],
    besides: ['small-samples', 'unequal-samples', 'few-populations'],
    world: () =>
      simulate({ populations: [...equal(2, { size: 16, drift: 0.1 }), { size: 6, mixes: [0, 1], inbreeding: 0.25 }] }),
  },
  {
    name: 'Pseudo-haploids',
    about: 'One population has one allele drawn for each call, written twice',
    codes: ['inbred'],
    world: changed({}, (world) =>
      oneAllele(
        world,
        ({ group }) => group === 0,
        (allele) => `${allele}|${allele}`,
      ),
    ),
  },
  {
    name: 'Haploids',
    about: 'Every call has one allele',
    codes: ['haploid'],
    besides: ['inbred'],
    world: changed({ populations: equal(5, { size: 20, drift: 0.1, inbreeding: 1 }) }, (world) => {
      world.ploidy = 1;
      oneAllele(world, () => true, String);
    }),
  },
  {
    name: 'Missing calls in dense data',
    about: '9% missing, a SNP each 500 bases, and F = 0.25',
    codes: ['missing-calls', 'incomplete-haplotypes'],
    besides: [...SHORT, 'inbred'],
    world: dense((draw, cell) => (draw < 0.09 ? './.' : cell)),
  },
  {
    name: 'False heterozygotes',
    about: '2% of the calls, likewise',
    codes: ['genotype-errors'],
    besides: [...SHORT, 'inbred'],
    world: dense((draw, cell) => (draw < 0.02 ? '0|1' : cell)),
  },
  {
    name: 'Missing calls by batch',
    about: 'Each of six batches lacks another sixth of the SNPs',
    codes: ['axis-follows-missing', 'missing-calls', 'incomplete-haplotypes', 'few-complete-snps'],
    world: changed({ populations: equal(2, { size: 40, drift: 0.3 }) }, (world) => {
      world.call = ({ name }, snp, cell) => (name.slice(1) % 6 === snp % 6 ? './.' : cell);
    }),
  },
  {
    name: 'One short region',
    about: '3 Mb of one chromosome, whose SNPs drift together',
    codes: SHORT,
    values: { 'f-stats': { outgroup: 'P5' } },
    world: () => simulate({ chromosomes: 1, snpsEach: 3000, spacing: 1000, linked: 10 }),
  },
  {
    name: 'Short scaffolds',
    about: 'Of 20 kb, twenty of which drift together',
    codes: ['few-blocks'],
    besides: [...SHORT, 'sparse-snps', 'unpruned'],
    values: { 'f-stats': { outgroup: 'P5' } },
    world: changed({ linked: 100, spacing: 4000 }, ({ snps }) => {
      for (const [at, snp] of snps.entries())
        Object.assign(snp, { chrom: `scaffold${Math.floor(at / 5)}`, pos: 1 + (at % 5) * 4000 });
    }),
  },
  {
    name: 'Many tests',
    about: 'One pool under 20 labels, which gives 3,420 f3 tests',
    codes: [],
    besides: ['small-samples'],
    world: () => simulate({ populations: equal(20, { size: 4 }) }),
  },
  {
    name: 'Made-up positions',
    about: 'Unlinked tags end to end on the chromosome "un" of Stacks',
    codes: ['no-positions'],
    world: changed({}, (world) => {
      for (const [at, snp] of world.snps.entries()) Object.assign(snp, { chrom: 'un', pos: 95 * at + 30 });
      Object.assign(world, { header: '##source="Stacks v1.48"\n', idOf: (at) => `${at + 1}_29`, spacing: 95 });
    }),
  },
  {
    name: 'Dense SNPs of one population',
    about: 'Rows 10 bases apart, two fifths of them without a second allele',
    codes: ['snps-only'],
    besides: SHORT,
    unlabelled: true,
    world: changed({ populations: [{ size: 20 }], spacing: 10 }, (world) => makeInvariant(world, (at) => at % 5 < 2)),
  },
  {
    name: 'Third alleles',
    about: 'A file of all sites, in which a tenth of the SNPs have three alleles',
    codes: ['third-alleles'],
    besides: ['sparse-snps', 'frequency-filtered'],
    world: changed({ snpsEach: 160, spacing: 30_000 }, (world) => {
      for (const [at, snp] of world.snps.entries())
        Object.assign(snp, { pos: snp.pos - (at % 8) * 29_999, alt: at % 20 === 1 ? 'G,T' : 'G' });
      makeInvariant(world, (at) => at % 2 === 0);
      const third = () => (world.random() < 0.5 ? '1' : '2');
      world.call = (_, snp, cell) => (world.snps[snp].alt === 'G,T' ? cell.replaceAll('1', third) : cell);
      world.hasAllSites = true;
    }),
  },
  {
    name: 'An inversion',
    about: 'One pool; 4% of the genome has two forms that do not recombine',
    codes: ['axis-in-one-region', 'unpruned'],
    world: changed({ populations: ONE_POOL }, (world) => {
      for (const { frequencies } of world.groups) frequencies.fill(0.5, 0, world.snpsEach);
      for (const sample of world.samples) {
        const was = sample.copies[0].subarray(0, world.snpsEach).every((allele, at) => allele === sample.copies[1][at]);
        for (const copy of sample.copies) copy.fill(+(world.random() < 0.5), 0, world.snpsEach);
        sample.runs += ((copiesAt(sample, 0) !== 1) - was) * 0.04;
      }
      // Elsewhere, only pairs of the seven tenths that are common count.
      world.shareInFullLd = 0.04 / (0.04 + 0.96 * 0.7 ** 2);
    }),
  },
  {
    name: 'Weak clusters',
    about: 'Three populations of 20 at FST 0.02',
    codes: ['k-unclear'],
    besides: ['few-populations'],
    values: EVERY_K,
    world: () => simulate({ populations: equal(3, { size: 20, drift: 0.02 }) }),
  },
  {
    name: 'Small clusters',
    about: 'Four populations of 8',
    codes: ['k-unclear', 'small-clusters', 'small-samples'],
    besides: ['few-populations'],
    values: EVERY_K,
    world: () => simulate({ populations: equal(4, { size: 8, drift: 0.1 }) }),
  },
  {
    name: 'Sparse scans',
    about: 'A SNP each 25 kb, and the default windows',
    codes: ['sparse-snps'],
    besides: ['short-genome'],
    values: { 'fst-scan': { windowKb: undefined } },
    world: () => simulate({ spacing: 25_000 }),
  },
  {
    name: 'Sex-linked SNPs',
    about: 'A tenth of the SNPs lie on an X that is not named, and the samples have a sex',
    codes: ['sex-linked'],
    world: changed({}, (world) => {
      for (const [at, sample] of world.samples.entries()) sample.sex = at % 2 ? 'M' : 'F';
      for (const [at, snp] of world.snps.entries()) snp.isArtefact = at % 10 === 3;
      world.call = ({ sex }, snp, cell) => (sex === 'M' && world.snps[snp].isArtefact ? `${cell[0]}|${cell[0]}` : cell);
    }),
  },
];

function makeInvariant({ snps, groups, samples }, isInvariant) {
  for (const at of range(snps.length).filter(isInvariant)) {
    snps[at].alt = '.';
    for (const { frequencies } of groups) frequencies[at] = 0;
    for (const copy of samples.flatMap(({ copies }) => copies)) copy[at] = 0;
  }
}
