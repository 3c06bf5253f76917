import { expect, it, onTestFinished, vi } from 'vitest';
import { printReport } from '../../src/cli/report.ts';
import { heatMapView, histogramView, treeView } from '../figures/examples.ts';

async function printed(parts, { flags = {}, columns, env = {} } = {}) {
  const chunks = [];
  const stdout = { isTTY: columns !== undefined, columns, write: (text) => chunks.push(text) };
  vi.stubGlobal('process', { ...process, stdout, env: { LANG: 'C.UTF-8', ...env } });
  onTestFinished(() => vi.unstubAllGlobals());
  await printReport(
    { tool: 't', facts: {}, seed: 1, summary: [], warnings: [], views: [], files: [], ...parts },
    flags,
  );
  vi.unstubAllGlobals();
  return chunks.join('');
}

const files = (paths) => paths.map((path) => ({ path, kind: 'table', about: 'a table' }));
const sentence = 'word '.repeat(12).trim();

it('wraps on a terminal only, and keeps a command whole and last', async () => {
  const summary = [
    { label: 'Run', text: sentence },
    { label: 'Note', text: sentence },
  ];
  const parts = { summary, files: files(['a.tsv']) };
  expect((await printed(parts, { columns: 50, env: { NO_COLOR: '1' } })).split('\n')).toEqual([
    'Note         word word word word word word word',
    '             word word word word word',
    'Wrote        a.tsv  a table',
    `Run          ${sentence}`,
    '',
  ]);
  expect(await printed(parts)).toContain(`Note         ${sentence}\n`);
});

it('prints the main views only', async () => {
  const text = await printed({ views: [heatMapView(['CEU', 'YRI']), { ...histogramView(), secondary: true }] });
  expect(text).toMatch(/CEU +0 +0\.04333/);
  expect(text).not.toContain('MAF');
});

it('uses colour on a terminal, and ASCII when asked or in a plain locale', async () => {
  const parts = { views: [treeView(['A', 'B', 'C'], 30), histogramView()], summary: [{ label: 'Mean', text: 'r²' }] };
  expect(await printed(parts, { columns: 80 })).toContain('\x1b[');
  expect(await printed(parts)).toContain('─');
  expect(await printed(parts, { flags: { ascii: true } })).toMatch(/^[ -~\n]+$/);
  expect(await printed(parts, { env: { LC_ALL: 'C' } })).toMatch(/^[ -~\n]+$/);
});

it('lists thousands of files in a few lines', async () => {
  const paths = Array.from({ length: 5000 }, (_, scaffold) => `out/a_scaffold${scaffold}.vcf`);
  expect(await printed({ files: files(paths) })).toMatch(
    /^Wrote +5,000 files that start with out\/a; the log lists them\n$/,
  );
  const text = await printed({ files: files(paths) }, { flags: { verbose: true } });
  expect(text).toMatch(/5,000 files, each out\/a with one of these endings:\n +_scaffold0\.vcf _scaffold1\.vcf/);
  expect(text).toContain('and 4,920 others');
});

it('sends no control character from a name', async () => {
  const name = 'a\x1b]0;x\x07';
  const text = await printed({
    summary: [
      { label: 'Run', text: name },
      { label: 'Input', text: name },
    ],
    files: files([name]),
  });
  expect(text.match(/a\?\]0;x\?/g)).toHaveLength(3);
});

it('keeps to 60 lines, which end with the warnings and the report; --verbose prints the rest', async () => {
  const names = Array.from({ length: 26 }, (_, index) => `pop${index}`);
  const parts = {
    summary: names.slice(0, 14).map((text) => ({ label: 'Note', text })),
    warnings: ['The first.', sentence.repeat(3)],
    views: [heatMapView(names), treeView(names), histogramView()],
    files: files([...names.map((name) => `a.${name}.tsv`), 'a.html']),
  };
  for (const columns of [undefined, 80]) {
    const text = await printed(parts, { columns, env: { NO_COLOR: '1' } });
    expect(text.trimEnd().split('\n').length).toBeLessThanOrEqual(60);
    expect(text).toMatch(
      /2 more results: add --verbose[\s\S]*Warning +The first.\nWarning +[word\s]+\nReport +a.html\n$/,
    );
  }
  expect(await printed(parts, { flags: { verbose: true } })).toMatch(/FST\n[\s\S]*Tree\n[\s\S]*MAF\n/);
  const crowded = await printed({ ...parts, warnings: Array(90).fill('A doubt.') });
  expect(crowded.trimEnd().split('\n').length).toBeLessThanOrEqual(60);
  expect(crowded).toMatch(/\d+ more warnings: add --verbose/);
});
