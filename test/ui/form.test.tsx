import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { allTools } from '../../src/framework/registry.ts';
import { inFormWords } from '../../src/ui/form/form-words.ts';
import { ROOT } from '../support/workspace.ts';
import { enterWorkspace, openWorkbench } from './workbench.tsx';

const BOTH = ['CEU.txt', 'YRI.txt'];

async function openForm(tool, options = {}) {
  const screen = await openWorkbench({ files: BOTH, ...options });
  await screen.open(tool);
  return screen;
}

const dataRows = (text) => text.trimEnd().split('\n').length - 1;

test('every tool has a form that shows its labels whole at 80x24', async () => {
  const space = enterWorkspace();
  space.write('m.tsv', '\ta\tb\na\t0\t1\nb\t1\t0\n');
  const screen = await openWorkbench({ files: BOTH });
  for (const tool of await allTools()) {
    await screen.open(tool.name);
    if (['matrix', 'record'].includes(tool.input)) await screen.press('m.tsv', 'enter');
    await screen.see(`$ peas ${tool.name}`);
    const always = Object.values(tool.parameters).filter(({ advanced, when }) => !advanced && !when);
    for (const { label } of always.slice(0, 9)) expect(screen.text()).toContain(label);
    expect(screen.lines()).toHaveLength(24);
    await screen.press('escape');
  }
});

test('a field is checked as it is typed, and Enter stays on it', async () => {
  const space = enterWorkspace();
  const screen = await openForm('ld');
  await screen.press('down', '0.7');
  expect(screen.text()).toContain('"0.7" is not a number from 0 to 0.5');
  await screen.press('down', 'enter');
  expect(screen.text()).toMatch(/› MAF.*!0\.7/);
  await screen.press('0.1');
  expect(screen.text()).toContain('$ peas ld CEU.txt YRI.txt --maf 0.1');
  await screen.press('right');
  expect(screen.text()).toContain('--maf 0.15');
  expect(space.exists('peas-results')).toBe(false);
});

test('fields that the mode does not use are hidden and left out of the command', async () => {
  enterWorkspace();
  const screen = await openForm('convert');
  await screen.press('down', 'right');
  expect(screen.text()).toContain('--coding abh');
  await screen.press('up', 'right', 'right');
  expect(screen.flat()).toMatch(/--to \w+ --out/);
  expect(screen.text()).not.toContain('PEAS coding');
});

test('a form that is left with escape has its answers when it is opened again', async () => {
  enterWorkspace();
  const screen = await openForm('ld');
  await screen.press('75', 'escape');
  await screen.open('ld');
  expect(screen.text()).toContain('$ peas ld CEU.txt YRI.txt --max-kb 75');
});

test('boxes are ticked with space, and letters do not leave the form', async () => {
  enterWorkspace();
  const screen = await openForm('pop-dist');
  await screen.press('right', 'space', 'l', 'space', 'q', 'H');
  expect(screen.text()).toContain('--measure fst,nei,da,dc');
  expect(screen.onQuit).not.toHaveBeenCalled();
});

test('j passes through text fields, which take it as text when reached by an arrow', async () => {
  enterWorkspace();
  const screen = await openForm('info');
  expect(screen.text()).toMatch(/› Population file/);
  await screen.press('up', 'j', 'j');
  expect(screen.text()).toMatch(/› ▸ More options/);
  await screen.press('up', 'jk');
  expect(screen.text()).toMatch(/Population file +!jk.*there is no such file/s);
});

test('the preview counts what the run then keeps, and the next tool takes the output', async () => {
  const space = enterWorkspace();
  const screen = await openForm('filter');
  await screen.see('Keeps 603 of 603');
  await screen.press('0.02', 'down', '0.2');
  expect(screen.text()).toContain('Minor allele frequency');
  const kept = Number(screen.text().match(/Keeps (\d+) of 603/)[1]);
  expect(kept).toBeLessThan(500);
  await screen.press('enter');
  await screen.see('Summary');
  expect(dataRows(space.read('peas-results/CEU+1-filter/CEU+1.txt'))).toBe(kept);

  await screen.press('u');
  await screen.see('Send peas-results/CEU+1-filter/CEU+1.txt to which tool?');
  await screen.press('down', 'down', 'enter');
  expect(screen.flat()).toMatch(
    /\$ peas stats \S+CEU\+1.txt --pops \S+CEU\+1.pops.tsv --out peas-results\/CEU\+1-stats\//,
  );
});

