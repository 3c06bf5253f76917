import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { enterWorkspace, openWorkbench } from './workbench.tsx';

const vcf = (...names) =>
  `##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t${names.join('\t')}\n` +
  `1\t100\trs1\tA\tG\t.\t.\t.\tGT\t${names.map((_, index) => ['0/0', '0/1', '1/1', './.'][index % 4]).join('\t')}\n`;

test('a typed path completes from the home folder, and its first rows show before it is opened', async () => {
  const space = enterWorkspace();
  space.write('field data/herd one.vcf', vcf('ann', 'bob', 'cy', 'di'));
  const screen = await openWorkbench();
  await screen.press('o', '~/fie', 'tab', 'herd o', 'tab');
  await screen.see('Path: ~/field data/herd one.vcf');
  await screen.see('vcf · 4 samples · 1 SNP');
  expect(screen.text()).toMatch(/ann +bob +cy +di\n rs1 +1 +100 +AA +AG +GG +--/);
});

test.each([
  ['typed with spaces between', ['a/CEU.txt a/YRI.txt']],
  ['marked in the list', ['a/', 'space', 'space']],
  ['named by a pattern', ['a/*.txt']],
])('several files can be %s', async (_, keys) => {
  const space = enterWorkspace();
  for (const name of ['CEU.txt', 'YRI.txt']) space.write(`a/${name}`, space.read(name));
  const screen = await openWorkbench();
  await screen.press('o', ...keys, 'enter');
  await screen.accept(/Is this your data.*Together +180 samples · 603 SNPs/s, /180 of 180 samples matched/);
  await screen.see(/Home +CEU.txt \+1 · 180 samples · 603 SNPs · 2 pops/);
});

test('a population file beside the data is offered with how many samples it matches', async () => {
  const space = enterWorkspace();
  space.write('h/herd.vcf', vcf('ann', 'bob', 'cy', 'di'));
  space.write('h/pops.txt', 'ann North\nbob North\ncy South\nzed South\n');
  const screen = await openWorkbench();
  await screen.press('o', 'h/herd.vcf', 'enter', 'enter');
  await screen.see('3 of 4 samples matched, in 2 populations');
  expect(screen.text()).toMatch(/› pops.txt.*No population for di.*matched no sample: zed.*North 2 +South 1/s);
  await screen.press('enter');
  await screen.open('stats');
  await screen.see('$ peas stats h/herd.vcf --pops h/pops.txt');
});

test('a population file with several columns is a question', async () => {
  const space = enterWorkspace();
  space.write('herd.vcf', vcf('ann', 'bob', 'cy', 'di'));
  space.write('x.txt', 'id\tfarm\tvalley\nann\tF1\tV1\nbob\tF2\tV1\ncy\tF3\tV2\ndi\tF3\tV2\n');
  const screen = await openWorkbench({ files: ['herd.vcf'] });
  await screen.press('p');
  await screen.see('Choose a population file');
  await screen.press('up', 'enter', 'x.txt', 'enter');
  await screen.accept(/› x.txt.*more than one way/s);
  await screen.see(/› valley +2 groups: V1, V2.*farm +3 groups: F1, F2, F3/s);
  await screen.press('enter');
  await screen.see('4 of 4 samples matched, in 2 populations');
});

test('a file of 0, 1 and 2 from the command line is a question, and the answer goes into the command', async () => {
  const space = enterWorkspace();
  const rows = ['rs1\t1\t10\tA/G\t+\t0\t1\t2', 'rs2\t1\t20\tA/C\t+\t2\t2\t1'];
  space.write('dose.txt', `SNPID\tChrom\tPosition\tAlleleState\tStrand\ta\tb\tc\n${rows.join('\n')}\n`);
  const screen = await openWorkbench({ files: ['dose.txt'] });
  await screen.see(/How should dose.txt be read.*012 +0, 1 and 2 count copies/s);
  expect(screen.text()).not.toContain('--in-coding');
  await screen.press('down', 'enter');
  await screen.accept(/rs1 +1 +10 +AA +AG +GG/, 'are one group. Comparing');
  await screen.open('info');
  await screen.see('$ peas info dose.txt --in-coding 012');
});

test('a file that is not genotypes says so, and Enter goes back to the browser', async () => {
  const space = enterWorkspace();
  space.write('notes.txt', 'Dear diary\n');
  const screen = await openWorkbench();
  await screen.press('o', 'notes.txt', 'enter');
  await screen.accept(/This cannot be opened.*! notes.txt/s);
  await screen.see('Path: notes.txt');
});

test('control characters in file and sample names never reach the screen', async () => {
  const space = enterWorkspace();
  space.write('d/a\x1b]0;x\x07.vcf', vcf('s\x1b[2J1', 's\x9b2'));
  const screen = await openWorkbench();
  await screen.press('o', 'd/');
  await screen.see('2 samples');
  expect(screen.text()).toMatch(/a\?\]0;x\?\.vcf.*s\?\[2J1 +s\?2/s);
});

test('opened files are offered at the next start', async () => {
  enterWorkspace();
  const first = await openWorkbench();
  await first.press('o', 'four-pops.vcf.gz', 'enter');
  await first.accept('Is this your data', '120 of 120');
  const second = await openWorkbench();
  await second.open('recent');
  await second.accept('Is this your data');
  await second.see(/› four-pops.pops.tsv +the chosen population file/);
});

test('an Enter that comes while the population files are still being looked for is not lost', async () => {
  enterWorkspace();
  const screen = await openWorkbench({ demo: true });
  await screen.see('Together');
  // Background work starts on a timer, so it stands still with the clock.
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  screen.type('enter');
  while (!screen.text().includes('Step 2 of 5')) await setImmediate();
  screen.type('enter');
  for (let turn = 0; turn < 20; turn++) await setImmediate();
  expect(screen.text()).not.toContain('Which population');
  vi.runOnlyPendingTimers();
  vi.useRealTimers();
  await screen.see('Step 3 of 5');
});

test('keys typed ahead never answer a question that has not been seen', async () => {
  const space = enterWorkspace();
  space.write('dose.txt', 'SNPID\tChrom\tPosition\tAlleleState\tStrand\ta\tb\tc\nrs1\t1\t10\tA/G\t+\t0\t1\t2\n');
  const screen = await openWorkbench();
  await screen.press('o', 'dose.txt', 'enter', 'enter', 'enter');
  await screen.see('How should dose.txt be read');
});

test('the file picker starts on a genotype file', async () => {
  const space = enterWorkspace();
  for (const name of ['LICENSE', 'a.pops.tsv', 'notes.txt']) space.write(`h/${name}`, 'x\n');
  space.write('h/zoo.vcf', vcf('ann'));
  const screen = await openWorkbench();
  await screen.press('o', 'h/');
  expect(screen.text()).toMatch(/› +zoo.vcf/);
});
