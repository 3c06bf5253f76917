import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProject } from '../../src/project/file/read.ts';
import { createWolvesProject } from '../../src/project/init/wolves.ts';
import { runProject } from '../../src/project/run.ts';
import { readAnalysis } from '../../src/project/status.ts';
import { withLock } from '../../src/project/steps/lock.ts';
import { remedyText } from '../../src/ui/project/lines.ts';
import { tabBar } from '../../src/ui/results/tabs.ts';
import { SAMPLES, tinyProject, tinyVcf } from '../support/projects.ts';
import { enterWorkspace, openWorkbench } from './workbench.tsx';

const chosen = (screen) => screen.lines().find((line) => line.startsWith(' ›'));

async function goTo(screen, title) {
  await screen.press('home');
  for (let rows = 0; rows < 30 && !chosen(screen).split('│')[0].includes(title); rows++) await screen.press('down');
}

/** With `only`, those steps have run. */
async function openProject(rest, only, change = () => {}) {
  const space = enterWorkspace();
  tinyProject(space, rest);
  change(space);
  if (only) await runProject(await readProject('.'), { only, threads: 1 });
  const screen = await openWorkbench({ project: '.' });
  await screen.see('Overview');
  return { space, screen };
}

/** s18 lacks the calls of two SNPs in three. */
function spoilLastSample(space) {
  const rows = tinyVcf().trimEnd().split('\n');
  const spoilt = rows.map((row, at) => (row.startsWith('#') || at % 3 === 0 ? row : row.replace(/\S+$/, './.:0')));
  space.write('in.vcf', `${spoilt.join('\n')}\n`);
}

test('Enter alone leads from a file to a finished project, and on to its paper', { timeout: 180_000 }, async () => {
  const space = enterWorkspace();
  space.write('study/in.vcf', tinyVcf(40));
  space.write('study/pops.tsv', SAMPLES.map((name, at) => `${name}\t${at < 6 ? 'North' : 'South'}\n`).join(''));
  process.chdir('study');
  const screen = await openWorkbench();
  await screen.accept('› Start a project', /› +in\.vcf/, 'Is this your data', '18 of 18 samples matched');
  await screen.accept(/Missing per SNP, at most: 0\.2\s+The share/, /PCA +structure/, '› In this folder');
  await screen.accept(/Main results.*Everything is up to date/s);
  for (let sheets = 0; sheets < 20 && !screen.text().includes('[Paper]'); sheets++) await screen.press('enter');
  expect(screen.flat()).toMatch(/results\/paper\/ figure-1\.\*.*Figure 1\. /);
  expect(existsSync(space.path('study/results/paper/manuscript.docx'))).toBe(true);

  await screen.press('J');
  expect(chosen(screen)).toMatch(/project +done/);
  await screen.press('enter');
  await screen.see(/Project study.*Everything is up to date/s);
});

test('a remedy, a merger and a stricter filter take a few keys, and one more shows what moved', async () => {
  const rest = 'filters: { geno: 0.5 }\nanalyses: { qc: {} }\n';
  const { space, screen } = await openProject(rest, ['qc'], spoilLastSample);
  await screen.see('f Leave out s18');
  await screen.press('f', 'p', 'm', 'enter', 'Plains', 'enter', 'escape', 'F');
  await screen.see(/and 17 of 17 samples.*Plains 12, West 5/s);
  await screen.press('0.1');
  const [, previewed] = /Keeps (\d+) of 120/.exec(screen.text());
  await screen.press('enter');
  await screen.see('Changed the filters');
  expect(space.read('peas.yaml')).toMatch(/s18: .* of its calls.*Plains: \[ North, South \].*geno: 0\.1/s);

  await screen.press('r');
  const moved = new RegExp(
    `What moved.*Samples +17 \\(was 18\\).*good quality +${previewed} \\(was .*Everything is up`,
    's',
  );
  await screen.see(moved);
  await (await openWorkbench({ project: '.' })).see(moved);
});

test('samples are left out with a reason, relabelled and taken back', async () => {
  const { screen } = await openProject('samples:\n  leave-out: { s2: old }\n  merge: { Wide: [South, West] }\n');
  await screen.press('s');
  await screen.see('17 of 18 samples');
  const find = (name) => ['/', 'ctrl-u', name, 'enter'];
  await screen.press(
    ...find('s2'),
    'x',
    ...find('s3'),
    'x',
    'tube broke',
    'enter',
    ...find('s4'),
    'p',
    'Wide',
    'enter',
  );
  await screen.press('enter');
  await screen.see('Changed the samples');
  const { leaveOut, relabel } = (await readProject('.')).samples;
  expect([leaveOut, relabel]).toEqual([[['s3', 'tube broke']], [['s4', 'Wide']]]);
});

test('Ctrl-C on the screen of samples saves the edits', async () => {
  const { space, screen } = await openProject('');
  await screen.press('s');
  await screen.see('18 samples');
  await screen.press('/', 's3', 'enter', 'x', 'tube broke', 'enter', 'ctrl-c');
  await expect.poll(() => space.read('peas.yaml'), { timeout: 20_000 }).toContain('s3: tube broke');
});

test('one key sets a population apart, and the intervals of diversity are named in words', async () => {
  const { screen } = await openProject('analyses: { stats: { bootstrap: 100 } }\n', ['stats']);
  await screen.press('p');
  await screen.see('a set apart');
  await screen.press('a');
  await screen.see(/North +6 samples +set apart/);
  const project = await readProject('.');
  expect(project.analyses[0].apart).toEqual(['North']);
  const { rows } = readAnalysis(project, project.analyses[0]).report.views.find(({ id }) => id.endsWith('intervals'));
  expect(rows.slice(0, 3).map((row) => row[1])).toEqual(['Ho', 'He', 'FIS']);
});