test('the preview of a random sample counts what the run then draws', async () => {
  const space = enterWorkspace();
  const screen = await openForm('sample');
  await screen.press('right');
  await screen.see(/"Gap, at/);
  await screen.press('down', 'down', '5');
  await screen.see(/Keeps \d+ of 603/);
  const kept = Number(screen.text().match(/Keeps (\d+) of 603/)[1]);
  await screen.press('enter');
  await screen.see('Summary');
  expect(dataRows(space.read('peas-results/CEU+1-sample/CEU+1_1.txt'))).toBe(kept);
});

test('existing files are replaced only after a question', async () => {
  const space = enterWorkspace();
  space.write('peas-convert.txt', 'precious');
  const screen = await openForm('convert');
  await screen.press('end', 'up', 'peas-convert', 'enter');
  await screen.accept(/Replace\?.*peas-convert.txt.*› Keep them, and save as peas-convert-2/s);
  await screen.see('Summary');
  expect(space.read('peas-convert.txt')).toBe('precious');
  expect(dataRows(space.read('peas-convert-2.txt'))).toBe(603);

  await screen.press('escape', 'ctrl-u', 'peas-convert', 'enter');
  await screen.see('Replace?');
  await screen.press('down', 'enter');
  await screen.see('Summary');
  expect(dataRows(space.read('peas-convert.txt'))).toBe(603);
});

test('a failed run returns to the field that would mend it, with the answers kept', async () => {
  enterWorkspace();
  const screen = await openForm('ld');
  await screen.press('50', 'end', 'enter');
  while (!/› Only populations/.test(screen.text())) await screen.press('down');
  await screen.press('CHB', 'home', 'down', 'enter');
  await screen.see(/› Only populations +CHB.*there is no population "CHB"/s);
  expect(screen.text()).toContain('--max-kb 50 --pop CHB');
});

test('the values of the last run are remembered, and a stored file of version 1 is read', async () => {
  const space = enterWorkspace();
  cpSync(join(ROOT, 'test/stored/workbench-1'), join(space.env.XDG_STATE_HOME, 'peas'), { recursive: true });
  const first = await openForm('filter');
  await first.see('--maf 0.07 --hwe-test chi2 --out clean/run');
  await first.press('0.3', 'enter');
  await first.see('Summary');
  await (await openForm('filter')).see('--geno 0.3 --maf 0.07');
});

test.each(['{"formatVersion": 2}', '{"formatVers'])('a stored file such as %s is left as it is', async (content) => {
  const space = enterWorkspace();
  const path = join(space.env.XDG_STATE_HOME, 'peas/workbench.json');
  mkdirSync(join(path, '..'), { recursive: true });
  writeFileSync(path, content);
  const screen = await openForm('info');
  await screen.press('enter');
  await screen.see('Summary');
  expect(readFileSync(path, 'utf8')).toBe(content);
});

test('"Run on" is there only with sbatch, and shows in the command', async () => {
  enterWorkspace();
  expect((await openForm('ld')).text()).not.toContain('Run on');
  const screen = await openForm('ld', { slurm: true });
  await screen.press('end', 'up', 'right', 'down', '4', 'down', '--time=1:00 -p x');
  expect(screen.flat()).toContain("CEU+1-ld/CEU+1 --slurm --shards 4 --sbatch '--time=1:00 -p x'");
});

test('a form has the population file that a wizard would find, even when Enter comes at once', async () => {
  const space = enterWorkspace();
  const screen = await openWorkbench({ files: ['four-pops.vcf.gz'] });
  await screen.press('/', 'pop-dist', 'enter', 'enter');
  await screen.see('[Summary]');
  expect(space.table('peas-results/four-pops-pop-dist/four-pops.fst.tsv')).toHaveLength(4);
});

test('a field that names populations offers them to tick', async () => {
  enterWorkspace();
  const screen = await openForm('haplo-share', { files: ['four-pops.vcf.gz'] });
  await screen.see('4 pops');
  await screen.press('down', 'down', 'down', 'space');
  await screen.see(/\[ \] pop1 +30 samples/);
  await screen.press('space', 'down', 'down', 'space', 'enter', 'space');
  expect(screen.text()).not.toContain('pop3  30');
  await screen.press('a', 'enter');
  expect(screen.flat()).toContain('--group pop1_pop3=pop1+pop3,pop2_pop4=pop2+pop4');
});

test('the preview counts the samples that stay in each population', async () => {
  const space = enterWorkspace();
  const head = '##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\tb\tc\td\n';
  space.write('h/h.vcf', head + [1, 2].map((pos) => `1\t${pos}\t.\tA\tG\t.\t.\t.\tGT\t0/1\t0/0\t1/1\t./.\n`).join(''));
  space.write('h/pops.txt', 'a North\nb North\nc South\nd South\n');
  const screen = await openForm('filter', { files: ['h/h.vcf'] });
  await screen.press('down', 'down', 'down', '0.5');
  await screen.see(/and 3 of 4 samples/);
  expect(screen.text()).toContain('South 1/2, North 2');
});

test.each([
  ['Give --draw 80 to compare.', 'Set "Draw" to 80 to compare.'],
  ['Raise --draw, or use --flat.', 'Raise "Draw", or tick "Flat".'],
  ['With --draw 0.5 and --flat it fails.', 'With "Draw" set to 0.5 and "Flat" it fails.'],
  ['Not --flat --draw 3, nor --other 2.', 'Not "Flat" "Draw" set to 3, nor --other 2.'],
  ['Raise --draw, or run peas sample --draw 3. Try --flat.', 'Raise "Draw", or run peas sample --draw 3. Tick "Flat".'],
])('"%s" names fields, not flags', (text, expected) => {
  const parameters = { draw: { kind: 'number', label: 'Draw' }, flat: { kind: 'flag', label: 'Flat' } };
  expect(inFormWords(text, parameters)).toBe(expected);
});

test('a form without a population file names the one beside the data, and its browser starts there', async () => {
  enterWorkspace();
  const screen = await openForm('info', { files: ['four-pops.vcf.gz'] });
  await screen.see('--pops four-pops.pops.tsv');
  await screen.press('ctrl-u');
  await screen.see('none; found four-pops.pops.tsv');
  await screen.press('space', 'enter');
  expect(screen.text()).toContain('--pops four-pops.pops.tsv');
});
