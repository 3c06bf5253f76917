import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/workspace.ts';

const source = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((name) => /\.tsx?$/.test(name))
  .map((name) => readFileSync(join(ROOT, 'src', name), 'utf8'))
  .join('\n');
const described = [...readFileSync(join(ROOT, 'docs/checks.md'), 'utf8').matchAll(/^### (.+)/gm)].map(
  ([, code]) => code,
);

test('each check has a paragraph, and each paragraph a check', () => {
  const raised = new Set([...source.matchAll(/\bcode(?::| =) '([a-z-]+)'/g)].map(([, code]) => code));
  expect(raised.size).toBeGreaterThan(50);
  expect([...raised].filter((code) => !described.includes(code))).toEqual([]);
  expect(described.filter((code) => !source.includes(`'${code}'`))).toEqual([]);
});
