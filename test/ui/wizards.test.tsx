import { expect, test } from 'vitest';
import { enterWorkspace, openWorkbench } from './workbench.tsx';

const BOTH = ['CEU.txt', 'YRI.txt'];
const flat = (screen) => screen.text().replace(/\s+/g, ' ');

test('going back keeps the answers, and the review shows them as a command', async () => {
  enterWorkspace();
  const screen = await openWorkbench({ files: BOTH });
  await screen.accept('Home', 'Step 1 of 5', '180 of 180');
  await screen.see('Step 3 of 5');
  await screen.press('down', '0.2', 'enter', 'down', '7', 'escape', 'escape', 'escape', 'escape');
  await screen.accept('Home', 'Step 1 of 5', '180 of 180', /Step 3 of 5.*min\. +0\.2/s, /Step 4 of 5.*Bootstrap +7/s);
  expect(flat(screen)).toMatch(/Step 5 of 5.*\$ peas study CEU.txt YRI.txt --maf 0.2 --bootstrap 7 --out/);
});

test('a failure returns to the step that would mend it', async () => {
  enterWorkspace();
  const screen = await openWorkbench({ files: ['four-pops.vcf.gz'] });
  await screen.accept('Home', 'Step 1 of 5', '120 of 120', 'Step 3 of 5');
  await screen.press('end', 'Atlantis', 'enter', 'enter');
  await screen.see(/Step 4 of 5.*› Outgroup +Atlantis.*! .*"Atlantis"/s);
});

test('combining needs two files, and reports flipped and lost loci before anything is written', async () => {
  const space = enterWorkspace();
  const head = (name) => `##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t${name}\n`;
  const row = (pos, alleles) => `1\t${pos}\trs${pos}\t${alleles}\t.\t.\t.\tGT\t0/1\n`;
  space.write('a.vcf', head('ann') + row(1, 'A\tG') + row(2, 'A\tC') + row(3, 'C\tT'));
  space.write('b.vcf', head('bob') + row(1, 'A\tG') + row(2, 'T\tG'));
  const screen = await openWorkbench({ files: ['a.vcf'] });
  await screen.press('down', 'enter');
  await screen.accept('needs at least 2 files');
  await screen.press('a.vcf b.vcf', 'enter');
  await screen.accept('Together', '2 of 2 samples', 'Step 3 of 6');
  await screen.see('2 of 3 loci stay');
  expect(flat(screen)).toMatch(/Flipped 1 SNP.*Left out 1 SNP absent/);
  expect(space.exists('peas-results')).toBe(false);
});

test('a sample for another program keeps the populations that the file names gave', async () => {
  const space = enterWorkspace();
  const screen = await openWorkbench({ files: BOTH });
  await screen.press('j', 'j', 'enter');
  await screen.accept('Step 1', '180 of 180');
  await screen.press('j', 'j', 'enter', 'enter', 'j', 'enter', 'down', '25', 'enter', 'enter');
  await screen.accept(/Review.*peas filter.*peas sample.*--to\s+eigenstrat/s);
  await screen.see(/Summary.*Before +filter/s);
  expect(space.read('peas-results/export.snp').trimEnd().split('\n')).toHaveLength(25);
  expect(space.read('peas-results/export.ind').match(/YRI$/gm)).toHaveLength(90);
});

test('a saved script never replaces another', async () => {
  const space = enterWorkspace();
  space.write('peas-results/compared.sh', 'mine');
  const screen = await openWorkbench({ files: BOTH });
  await screen.press('j', 'j', 'j', 'enter');
  await screen.accept('Step 1', '180 of 180', 'needs phase', 'Step 4');
  await screen.press('s');
  expect(screen.text()).toContain('sh peas-results/compared-2.sh');
  expect(space.read('peas-results/compared.sh')).toBe('mine');
});

test('the demo replaces files only under its own name', async () => {
  enterWorkspace();
  const screen = await openWorkbench({ demo: true });
  await screen.accept('Step 1', '180 of 180', 'Step 3', 'Step 4');
  expect(flat(screen)).toContain('--out peas-demo/hapmap --force');
  await screen.press('up', 'enter', 'mine', 'enter');
  expect(flat(screen)).toContain('--out mine --seed 1');
});