test('old results are marked as such while a run is under way', async () => {
  const { space, screen } = await openProject('analyses: { stats: {} }\n', ['stats']);
  space.write('peas.yaml', `${space.read('peas.yaml')}filters: { geno: 0.1 }\n`);
  await withLock('.', async () => {
    await screen.see('A run is under way');
    await goTo(screen, 'Statistics');
    await screen.press('enter');
    await screen.see('Out of date: the project is running');
  });
});

test('tabs that lack room scroll with their whole names, and a remedy names its measure in words', () => {
  const tabs = ['Summary', 'Quality', 'Diversity', 'Differentiation', 'Structure', 'Selection', 'Paper'];
  const bar = (open) => tabBar(tabs, open, 42).map(({ text }) => text);
  expect(bar('Summary').join('')).toBe('[Summary] Quality  Diversity ›');
  expect(bar('Structure').join('')).toBe('‹ Differentiation [Structure] Selection ›');
  expect(remedyText({ remedy: { set: { measure: ['fst-wg'] }, words: 'Report another FST' } })).toBe(
    'Report another FST',
  );
});

test('populations are ordered, named and coloured in their list, and each edit can be undone', async () => {
  const { space, screen } = await openProject('');
  const before = space.read('peas.yaml');
  await screen.press('p', ']', 'enter', '*C. lupus*', 'down', 'teal', 'enter');
  await screen.see(/South.*› ██ C\. lupus +6 samples +North in the data/s);
  const [first, second] = (await readProject('.')).populations;
  expect([first.name, second]).toEqual(['South', { name: 'North', label: '*C. lupus*', colour: '#008080' }]);
  await screen.press('u', 'u');
  await screen.see('Undone: Moved North');
  expect(space.read('peas.yaml')).toBe(before);
});

test('an analysis is added, changed and removed, and a figure is composed of its panels', async () => {
  const { screen } = await openProject('analyses: { pca: { axes: 2 } }\n', ['pca']);
  await goTo(screen, 'Figures');
  await screen.press('enter', 'a', 'end', 'space', 'home', 'space', 'enter');
  await screen.see('Added figure-');
  expect((await readProject('.')).figures.at(-1).panels).toEqual(['pca/pca-variance', 'pca']);

  await screen.press('escape', 'a', '/kinship', 'enter', 'enter');
  await screen.see(/›○ Relatives/);
  await goTo(screen, 'PCA');
  await screen.press('e', '3', 'enter');
  await screen.see(/Out of date: "[A-Z].*" is now 3/);
  expect((await readProject('.')).analyses.map(({ values }) => values)).toEqual([{ axes: 3 }, {}]);
  await screen.press('d');
  await screen.see('Removed PCA');
  expect((await readProject('.')).analyses.map(({ name }) => name)).toEqual(['kinship']);
});

test("an editor's change is seen and kept, and its mistake is shown with its line", async () => {
  const { space, screen } = await openProject('filters:\n  geno: 0.5\n');
  await screen.press('F', '0.3');
  space.write('peas.yaml', `${space.read('peas.yaml')}  mac: 2 # mine\nanalyses: { pca: {} }\n`);
  await screen.press('enter');
  await screen.see('○ PCA');
  expect(space.read('peas.yaml')).toContain('geno: 0.3\n  mac: 2 # mine');

  const sound = `${space.read('peas.yaml')}# later\n`;
  space.write('peas.yaml', sound.replace('mac:', 'macc:'));
  await screen.see(/peas\.yaml, line 8: .*› +8 +macc: 2/s);
  space.write('peas.yaml', sound);
  await screen.see('○ PCA');
  await screen.press('u');
  await screen.see('Not undone');
  expect(space.read('peas.yaml')).toBe(sound);
});

test("inside a project, a single tool takes the project's set that suits it, and says so", async () => {
  const { screen } = await openProject('samples: { leave-out: [s1] }\n', ['data']);
  await screen.press('t');
  await screen.open('pca');
  await screen.see(/17 samples.*On the project's samples and filtered SNPs.*peas pca results\/data\/unlinked\.set/s);
});

test('without a terminal, peas shows the status of the project that it is given or stands in', () => {
  const space = enterWorkspace();
  tinyProject(space, '', 'herd');
  expect(space.peas('herd').stdout).toMatch(/data +stale.*peas run herd/s);
  tinyProject(space, '');
  expect(space.peas().stdout).toMatch(/data +stale/);
});

test('the project of the wolves stands alone in a new folder, and has a map', async () => {
  const space = enterWorkspace();
  space.write('peas-wolves/notes.txt', 'mine');
  const { folder, inputs, data, analyses } = await createWolvesProject({});
  expect(readdirSync('peas-wolves')).toEqual(['notes.txt']);
  expect([folder, inputs, data.pops]).toEqual([
    join(process.cwd(), 'peas-wolves-2'),
    ['data/wolves.bed'],
    'data/wolves.pops.tsv',
  ]);
  expect(readFileSync(join(folder, 'data/README.md'), 'utf8')).toContain('Schweizer');
  expect(analyses.map(({ name }) => name)).toEqual(expect.arrayContaining(['map', 'pca', 'ancestry']));
  const ofPopulations = analyses.filter(({ apart }) => apart?.includes('Unassigned')).map(({ name }) => name);
  expect(ofPopulations).toEqual(['stats', 'diversity', 'pop-dist', 'outliers', 'mantel']);
});
