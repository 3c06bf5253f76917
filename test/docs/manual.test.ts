import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { REFERENCES } from '../../src/core/references.ts';
import { allTools } from '../../src/framework/registry.ts';
import { ROOT } from '../support/workspace.ts';
import { commandReference } from './command-reference.ts';
import { read } from './pages.ts';

const PAGES = readdirSync(join(ROOT, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('the command reference is up to date; npm run docs rewrites it', async () => {
  await expect(await commandReference()).toMatchFileSnapshot(join(ROOT, 'docs/commands.md'));
});

test('the list of sources is up to date; npm run docs rewrites it', async () => {
  const list = Object.values(REFERENCES)
    .toSorted()
    .map((reference) => `- ${reference}\n`);
  const text = read('docs/methods.md').replace(/(?<=<!-- sources -->\n)[\s\S]*?(?=<!-- end -->)/, list.join(''));
  await expect(text).toMatchFileSnapshot(join(ROOT, 'docs/methods.md'));
});

test('the README names every tool, and every analysis has its question and its peer', async () => {
  const tools = await allTools();
  const absentFrom = (page, some) => some.map(({ name }) => name).filter((name) => !read(page).includes(`\`${name}\``));
  const analyses = tools.filter(({ analysis }) => analysis);
  expect(absentFrom('README.md', tools)).toEqual([]);
  expect(absentFrom('docs/choosing.md', analyses)).toEqual([]);
  expect(absentFrom('docs/methods.md', analyses)).toEqual([]);
});

test('every link leads to a file and a heading, and every page is linked', () => {
  const samples = readdirSync(join(ROOT, 'samples')).map((folder) => `samples/${folder}/README.md`);
  const links = ['README.md', ...samples, ...PAGES].flatMap((page) =>
    [...read(page).matchAll(/(?:\]\(|src=")(?!https?:)([^)#"]*)(?:#([^)"]+))?/g)].map(([, link, anchor]) => ({
      page,
      target: link ? join(dirname(page), link) : page,
      anchor,
    })),
  );
  expect(links.filter(({ target }) => !existsSync(join(ROOT, target)))).toEqual([]);
  expect(links.filter(({ target, anchor }) => anchor && !anchorsOf(target).includes(anchor))).toEqual([]);
  expect(PAGES.filter((page) => !links.some((link) => link.target === page && link.page !== page))).toEqual([]);
});
