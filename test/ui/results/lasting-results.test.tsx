import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runTool } from '../../../src/framework/run.ts';
import { ROOT } from '../../support/workspace.ts';
import { enterWorkspace, openWorkbench, plantFaults } from '../workbench.tsx';

const run = (tool, input, values) => runTool({ tool, inputs: [input], values: { threads: 1, ...values } });

async function openDistances() {
  const space = enterWorkspace();
  const planted = plantFaults(space);
  await run('ind-dist', 'herd.vcf', { pops: 'herd.pops.tsv', out: 'out/d' });
  const screen = await openWorkbench({ files: ['out/d.ind-dist.run.json'] });
  await screen.see('S samples');
  return { space, screen, ...planted };
}

test('the cursor of a scatter plot starts on the mislabelled sample, and one key runs again without it', async () => {
  const { space, screen, stray, wrong } = await openDistances();
  await screen.press('v', 'coordinates', 'enter', 'c');
  expect(screen.text()).toContain(`${stray}, ${wrong}`);
  await screen.press('m', 'right');
  expect(screen.text()).toMatch(new RegExp(`\\*.*1 marked: ${stray}`, 's'));
  expect(screen.text()).not.toContain(`${stray}, ${wrong}`);
  await screen.press('r');
  await screen.see(/120 of 121 samples.*\[Summary\]/s);
  const tree = space.read('peas-results/herd-ind-dist/d.asd.nwk');
  expect([tree.includes(stray), tree.includes('twin')]).toEqual([false, true]);
});

test('marks from a tree and a table add up, and reach the Samples screen', async () => {
  const { screen, original } = await openDistances();
  await screen.press('v', 'tree of', 'enter', '/', 'twin', 'enter', 'm');
  expect(screen.text()).toMatch(/›\*.*twin/);
  await screen.press('v', 'pcoa.tsv', 'enter', '/', original, 'enter', 'm', 'S');
  await screen.see('2 marked');
  await screen.press('x', 'escape');
  await screen.see('The samples have been edited.');
});

test('every figure opens the form that draws it for print', async () => {
  const { space, screen } = await openDistances();
  await screen.press('v', 'coordinates', 'enter', 'p', 'space');
  expect(screen.text()).toMatch(/\[x\] asd.pcoa +Principal coordinates/);
  await screen.press('escape');
  await screen.press('down', 'down', '85', 'enter');
  await screen.see(/Written +d.asd.pcoa.svg in peas-results\/d-plot\//);
  expect(space.read('peas-results/d-plot/d.asd.pcoa.svg')).toContain('width="85mm"');
});

test('a record shows the chain that made its input, and running again repeats all of it', async () => {
  const space = enterWorkspace();
  await run('filter', 'four-pops.vcf.gz', { maf: 0.3, to: 'bed', out: 'out/clean' });
  await run('stats', 'four-pops.vcf.gz', { out: 'out/aside' });
  await run('pop-dist', 'out/clean.bed', { pops: 'four-pops.pops.tsv', out: 'out/d' });
  const screen = await openWorkbench({ files: ['out/d.pop-dist.run.json'], rows: 60 });
  await screen.see('S samples');
  expect(screen.flat()).toMatch(
    /To repeat peas filter four-pops.vcf.gz --maf 0.3 .*clean peas pop-dist out\/clean.bed/,
  );
  await screen.press('S', 'x', 'r');
  await screen.see('four-pops-pop-dist/clean.bed');
  expect(space.read('peas-results/four-pops-pop-dist/clean.fam').trimEnd().split('\n')).toHaveLength(119);
});

test('each run has its own folder, and a job whose files were replaced says so', async () => {
  const space = enterWorkspace();
  const screen = await openWorkbench({ files: ['CEU.txt'] });
  await screen.open('stats');
  await screen.press('enter');
  await screen.see('[Summary]');
  await screen.press('escape', 'enter');
  await screen.see('[Summary]');
  expect(space.list('peas-results')).toEqual(['CEU-stats', 'CEU-stats-2']);
  expect(screen.text()).not.toContain('replaced');

  await run('stats', 'YRI.txt', { out: 'peas-results/CEU-stats/CEU', force: true });
  await screen.press('J', 'down', 'enter');
  await screen.see(/! \d files of this run have been replaced/);
  expect(screen.lines()[2]).not.toContain('Files');
});

test('a record of 0.1.0 shows its files, and names those that are gone', async () => {
  const space = enterWorkspace();
  const stored = join(ROOT, 'test/stored/run-record-v1.json');
  copyFileSync(stored, space.path('old.run.json'));
  const [gone, ...kept] = JSON.parse(space.read('old.run.json')).outputs.map((path) => path.split('/').at(-1));
  for (const name of kept) space.write(name, 'sample\tvalue\nann\t7\n');
  const screen = await openWorkbench({ files: ['old.run.json'] });
  await screen.see('kept no summary');
  expect(screen.flat()).toContain(`moved or deleted since: ${gone}`);
  await screen.press('shift-tab');
  expect(screen.text()).toContain(kept[0]);
});

test('a file that only looks like a record gets a message', async () => {
  const space = enterWorkspace();
  space.write('x.run.json', '{"half');
  await (await openWorkbench({ files: ['x.run.json'] })).see('! x.run.json');
});
