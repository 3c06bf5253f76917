/** Files that other programs write from the HapMap sample, and our own exports, hold the genotypes that went in. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { needs } from '../../support/programs.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { CEU, workspace } from '../../support/workspace.ts';

/** Taken from the sample's text, without any reader of ours. 89 samples leave the last packed byte part empty. */
const [HEADER, ...ROWS] = readFileSync(CEU, 'utf8')
  .split('\n', 301)
  .map((line) => line.split('\t').slice(0, 5 + 89));
const NAMES = HEADER.slice(5);
const SNPS = ROWS.map(([id, , pos, [one, , two], , ...calls]) => ({
  id,
  pos: Number(pos),
  one,
  two,
  counts: calls.map((call) => 'AHBU'.indexOf(call)),
}));
const POPULATIONS = NAMES.map((_, sample) => (sample < 40 ? 'North' : 'South'));
const lettersOf = (one, two, counts) =>
  counts.map((count) => [one + one, [one, two].sort().join(''), two + two, '--'][count]).join(' ');
const LETTERS = SNPS.map(({ one, two, counts }) => lettersOf(one, two, counts));
/** For formats without bases: the calls, counted so that the first homozygote is 0. */
const folded = (counts) =>
  counts.map((count) => (counts.find((each) => each % 2 === 0) === 2 && count < 3 ? 2 - count : count)).join('');

function withVcf() {
  const space = workspace();
  const rows = SNPS.map(({ id, pos, one, two, counts }) => [
    22,
    pos,
    id,
    one,
    two,
    '.',
    '.',
    '.',
    'GT',
    ...counts.map((count) => ['0/0', '0/1', '1/1', './.'][count]),
  ]);
  const header = ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT', ...NAMES];
  space.write('in.vcf', `##fileformat=VCFv4.2\n${[header, ...rows].map((cells) => `${cells.join('\t')}\n`).join('')}`);
  space.write('pops.txt', NAMES.map((name, sample) => `${name} ${POPULATIONS[sample]}\n`).join(''));
  return space;
}

async function expectSame(path, { bases = true, ids = true, positions = true, values = {} } = {}) {
  const data = await readAll(path, values);
  expect(data.samples.map((name) => name.replace(/^0[_:]/, ''))).toEqual(NAMES);
  expect(data.calls.map(folded)).toEqual(SNPS.map(({ counts }) => folded(counts)));
  if (bases)
    expect(data.snps.map(({ allele1, allele2 }, row) => lettersOf(allele1, allele2, data.calls[row]))).toEqual(LETTERS);
  if (ids) expect(data.snps.map(({ id }) => id)).toEqual(SNPS.map(({ id }) => id));
  expect(data.snps.map(({ pos }) => pos)).toEqual(SNPS.map(({ pos }) => (positions ? pos : 0)));
  return data;
}

test.for([
  ['plink1.9', '--recode A include-alt', '.raw', { positions: false }],
  ['plink1.9', '--recode AD --make-just-bim', '.raw', {}],
  ['plink1.9', '--recode transpose', '.tped', {}],
  ['plink1.9', '--recode A-transpose', '.traw', {}],
  ['plink1.9', '--recode structure', '.recode.strct_in', { bases: false, positions: false }],
  ['plink2', '--export A include-alt', '.raw', { positions: false }],
  ['plink2', '--export AD --make-just-bim', '.raw', {}],
  ['plink2', '--export tped', '.tped', {}],
  ['plink2', '--export Av', '.traw', {}],
])('%s %s', async ([program, flags, ending, holds], context) => {
  needs(context, program);
  const space = withVcf();
  space.peer(program, [
    '--vcf',
    'in.vcf',
    '--const-fid',
    '--memory',
    700,
    '--threads',
    1,
    ...flags.split(' '),
    '--out',
    'x',
  ]);
  await expectSame(space.path(`x${ending}`), holds);
});

test('vcftools --012 counts ALT', async (context) => {
  needs(context, 'vcftools');
  const space = withVcf();
  space.peer('vcftools', ['--vcf', 'in.vcf', '--012', '--out', 'x']);
  const { calls } = await expectSame(space.path('x.012'), { bases: false, ids: false });
  expect(calls).toEqual(SNPS.map(({ counts }) => counts));
});

test.for(['EIGENSTRAT', 'PACKEDANCESTRYMAP'])('convertf to %s', async (format, context) => {
  needs(context, 'plink1.9', 'convertf');
  const space = withVcf();
  space.peer('plink1.9', ['--vcf', 'in.vcf', '--const-fid', '--memory', 700, '--recode', '--out', 'p']);
  space.write('p.ped', space.read('p.ped').replaceAll(' -9 ', ' 1 '));
  const paths = {
    genotypename: 'p.ped',
    snpname: 'p.map',
    indivname: 'p.ped',
    genotypeoutname: 'x.geno',
    snpoutname: 'x.snp',
    indivoutname: 'x.ind',
  };
  space.write(
    'par',
    Object.entries({ ...paths, outputformat: format })
      .map(([key, value]) => `${key}: ${value}\n`)
      .join(''),
  );
  space.peer('convertf', ['-p', 'par']);
  await expectSame(space.path('x.geno'));
});

test.each([
  ['structure', {}, '.str', { positions: false }],
  ['structure', { dialect: 'one-row', mapDistances: true }, '.str', { positions: false }],
  [
    'structure',
    { dialect: 'faststructure' },
    '.str',
    { positions: false, ids: false, values: { extraColumns: 5, inCoding: 'acgt' } },
  ],
  ['genepop', {}, '.genepop.txt', { positions: false }],
  ['eigenstrat', {}, '.geno', {}],
  ['arlequin', {}, '.arp', { positions: false, ids: false }],
])('our export to %s %j', async (to, values, ending, holds) => {
  const space = withVcf();
  await runIn(space, 'export', 'in.vcf', { to, pops: 'pops.txt', ...values });
  const { populations } = await expectSame(space.path(`out${ending}`), holds);
  expect([...populations.ofSample]).toEqual(POPULATIONS.map((name) => Number(name === 'South')));
});

test('our export to phylip', async () => {
  const space = withVcf();
  await runIn(space, 'export', 'in.vcf', { to: 'phylip' });
  await expectSame(space.path('out.phy'), { positions: false, ids: false });
});
