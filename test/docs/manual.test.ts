import { chmodSync, cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { forShell } from '../../src/core/text/escape.ts';
import { PEAS, ROOT, workspace } from '../support/workspace.ts';
import { commandReference } from './command-reference.ts';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const PAGES = readdirSync(join(ROOT, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^\`]*)^\`\`\``, 'gm'))].map(([, text]) => text);

/** Runs a script as a reader would: beside samples/, with peas on the PATH. */
function follow(script) {
  const space = workspace();
  cpSync(join(ROOT, 'samples'), space.path('samples'), { recursive: true });
  chmodSync(
    space.path(space.write('bin/peas', `#!/bin/sh\nexec ${forShell(process.execPath)} ${forShell(PEAS)} "$@"\n`)),
    0o755,
  );
  return space.peer('bash', ['-ec', script], { env: { ...space.env, PATH: `${space.path('bin')}:${space.env.PATH}` } })
    .stdout;
}

test('the command reference is up to date; npm run docs rewrites it', async () => {
  await expect(await commandReference()).toMatchFileSnapshot(join(ROOT, 'docs/commands.md'));
});

test("the tutorial's commands run and print what it shows", () => {
  const printed = follow(blocksOf('docs/tutorial.md', 'sh').join(''));
  const shown = blocksOf('docs/tutorial.md', 'text');
  expect(shown.length).toBeGreaterThan(2);
  for (const text of shown) expect(printed).toContain(text.trim());
});

test("the README's commands run, and its two npm commands are the package's", () => {
  const lines = blocksOf('README.md', 'sh')
    .join('')
    .trim()
    .split('\n')
    .map((line) => line.replace(/\s+#.*/, ''));
  expect(lines.filter((line) => line.startsWith('npm'))).toEqual(['npm ci && npm start', 'npm ci && npm test']);
  const start = JSON.parse(read('package.json')).scripts.start.replace(
    'node scripts/build.mjs && node dist/peas.cjs',
    'peas',
  );
  expect(follow([start, ...lines.filter((line) => !line.startsWith('npm'))].join('\n'))).toMatch(
    /CEU\s+YRI\s+0\.1246[\s\S]*peas-plot\.pca\.pdf/,
  );
});

test('every link leads to a file, and every page is linked', () => {
  const targets = ['README.md', ...PAGES].flatMap((page) =>
    [...read(page).matchAll(/(?:\]\(|src=")(?!https?:|#)([^)#"]+)/g)].map(([, link]) => join(dirname(page), link)),
  );
  expect(targets.filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
  expect(PAGES.filter((page) => !targets.includes(page))).toEqual([]);
});
