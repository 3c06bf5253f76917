/**
 * The table of trust: on each kind of dirty data, each analysis is right, names the cause, or refuses.
 * One row or column runs with `npx vitest run test/trust -t 'Paralogs ×'` or `-t '× pca$'`.
 */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { CONDITIONS } from '../../src/core/checks.ts';
import { PeasError } from '../../src/core/errors.ts';
import { allTools } from '../../src/framework/registry.ts';
import { runTool } from '../../src/framework/run.ts';
import { STUDY_CONCERNS } from '../../src/steps/diagnosis/findings.ts';
import { parseTable, ROOT } from '../support/workspace.ts';
import { CLEAN, DIRTY } from './conditions.ts';
import { JUDGES } from './judges.ts';
import { sheetOf, truthOf, vcfOf } from './world.ts';

const ANALYSES = (await allTools())
  .filter(({ analysis, name }) => analysis || name === 'study')
  .map(({ name }) => name);
const ROWS = [...CLEAN, ...DIRTY];
const folder = mkdtempSync(join(tmpdir(), 'peas-trust-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const made = new Map();
function once(key, make) {
  if (!made.has(key)) made.set(key, make());
  return made.get(key);
}

function dataOf(row) {
  const [world, dir] = [row.world(), join(folder, `${ROWS.indexOf(row)}`)];
  const [input, sheet] = [join(dir, 'in.vcf'), join(dir, 'pops.tsv')];
  const shared = (row.codes ?? []).filter((code) => code in STUDY_CONCERNS.harms);
  mkdirSync(dir);
  writeFileSync(input, vcfOf(world));
  writeFileSync(sheet, sheetOf(world));
  return { dir, input, pops: row.unlabelled ? undefined : sheet, truth: { ...truthOf(world), shared } };
}

/** The run's warnings and what is off in its result, or why it refused. */
async function tried(row, tool) {
  const { dir, input, pops, truth } = once(row, () => dataOf(row));
  const { values, judge } = JUDGES[tool];
  const out = join(dir, tool);
  const given = { threads: 1, seed: 1, pops, out, ...values?.(truth), ...row.values?.[tool] };
  try {
    const report = await runTool({ tool, inputs: [input], values: given });
    const table = (ending) => parseTable(readFileSync(out + ending, 'utf8'));
    const warnings = report.checks.filter(({ level }) => level === 'warning');
    return { warnings, off: [...judge({ ...report, table }, truth)].filter(Boolean) };
  } catch (error) {
    if (error instanceof PeasError && ['data', 'usage'].includes(error.failure.kind)) return { refusal: error.message };
    throw error;
  }
}

const cellOf = (row, tool) => once(`${row.name} × ${tool}`, () => tried(row, tool));

/** `right`, `warned` or `refused`, and otherwise what went wrong. */
function verdictOn({ refusal, warnings, off }, row) {
  if (refusal) return row.codes || row.unlabelled ? 'refused' : `refuses clean data: ${refusal}`;
  const { codes = [], besides = [] } = row;
  const has = (wanted) => warnings.some(({ code }) => wanted.includes(code));
  const untrue = warnings.find(
    ({ code }) => (!row.codes || CONDITIONS.includes(code)) && ![...codes, ...besides].includes(code),
  );
  if (untrue) return `warns of what is not there: ${untrue.text}`;
  if (has(codes) || (off.length > 0 && has(besides))) return 'warned';
  return off.length === 0 ? 'right' : `misleads without a word: ${off.slice(0, 3).join('; ')}`;
}

test('every analysis says in judges.ts how it is judged', () => {
  expect(Object.keys(JUDGES).sort()).toEqual(ANALYSES.toSorted());
});

const COLUMNS = Object.keys(JUDGES).filter((tool) => ANALYSES.includes(tool));
for (const row of ROWS) {
  test.each(COLUMNS)(`${row.name} × %s`, async (tool) => {
    const cell = await cellOf(row, tool);
    expect(verdictOn(cell, row)).toMatch(/^(right|warned|refused)$/);
  });
}

test.each(COLUMNS)('the judge of %s can fail: some condition moves its result', async (tool) => {
  for (const row of DIRTY) if ((await cellOf(row, tool)).off?.length > 0) return;
  expect.unreachable();
});

test('the table of trust in the manual is up to date', async () => {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  const table = (titles, rows) => [line(titles), `|${'---|'.repeat(titles.length)}`, ...rows.map(line)].join('\n');
  const signs = { right: '✓', warned: '**!**', refused: '–' };
  const rows = [];
  for (const row of ROWS) {
    rows.push([row.name]);
    for (const tool of COLUMNS) rows.at(-1).push(signs[verdictOn(await cellOf(row, tool), row)] ?? '**wrong**');
  }
  const links = (codes) => codes.map((code) => `[${code}](checks.md#${code})`).join(', ');
  const page = `# The table of trust

A formula that matches its peer can still mislead on real data. So each analysis is run on simulated data of each kind
below, and its result is compared with the simulated truth. This page is written by that test, \`test/trust/\`.

✓ means that the result was right and **!** that a [warning](checks.md) named the cause, whether or not the result was
off. – means that the tool refused the data with a reason, as one that compares populations does where there is only one.

${table(['Data', ...COLUMNS.map((tool) => `\`${tool}\``)], rows)}

A row is one seeded simulation of one strength, so a ✓ does not cover a far worse case. \`peas qc\` shows what your own
data has.

## The data

Unless a row says otherwise, there are five populations of 16 at an FST of 0.1, with 3,000 unlinked, phased SNPs on 120 Mb.

${table(
  ['Data', 'What is simulated', 'Its warnings'],
  DIRTY.map(({ name, about, codes }) => [name, about, links(codes)]),
)}

## What counts as right

The limits are in \`test/trust/judges.ts\`: as a rule a few per cent for diversity and a tenth for FST, beyond what chance
does in so small a sample.

${table(
  ['Analysis', 'Compared with the truth'],
  COLUMNS.map((tool) => [`\`${tool}\``, JUDGES[tool].about]),
)}
`;
  await expect(page).toMatchFileSnapshot(join(ROOT, 'docs/trust.md'));
}, 600_000);
