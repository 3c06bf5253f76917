import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readAll } from '../../support/read.ts';
import { CEU, PEAS, ROOT, workspace } from '../../support/workspace.ts';
import { linesOf, peasTable, runIn, vcfText } from '../../support/writing.ts';

const FAMILY_ROLES = join(ROOT, 'samples/hapmap-chr22/CEU.samples.txt');
const columnsOf = ({ samples, calls }) =>
  Object.fromEntries(samples.map((name, sample) => [name, calls.map((row) => row[sample])]));

test('the parent and child file splits CEU into 60 and 30, which together are the input', async () => {
  const space = workspace();
  const { facts } = await runIn(space, 'split', CEU, { by: 'pop', pops: FAMILY_ROLES });
  expect(facts.parts.map(({ name, samples, snps }) => [name, samples, snps])).toEqual([
    ['parent', 60, 603],
    ['kid', 30, 603],
  ]);
  const [parents, kids] = [await readAll(space.path('out_parent.txt')), await readAll(space.path('out_kid.txt'))];
  expect(kids.samples[0]).toBe('NA06991');
  expect({ ...columnsOf(parents), ...columnsOf(kids) }).toEqual(columnsOf(await readAll(CEU)));
});

test('chromosomes that take turns each get one file, in the order of the input, and changes count once', async () => {
  const space = workspace();
  const rows = ['a chr2 9 A/G - A H', 'b 1 5 A/G + H H', 'c 2 3 A/G - B U', 'd ../x 1 A/G + A A'];
  const { said } = await runIn(space, 'split', space.write('in.txt', peasTable(['s 1', 's2'], rows)), { to: 'ped' });
  expect(space.list().filter((name) => name.endsWith('.ped'))).toEqual(['out_1.ped', 'out__._x.ped', 'out_chr2.ped']);
  expect(space.read('out_chr2.ped')).toBe('s_1 s_1 0 0 0 -9 T T C C\ns2 s2 0 0 0 -9 T C 0 0\n');
  expect(said).toMatch(/2 minus-strand SNPs.*\nRenamed: 1 sample /);
});

test("a population's VCF has its own cells and counts", async () => {
  const space = workspace();
  space.write('in.vcf', vcfText(['a', 'b', 'c'], ['1 10 . A G 50 . AN=6;AC=3 GT:DP 0|1:9 1/1:2 0/0:30']));
  await runIn(space, 'split', 'in.vcf', { pops: space.write('pops', 'a P\nb Q\nc P\n') });
  expect(linesOf(space.read('out_P.vcf')).at(-1)).toBe('1\t10\t.\tA\tG\t50\t.\tAN=4;AC=1\tGT:DP\t0|1:9\t0/0:30');
});

test('a split by population needs populations', async () => {
  await expect(runIn(workspace(), 'split', CEU, { by: 'pop' })).rejects.toThrow('--by pop needs populations');
});

test('5,000 scaffolds need few file handles, and each declares only its own contig', () => {
  const space = workspace();
  const scaffolds = Array.from({ length: 5000 }, (_, index) => `sc${index}`);
  const rows = [7, 9].flatMap((pos) => scaffolds.map((name) => `${name} ${pos} . A G . . . GT 0/1`));
  space.write(
    'in.vcf',
    vcfText(
      ['a'],
      rows,
      scaffolds.map((name) => `##contig=<ID=${name},length=50>`),
    ),
  );
  const command = [process.execPath, PEAS, 'split', 'in.vcf', '--by', 'chr', '--out', 'parts/p', '--quiet'];
  space.peer('sh', ['-c', 'ulimit -n 100 && exec "$@"', 'sh', ...command]);
  expect(space.list('parts').filter((name) => name.endsWith('.vcf'))).toHaveLength(5000);
  const lines = linesOf(space.read('parts/p_sc4999.vcf')).filter((line) => line.includes('sc'));
  expect(
    lines.filter((line) => !line.startsWith('##FORMAT')).map((line) => line.split('\t').slice(0, 2).join(' ')),
  ).toEqual(['##contig=<ID=sc4999,length=50>', 'sc4999 7', 'sc4999 9']);
});
