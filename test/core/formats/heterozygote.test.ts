import { randomBeta, randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { readText, refusal } from '../../support/inputs.ts';

/** Simulated copies of allele 2 in 60 samples. Two populations differ as Balding and Nichols have it. */
function simulate({ f = 0, fst = 0, paralogs = 0, highest = 0.95 }) {
  const random = randomLcg(0.3);
  return Array.from({ length: 300 }, () => {
    const [mean, isParalog] = [0.03 + random() * (highest - 0.03), random() < paralogs];
    const own = fst ? randomBeta.source(random)((mean * (1 - fst)) / fst, ((1 - mean) * (1 - fst)) / fst) : () => mean;
    const frequencies = [own(), own()];
    return Array.from({ length: 60 }, (_, sample) => {
      const draw = () => Number(random() < frequencies[sample % 2]);
      const first = draw();
      return isParalog ? Number(random() < 0.9) : first + (random() < f ? first : draw());
    });
  });
}

function tablesOf(snps, digits, corner = 'rs') {
  const rows = [
    ['id', ...snps[0].map((_, sample) => `sample${sample}`)],
    ...snps.map((calls, snp) => [corner + snp, ...calls.map((call) => digits[call])]),
  ];
  return [rows, rows[0].map((_, column) => rows.map((cells) => cells[column]))].map((each) => each.join('\n'));
}

const TOLD = [
  ['outcrossers', {}],
  ['outcrossers with the rarer allele counted', { highest: 0.5 }],
  ['selfers', { f: 0.95 }],
  ['two species', { fst: 0.9 }],
];

test.each([
  ...TOLD,
  ['selfers with the rarer allele counted', { f: 0.95, highest: 0.5 }],
  ['partial selfers', { f: 0.8, highest: 0.5 }],
  ['paralogs', { paralogs: 0.25, highest: 0.5 }],
])('counts of alleles in %s are read without a question', async (_, model) => {
  const snps = simulate(model);
  for (const text of tablesOf(snps, '012')) expect((await readText(text)).calls).toEqual(snps);
});

test.each(TOLD)("DArT's calls of %s are asked about, whatever their names", async (_, model) => {
  const snps = simulate(model);
  for (const text of tablesOf(snps, '021')) {
    expect((await refusal(readText(text))).found).toContain('if 2 is the heterozygote');
    expect((await readText(text, { inCoding: 'dart' })).calls).toEqual(snps);
  }
});

test("counts of alleles under DArT's names are asked about too", async () => {
  const [text] = tablesOf(simulate({}), '012', '7|F|0-');
  expect((await refusal(readText(text))).found).toContain('far better as counts');
});

test("DArT's calls of partial selfers, too unclear to ask about, draw a warning, and their counts none", async () => {
  const snps = simulate({ f: 0.8, highest: 0.5 });
  expect((await readText(tablesOf(snps, '021')[0])).warnings).toEqual([expect.stringContaining('better if it is 2')]);
  expect((await readText(tablesOf(snps, '012')[0])).warnings).toEqual([]);
});

test('calls that fit both codings alike are read as counts, with a note', async () => {
  const snps = Array(120).fill([0, 0, 0, 0, 0, 0, 1, 1, 2, 2]);
  const { calls, summary, warnings } = await readText(tablesOf(snps, '012')[0]);
  expect([calls, warnings]).toEqual([snps, []]);
  expect(summary.map(({ text }) => text).join()).toContain('as well if it is 2');
});
