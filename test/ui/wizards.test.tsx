import { expect, test } from 'vitest';
import { treeWizard } from '../../src/ui/wizards/catalog.ts';
import { enterWorkspace, openWorkbench, plantFaults } from './workbench.tsx';

const BOTH = ['CEU.txt', 'YRI.txt'];
const head = (name) => `##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t${name}\n`;
const row = (pos, alleles, id = pos) => `1\t${pos}\trs${id}\t${alleles}\t.\t.\t.\tGT\t0/1\n`;
const rows = (from, count, shift = 0) =>
  Array.from({ length: count }, (_, at) => row(from + at + shift, 'A\tG', from + at)).join('');

test('going back keeps the answers, and the review shows them as a command', async () => {
  enterWorkspace();
  const screen = await openWorkbench({ files: BOTH });
  await screen.press('down', 'enter');
  await screen.accept('Step 1 of 5', '180 of 180');
  await screen.see('Step 3 of 5');
  await screen.press('down', '0.2', 'enter', 'down', '7', 'escape', 'escape', 'escape', 'escape');
  await screen.press('enter');
  await screen.accept('Step 1 of 5', '180 of 180', /Step 3 of 5.*min\. +0\.2/s, /Step 4 of 5.*Bootstrap +7/s);
  expect(screen.flat()).toMatch(/Step 5 of 5.*\$ peas study CEU.txt YRI.txt --maf 0.2 --bootstrap 7 --out/);
});

test('a failure returns to the step that would mend it', async () => {
  enterWorkspace();
  const screen = await openWorkbench({ files: ['four-pops.vcf.gz'] });
  await screen.press('down', 'enter');
  await screen.accept('Step 1 of 5', '120 of 120', 'Step 3 of 5');
  await screen.press('end', 'Atlantis', 'enter', 'enter');
  await screen.see(/Step 4 of 5.*› Outgroup +Atlantis.*! .*"Atlantis"/s);
});

test('combining needs two files, and reports flipped and lost loci before anything is written', async () => {
  const space = enterWorkspace();
  space.write('a.vcf', head('ann') + row(1, 'A\tG') + row(2, 'A\tC') + row(3, 'C\tT'));
  space.write('b.vcf', head('bob') + row(1, 'A\tG') + row(2, 'T\tG'));
  const screen = await openWorkbench({ files: ['a.vcf'] });
  await screen.press('down', 'down', 'enter');
  await screen.accept('needs at least 2 files');
  await screen.press('a.vcf b.vcf', 'enter');
  await screen.accept('Together', '2 of 2 samples', 'Step 3 of 6');
  await screen.see('2 of 3 loci stay');
  expect(screen.flat()).toMatch(/Flipped 1 SNP.*Left out 1 SNP absent/);
  expect(space.exists('peas-results')).toBe(false);
});

test('a sample for another program keeps the populations that the file names gave', async () => {
  const space = enterWorkspace();
  const screen = await openWorkbench({ files: BOTH });
  await screen.press('down', 'j', 'j', 'enter');
  await screen.accept('Step 1', '180 of 180');
  while (!screen.text().includes('› EIGENSTRAT')) await screen.press('j');
  await screen.press('enter', 'enter', 'j', 'enter', 'down', '25', 'enter', 'enter');
  await screen.accept(/Review.*peas filter.*peas sample.*--to\s+eigenstrat/s);
  await screen.see('[Summary]');
  await screen.press('end');
  expect(screen.flat()).toMatch(/To repeat peas filter .* peas sample .* peas export /);
  expect(space.read('peas-results/CEU+1-for-eigenstrat/CEU+1.snp').trimEnd().split('\n')).toHaveLength(25);
  expect(space.read('peas-results/CEU+1-for-eigenstrat/CEU+1.ind').match(/YRI$/gm)).toHaveLength(90);
});

test('a saved script never replaces another', async () => {
  const space = enterWorkspace();
  space.write('peas-results/CEU+1-ld/CEU+1.sh', 'mine');
  const screen = await openWorkbench({ files: BOTH });
  await screen.press('down', 'j', 'j', 'j', 'enter');
  await screen.accept('Step 1', '180 of 180', '[x] YRI', 'needs phase', 'Step 5');
  await screen.press('s');
  expect(screen.text()).toContain('sh peas-results/CEU+1-ld/CEU+1-2.sh');
  expect(space.read('peas-results/CEU+1-ld/CEU+1.sh')).toBe('mine');
});

test('the demo replaces files only under its own name', async () => {
  enterWorkspace();
  const screen = await openWorkbench({ demo: true });
  await screen.accept('Step 1', '180 of 180', 'Step 3', 'Step 4');
  expect(screen.flat()).toContain('--out peas-demo/hapmap --force');
  await screen.press('up', 'enter', 'mine', 'enter');
  expect(screen.flat()).toContain('--out mine --seed 1');
});

test('a wizard stops at files whose join loses most SNPs, and Enter alone does not pass', async () => {
  const space = enterWorkspace();
  space.write('a.vcf', head('ann') + rows(1, 200));
  space.write('b.vcf', head('bob') + rows(181, 200));
  const screen = await openWorkbench({ files: ['a.vcf', 'b.vcf'] });
  await screen.press('down', 'enter');
  await screen.accept('Together', /do not fit together well.*› Go back/s, 'Is this your data');
  await screen.see('do not fit together well');
  await screen.press('down', 'enter');
  await screen.see('Step 2 of 5');
});

