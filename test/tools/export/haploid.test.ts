import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { exported } from '../../support/exporting.ts';
import { vcfOf } from '../../support/genotypes.ts';

const HAPLOID = vcfOf([
  ['0', '1', '1'],
  ['1', '.', '0'],
]);
const MIXED = vcfOf([
  ['0', '1', '1|0'],
  ['1', '.', '0|0'],
]);
const doubled = ({ warnings }) => warnings.filter((text) => /written as homozygous/.test(text));

test('STRUCTURE gets ploidy 1 and one row a sample; beside diploids, the second allele is missing', async () => {
  const haploid = await exported('structure', { input: HAPLOID });
  expect(haploid.lines('.str').slice(1)).toEqual(['s1 1 1 3', 's2 1 3 -9', 's3 2 3 1']);
  expect(haploid.lines('.mainparams')).toContain('#define PLOIDY 1');
  const mixed = await exported('structure', { input: MIXED, dialect: 'one-row' });
  expect(mixed.lines('.str').slice(1)).toEqual(['s1 1 1 -9 3 -9', 's2 1 3 -9 -9 -9', 's3 2 3 1 1 1']);
  expect([...doubled(haploid), ...doubled(mixed)]).toEqual([]);
});

test('Arlequin gets haplotypes, Genepop two digits, and ADMIXTURE its flag', async () => {
  const arlequin = (await exported('arlequin', { input: HAPLOID })).read('.arp');
  expect(arlequin).toContain('GenotypicData=0\nLocusSeparator');
  expect(arlequin).toContain('{\ns1 1 A G\ns2 1 G ?\n}');
  expect((await exported('arlequin', { input: MIXED })).read('.arp')).toContain('s1 1 A G\n     ? ?\n');
  const genepop = await exported('genepop', { input: HAPLOID });
  expect(genepop.lines('.genepop.txt').slice(3)).toEqual(['Pop', 's1 , 01 03', 's2 , 03 00', 'Pop', 's3 , 03 01']);
  expect(genepop.space.exists('tiny.gen')).toBe(false);
  expect((await exported('admixture', { input: HAPLOID })).command).toBe("admixture --cv '--haploid=*' tiny.bed 2");
});

test('LDhat gets one sequence for a haploid sample, and TreeMix one allele', async () => {
  expect((await exported('ldhat', { input: MIXED })).read('.sites')).toBe(
    '4 2 1\n>s1\nAG\n>s2\nG?\n>s3_1\nGA\n>s3_2\nAA\n',
  );
  const { space } = await exported('treemix', { input: MIXED });
  expect(gunzipSync(space.bytes('tiny.treemix.gz')).toString()).toBe('P1 P2\n1,1 1,1\n0,1 2,0\n');
});

test.each(['phase', 'fastphase', 'haploview', 'frappe', 'plink', 'eigenstrat', 'genepop', 'admixture'])(
  '%s, which cannot hold them, warns of each haploid call',
  async (to) => {
    expect(doubled(await exported(to, { input: MIXED }))).toEqual([expect.stringMatching(/^3 haploid calls/)]);
  },
);
