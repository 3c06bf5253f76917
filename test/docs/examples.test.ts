import { chmodSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { forShell } from '../../src/core/text/escape.ts';
import { needs } from '../support/programs.ts';
import { PEAS, ROOT, workspace } from '../support/workspace.ts';
import { blocksOf, read } from './pages.ts';

/** A reader's folder: beside samples/, with peas on the PATH. */
function reader() {
  const space = workspace();
  cpSync(join(ROOT, 'samples'), space.path('samples'), { recursive: true });
  const peas = space.write('bin/peas', `#!/bin/sh\nexec ${forShell(process.execPath)} ${forShell(PEAS)} "$@"\n`);
  chmodSync(space.path(peas), 0o755);
  const env = { ...space.env, PATH: `${space.path('bin')}:${space.env.PATH}` };
  return { ...space, follow: (script) => space.peer('bash', ['-ec', script], { env }).stdout };
}

const scriptOf = (page, language = 'sh') =>
  blocksOf(page)
    .filter((block) => block.language === language)
    .map(({ text }) => text)
    .join('');
const commandsOf = (page) => scriptOf(page).replace(/ +#.*/g, '').trim().split('\n');
const oneLine = (text) => text.replace(/\s+/g, ' ').trim();

// This is the suite's one run of the wolves with ancestry, which takes most of a minute.
test("npm start reaches the wolves' paper, with its map", { timeout: 600_000 }, () => {
  expect(commandsOf('README.md').filter((line) => line.startsWith('npm'))).toEqual([
    'npm ci && npm start',
    'npm ci && npm test',
  ]);
  const space = reader();
  const { start } = JSON.parse(read('package.json')).scripts;
  const printed = space.follow(start.replace('node scripts/build.mjs && node dist/peas.cjs', 'peas'));
  expect(printed).toContain('peas-wolves/results/paper/');
  expect(space.list('peas-wolves/results/paper')).toEqual(expect.arrayContaining(['figure-1.pdf', 'manuscript.docx']));
  expect(space.read('peas-wolves/results/paper/figure-1.svg')).toMatch(/\d km<[\s\S]*PC1[\s\S]*Share of ancestry/);
  for (const [, claim] of read('docs/tutorial.md').matchAll(/"(lowest at K[^"]*)"/g))
    expect(oneLine(printed)).toContain(oneLine(claim));
});

test("the README's commands are steps of the tutorial", () => {
  const own = commandsOf('README.md').filter((line) => !line.startsWith('npm'));
  expect(own.length).toBeGreaterThan(1);
  expect(commandsOf('docs/tutorial.md')).toEqual(expect.arrayContaining(own));
});

test("the tutorial's commands and edits lead to what it shows", { timeout: 600_000 }, () => {
  const space = reader();
  const edit = (change) => {
    const project = parse(space.read('wolves/peas.yaml'));
    change(project);
    space.write('wolves/peas.yaml', stringify(project));
  };
  let printed = '';
  for (const { language, text } of blocksOf('docs/tutorial.md')) {
    if (language === 'sh') printed = space.follow(text);
    if (language === 'text')
      for (const line of text.trim().split('\n')) expect(oneLine(printed)).toContain(oneLine(line));
    if (language === 'yaml')
      edit((project) => {
        for (const [section, keys] of Object.entries(parse(text))) project[section] = { ...project[section], ...keys };
      });
    // Ancestry is left to the test of npm start.
    if (text.startsWith('peas init'))
      edit(({ analyses }) => {
        delete analyses.ancestry;
        delete analyses.map.ancestry;
      });
  }
});

test('the single commands of the manual run, and a rerun gives the same table', () => {
  const space = reader();
  space.follow(scriptOf('docs/runs.md'));
  expect(space.exists('figure.fst-wc.tree.pdf')).toBe(true);
});

test('the Snakemake rule makes its table, and makes it again', (context) => {
  needs(context, 'snakemake');
  const space = reader();
  space.write('Snakefile', scriptOf('docs/runs.md', 'python'));
  const [, command] = /`(snakemake [^`]+)`/.exec(read('docs/runs.md'));
  space.follow(`${command} && ${command} --forceall`);
  expect(space.table('fst/six-pops.fst-wc.tsv')).toHaveLength(6);
});
