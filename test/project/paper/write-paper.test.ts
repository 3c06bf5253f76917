import { strFromU8, unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { afterEach, expect, it, vi } from 'vitest';
import { paletteOf } from '../../../src/figures/palette.ts';
import { toolNamed } from '../../../src/framework/registry.ts';
import { writePaper } from '../../../src/project/paper/write-paper.ts';
import { drifted, labelled } from '../../support/drifted.ts';
import { parseTable } from '../../support/workspace.ts';

const LABELS = ['*Canis <a> & b* north', '=SUM(A1:A2)', '<b>[x](y)</b>'];
let cached = null;

/** Three populations, which the project lists from the last to the first. */
async function findings() {
  if (cached) return cached;
  const data = drifted(
    [6, 7, 8].map((size) => ({ size, drift: 0.2 })),
    { snps: 200 },
  );
  const { run } = labelled(data);
  const requests = {
    stats: { bootstrap: 20 },
    diversity: {},
    'pop-dist': { measure: ['fst-wc'], bootstrap: 20, permutations: 19 },
    pca: {},
  };
  const analyses = [];
  for (const [name, values] of Object.entries(requests)) {
    const { title, analysis } = await toolNamed(name);
    analyses.push({ ...(await run(name, { ...values, seed: 1 })), name, title, question: analysis.question });
  }
  const names = [...new Set(data.labels)];
  const samples = data.labels.map((pop, at) => ({ sample: `s${at + 1}`, pop, kept: true, reason: null }));
  cached = {
    title: 'Study',
    populations: paletteOf(names.map((name) => ({ name })))
      .reverse()
      .map((swatch, at) => ({ ...swatch, label: LABELS[at] })),
    data: {
      samples: [...samples, { sample: '*odd*', pop: names[0], kept: false, reason: '+1 duplicate' }],
      filters: { kind: 'table', id: 'filters', title: 'Filters', columns: ['snps'], rows: [[200]] },
      methods: [{ text: `We rooted on ${names[0]} and ${names[2]}.`, citations: [] }],
      checks: [],
    },
    analyses,
    figures: [{ name: 'figure-1', panels: ['pca'] }],
  };
  return cached;
}

async function paper() {
  const files = {};
  await writePaper(await findings(), {
    write: (path, content) => Object.assign(files, { [path]: Buffer.from(content) }),
  });
  return files;
}

let first = null;
const written = async () => (first ??= await paper());
const part = (zip, name) => strFromU8(unzipSync(zip)[name]);

afterEach(() => vi.useRealTimers());

it("joins the analyses' numbers in Tables 1 and 2, in the project's order and with even decimals", async () => {
  const [files, { analyses }] = [await written(), await findings()];
  const [stats, diversity, distances] = analyses.map(({ facts }) => facts);
  const table = parseTable(String(files['paper/table-1.tsv']));
  expect(table.map((row) => [row.Population, row.n])).toEqual([
    ['Canis <a> & b north', '8'],
    ["'=SUM(A1:A2)", '7'],
    ['<b>[x](y)</b>', '6'],
    ['Overall', '21'],
  ]);
  expect(table[0]).toMatchObject({
    Ho: stats.diversity[2].obs_het.toFixed(3),
    π: diversity.pi[2].pi.toFixed(3),
    'Private alleles': String(diversity.richness[2].private),
  });
  const pairs = parseTable(String(files['paper/table-2.tsv']));
  expect(pairs.map((row) => row.FST)).toEqual([2, 1, 0].map((at) => distances.distances[at]['fst-wc'].toFixed(3)));
  const isInside = (row, name) =>
    +row[`${name}, lower limit`] < +row[name] && +row[name] < +row[`${name}, upper limit`];
  for (const row of table) expect(['Ho', 'He', 'FIS'].filter((name) => !isInside(row, name))).toEqual([]);
  for (const row of pairs) expect([isInside(row, 'FST'), row['q-value']]).toEqual([true, '0.050']);
});

it('keeps names as text in every format, with italics only where the project asks', async () => {
  const files = await written();
  const sheets = await readWorkbook(files['paper/tables.xlsx']);
  expect(sheets[0].data.slice(2, 5).map(([name]) => name)).toEqual(['Canis <a> & b north', LABELS[1], LABELS[2]]);
  expect(sheets[2].data.at(-2)).toEqual(['*odd*', LABELS[2], 'Left out', '+1 duplicate']);
  expect(part(files['paper/tables.xlsx'], 'xl/worksheets/sheet1.xml')).not.toContain('<f>');
  expect(part(files['paper/tables.xlsx'], 'xl/sharedStrings.xml')).toMatch(/<i\/>[^C]*Canis &#60;a&#62; &#38; b</);
  const word = part(files['paper/manuscript.docx'], 'word/document.xml');
  expect(word).toMatch(/<w:i\/>(<[^>]+>)*Canis &lt;a&gt; &amp; b</);
  expect(word).toContain('>*odd*<');
  expect(String(files['paper/methods.md'])).toContain('rooted on \\<b>[x\\](y)\\</b> and *Canis \\<a> & b* north.');
  expect(String(files['report.html'])).toContain('<td><i>Canis &#60;a&#62; &#38; b</i> north</td>');
  expect(String(files['report.html'])).not.toContain('<b>[x]');
  expect(String(files['paper/figure-1.pdf'])).toContain('Arimo-Italic');
  for (const [path, bytes] of Object.entries(files))
    if (/\.(md|html|svg|tsv|bib)$/.test(path))
      expect(String(bytes), path).not.toMatch(/[\u{f0000}-\u{10ffff}]| --[a-z]/u);
});

it('has an entry in references.bib for each reference of the methods', async () => {
  const files = await written();
  const listed = String(files['paper/methods.md']).split(/^# .*/m)[2].trim().split('\n\n');
  expect(listed.length).toBeGreaterThan(5);
  expect(String(files['paper/references.bib']).match(/^@/gm)).toHaveLength(listed.length);
});

it('gives the same bytes on another day', async () => {
  const before = await written();
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(2031, 5, 7) });
  const after = await paper();
  expect(Object.keys(before).filter((path) => !before[path].equals(after[path]))).toEqual([]);
});
