import { expect, test } from 'vitest';
import { allTools } from '../../src/framework/registry.ts';
import { enterWorkspace, openWorkbench } from './workbench.tsx';

const highlighted = (screen) => screen.lines().find((line) => line.startsWith(' ›'));

test('home lists the wizards first, then the samples and every tool with its whole purpose', async () => {
  enterWorkspace();
  const screen = await openWorkbench({ rows: 70 });
  expect(highlighted(screen)).toContain('Start a project');
  expect(screen.text()).toMatch(/Compare LD or haplotypes.*HapMap sample.*Simulated sample.*Look at data/s);
  for (const { title, purpose } of await allTools()) expect(screen.text()).toContain(`${title.padEnd(26)}${purpose}`);
});

test('arrows and j and k move, and the list scrolls inside its window', async () => {
  enterWorkspace();
  const screen = await openWorkbench({ rows: 20 });
  await screen.press('down', 'j', 'j', 'j', 'k');
  expect(highlighted(screen)).toContain('Prepare input');
  await screen.press('end', 'enter', 'end');
  expect(highlighted(screen)).toContain((await allTools()).at(-1).title);
  expect(screen.text()).toMatch(/↑ \d+ more/);
  expect(screen.lines()).toHaveLength(20);
});

test('search finds tools by PEAS program and by the terms of other programs', async () => {
  enterWorkspace();
  const screen = await openWorkbench();
  await screen.press('/');
  const expected = {
    POP_dis: 'Population distances',
    fst: 'Population distances',
    ibs: 'Individual distances',
    pca: 'Principal components',
    relatives: 'Relatives',
    admixture: 'Ancestry',
  };
  for (const [term, title] of Object.entries(expected)) {
    await screen.press('ctrl-u', term);
    expect(highlighted(screen)).toContain(title);
  }
  await screen.press('qqq', 'enter');
  expect(screen.text()).toContain('Nothing matches');
  expect(screen.onQuit).not.toHaveBeenCalled();
});

test('escape never quits, and q does', async () => {
  enterWorkspace();
  const screen = await openWorkbench();
  await screen.press('escape', 'escape');
  expect(screen.onQuit).not.toHaveBeenCalled();
  await screen.press('q');
  expect(screen.onQuit).toHaveBeenCalledWith([]);
});

test('help lists the keys of the screen that it was asked on', async () => {
  enterWorkspace();
  const screen = await openWorkbench({ files: ['CEU.txt'], rows: 40 });
  await screen.press('?');
  expect(screen.text()).toMatch(/\/ +Search by name/);
  await screen.press('escape');
  await screen.open('ld');
  await screen.press('?');
  expect(screen.text()).toMatch(/ctrl-r +Put the fields back/);
  expect(screen.text()).not.toContain('Search by name');
});

test('a window below 60x16 says so, and the screen is still there afterwards', async () => {
  enterWorkspace();
  const screen = await openWorkbench();
  await screen.press('/tree');
  screen.resize({ columns: 59, rows: 24 });
  await screen.see('too small: 59x24');
  screen.resize({ columns: 60, rows: 16 });
  await screen.see('Search: tree');
  expect(screen.lines()).toHaveLength(16);
});

test('at 80x24 the wizards and every group of tools are in sight, and a group opens in place', async () => {
  enterWorkspace();
  const screen = await openWorkbench();
  for (const { group } of await allTools()) expect(screen.text()).toContain(`▸ ${group}`);
  expect(screen.text()).not.toMatch(/\d+ more\n.*──/);
  while (!highlighted(screen).includes('Prepare data')) await screen.press('down');
  await screen.press('right', 'down');
  expect(highlighted(screen)).toContain('Filter');
  await screen.press('left');
  expect(highlighted(screen)).toContain('▸ Prepare data');
});
