import { expect, it } from 'vitest';
import { HAPLOID } from '../../../src/core/genotypes/packing.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

const sum = (values) => values.reduce((total, value) => total + value);
const mean = (values) => sum(values) / values.length;

async function simulated(values) {
  const space = workspace();
  await runIn(space, 'simulate', [], { snps: 4000, chromosomes: 40, spacingKb: 100, seed: 1, ...values });
  const data = await readAll(space.path('out.vcf.gz'));
  const column = (name) => data.calls.map((row) => row[data.samples.indexOf(name)]);
  const frequencies = (from, to) => data.calls.map((row) => mean(row.slice(from, to)) / 2);
  return { ...data, space, column, frequencies };
}

it('gives each population its size, and the inbreeding that its rate of selfing implies', async () => {
  const { space, calls, frequencies } = await simulated({ sizes: '60,200,20,20', selfing: '0,0.8,1,0', snps: 1000 });
  const labels = space.table('out.pops.tsv').map(({ pop }) => pop);
  expect(['pop1', 'pop2', 'pop3', 'pop4'].map((pop) => labels.indexOf(pop))).toEqual([0, 60, 260, 280]);
  const inbreeding = (from, to) =>
    1 -
    sum(calls.map((row) => mean(row.slice(from, to).map((call) => Number(call === 1))))) /
      sum(frequencies(from, to).map((p) => 2 * p * (1 - p)));
  expect(Math.abs(inbreeding(0, 60))).toBeLessThan(0.03);
  expect(Math.abs(inbreeding(60, 260) - 0.8 / 1.2)).toBeLessThan(0.06);
  expect(inbreeding(260, 280)).toBe(1);
});

it('makes families and duplicates that share what the table says', async () => {
  const { space, column } = await simulated({ samples: 44, populations: 1, families: 8, duplicates: 2 });
  const pairs = space.table('out.true.kinship.tsv').map((pair) => {
    const [one, other] = [column(pair.sample1), column(pair.sample2)];
    const heterozygotes = [...one, ...other].filter((call) => call === 1).length;
    const squares = one.map((call, snp) => (call - other[snp]) ** 2);
    return { ...pair, found: 0.5 - sum(squares) / (2 * heterozygotes), opposite: squares.includes(4) };
  });
  const degrees = { duplicate: 2, 'parent-child': 32, siblings: 8, second: 32, third: 8 };
  for (const [degree, count] of Object.entries(degrees)) {
    const own = pairs.filter((pair) => pair.degree === degree);
    expect(own).toHaveLength(count);
    expect(Math.abs(mean(own.map(({ found, kinship }) => found - kinship)))).toBeLessThan(0.02);
    expect(own.some(({ opposite }) => opposite)).toBe(!['duplicate', 'parent-child'].includes(degree));
  }
});

it('mixes samples and whole populations in the proportions that it writes', async () => {
  const values = { sizes: '80,80,20', mixture: ['pop3=pop1:0.7+pop2:0.3'], admixed: 6, fst: 0.4 };
  const { space, column, frequencies } = await simulated(values);
  const [first, second] = [frequencies(0, 78), frequencies(80, 158)];
  const truth = space.table('out.true.ancestry.tsv');
  const mixed = truth.filter(({ pop1 }) => pop1 > 0 && pop1 < 1);
  expect(mixed).toHaveLength(24);
  for (const { sample, pop1, pop2 } of mixed) {
    // Least squares along the line from the second population to the first.
    const along = column(sample).map((call, snp) => (call / 2 - second[snp]) * (first[snp] - second[snp]));
    expect(Math.abs(sum(along) / sum(first.map((p, snp) => (p - second[snp]) ** 2)) - pop1)).toBeLessThan(0.04);
    expect(Number(pop1) + Number(pop2)).toBeCloseTo(1, 5);
  }
  expect(mean(truth.slice(160, 178).map(({ pop1 }) => Number(pop1)))).toBeCloseTo(0.7, 1);
  expect(space.read('out.true.nwk')).not.toContain('pop3');
});

it('makes haploids of the first copies', async () => {
  const values = { samples: 9, snps: 80, missing: 0.1 };
  const [haploid, diploid] = [await simulated({ ...values, ploidy: 1 }), await simulated({ ...values, phased: true })];
  const phases = diploid.phase.flat();
  expect(haploid.calls.flat()).toEqual(
    diploid.calls.flat().map((call, at) => (call === 1 ? 2 * (phases[at] - 1) : call)),
  );
  expect(haploid.phase.flat()).toEqual(haploid.calls.flat().map((call) => (call === 3 ? 0 : HAPLOID)));
});

it('places the two regions apart, and a mixture between its sources', async () => {
  const values = { samples: 5, populations: 5, snps: 40, geography: true, mixture: ['pop5=pop1:0.5+pop2:0.5'] };
  const places = (await simulated(values)).space.table('out.pops.tsv');
  const [west, east] = ['west', 'east'].map((side) => places.slice(0, 4).filter(({ region }) => region === side));
  expect(Math.min(...east.map(({ lon }) => lon)) - Math.max(...west.map(({ lon }) => lon))).toBeGreaterThan(5);
  expect(Number(places[4].lat)).toBeCloseTo((Number(places[0].lat) + Number(places[1].lat)) / 2, 3);
});