test('a wizard stops at files that hold one sample ID under two families', async () => {
  const space = enterWorkspace();
  for (const family of ['north', 'south']) {
    space.write(`${family}.ped`, `${family} anna 0 0 0 -9 A G C C\n${family} ${family}2 0 0 0 -9 A A C T\n`);
    space.write(`${family}.map`, '1 a 0 10\n1 b 0 20\n');
  }
  const screen = await openWorkbench({ files: ['north.ped', 'south.ped'] });
  await screen.press('down', 'enter');
  await screen.accept('Together');
  await screen.see(/different families: anna.*› Go back/s);
});

test('from 200,000 SNPs on, the wizard leaves out the table with a row for each', async () => {
  const presetsAt = (count) => treeWizard.presets({ overview: { files: [], snps: { count } } });
  expect([presetsAt(199_999), presetsAt(200_000)]).toEqual([{}, { study: { report: 'none' } }]);
});

test('combining files on different builds offers to match by ID with one key', async () => {
  const space = enterWorkspace();
  space.write('a.vcf', head('ann') + rows(1, 20));
  space.write('b.vcf', head('bob') + rows(1, 20, 1000));
  const screen = await openWorkbench({ files: ['a.vcf', 'b.vcf'] });
  await screen.press('down', 'down', 'enter');
  await screen.accept('Together', '2 of 2 samples', 'Step 3 of 6');
  await screen.see('different genome builds');
  await screen.press('i');
  await screen.accept('20 of 20 loci stay', 'Step 5 of 6');
  expect(screen.flat()).toContain('--match id');
});

/** Of the four simulated populations of 30, 30, 18 and 4 keep their labels, and the last has none. */
function unequalLabels(space) {
  const kept = space.table('four-pops.pops.tsv').filter((_, at) => at < 48 || (at >= 60 && at < 64));
  space.write('four-pops.pops.tsv', kept.map(({ sample, pop }) => `${sample}\t${pop}\n`).join(''));
}

test.each([
  ['ld', [], ['Draw 18 samples from each', 'Distance, at most']],
  ['haplo-share', ['down'], [/Draw from each group +36/]],
])('comparing by %s asks which populations, and its defaults draw no warning', async (tool, keys, steps) => {
  const space = enterWorkspace();
  unequalLabels(space);
  const screen = await openWorkbench({ files: ['four-pops.vcf.gz'] });
  await screen.open('compare ld');
  await screen.accept('Step 1');
  await screen.see('Which population');
  await screen.press('up', 'enter', 'four-pops.pops.tsv', 'enter');
  await screen.accept('52 of 120', /\[x\] pop1.*\[x\] pop2.*\[ \] pop3 +4 samples/s);
  await screen.press(...keys, 'enter');
  await screen.accept(...steps, 'Review');
  await screen.see('[Summary]');
  expect(screen.text()).not.toMatch(/^ ! /m);
  expect(space.read(`peas-results/four-pops-${tool}/four-pops.${tool}.log`)).not.toContain('Warning');
});

test('samples that the filter drops are reported at the end of the chain, and their labels draw no note', async () => {
  const space = enterWorkspace();
  const calls = (pos) => ['0/1', '0/0', '1/1', '0/1', '0/0', pos > 2 ? './.' : '0/1'].join('\t');
  const lines = Array.from({ length: 10 }, (_, at) => `1\t${at + 1}\t.\tA\tG\t.\t.\t.\tGT\t${calls(at + 1)}\n`);
  space.write('h/h.vcf', head('a\tb\tc\td\te\tf') + lines.join(''));
  space.write('h/pops.txt', 'a North\nb North\nc North\nd South\ne South\nf South\n');
  const screen = await openWorkbench({ files: ['h/h.vcf'], rows: 60 });
  await screen.open('prepare input');
  await screen.accept('Step 1', '6 of 6', 'STRUCTURE', 'Keeps');
  await screen.press('up', 'enter');
  await screen.accept('laid out', 'Review');
  await screen.see('[Summary]');
  expect(screen.flat()).toMatch(/! The limit of 50% missing calls drops 1 of 6 samples .*South \(1 of 3\)/);
  expect(screen.flat()).not.toContain('matched no sample');
});

test('finding structure drops the duplicate, and shows the results of every step', async () => {
  const space = enterWorkspace();
  plantFaults(space);
  const screen = await openWorkbench({ files: ['herd.vcf'] });
  await screen.open('find population structure');
  await screen.accept('Step 1', '121 of 121', 'Keeps');
  await screen.press('down', 'down');
  await screen.accept('› Drop only duplicates', 'How much LD');
  await screen.press('2', 'down', '1', 'down', '0');
  await screen.accept('ancestral', 'Review');
  await screen.see(/\[Summary\].*Scatter.*Bars/);
  expect(space.table('peas-results/herd-structure/herd.pca.tsv')).toHaveLength(120);
  expect(space.table('peas-results/herd-structure/herd.ancestry.tsv')).toHaveLength(240);

  const again = await openWorkbench({ files: ['peas-results/herd-structure/herd.ancestry.run.json'], rows: 90 });
  await again.see('To repeat');
  expect(again.flat()).toMatch(/By kinship .*To drop: 1 sample/);
  expect(again.flat()).toMatch(/To repeat peas filter .* peas kinship .* peas prune .* peas pca .* peas ancestry /);
});
