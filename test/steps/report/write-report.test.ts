import { expect, it } from 'vitest';
import { describeCheck } from '../../../src/core/checks.ts';
import { Outputs } from '../../../src/jobs/outputs.ts';
import { writeReport } from '../../../src/steps/report/write-report.ts';
import { heatMapView, tableView, treeView } from '../../figures/examples.ts';
import { workspace } from '../../support/workspace.ts';

async function report(name, checks = []) {
  const space = workspace();
  const outputs = new Outputs(space.path('my #1'), false);
  const names = [name, 'B', 'C'];
  await writeReport(
    {
      outputs,
      command: `peas study '${name}'`,
      labels: { palette: [] },
      summary: [{ label: 'Input', text: name }],
      checks: [{ code: 'odd', level: 'note', seen: name }, ...checks].map(describeCheck),
      passes: ['relatives', 'filter-effect'].map((code) => describeCheck({ code, level: 'pass', seen: 'None.' })),
      progress: async () => {},
    },
    {
      title: name,
      subtitle: name,
      chapters: [
        { heading: 'Main', views: [tableView(names), heatMapView(names)] },
        { heading: 'Empty', views: [] },
        { heading: 'More', views: [{ ...treeView(names), caption: name }] },
      ],
      findings: [{ title: name, headlines: [{ label: 'Mean FST', value: 0.0712, decimals: 3 }] }],
      methods: [
        [
          { text: `FST was estimated for ${name}.`, citations: ['weir2002', 'weir1984'] },
          { text: 'So was FIS.', citations: ['weir1984'] },
        ],
      ],
    },
  );
  outputs.commit();
  return { space, page: space.read('my #1.html') };
}

it('writes one page with the checks first, and a file for each figure', async () => {
  const { space, page } = await report('A');
  expect(space.list()).toEqual(['my #1.fst.matrix.svg', 'my #1.fst.tree.svg', 'my #1.html']);
  expect(page.match(/(?<=<h3>).*?(?=<)/g)).toEqual(['Diversity', 'FST', 'Tree']);
  expect(page.match(/(?<=<h2.*>).*?(?=<\/h2)/g)).toEqual([
    'Checks',
    'Main findings',
    'Main',
    'More',
    'Methods',
    'The run',
  ]);
  expect(page).toContain('No check found a reason to doubt');
  expect(page).toContain('Mean <i>F</i><sub>ST</sub>:\u00a00.071');
  expect(page.match(/<svg /g)).toHaveLength(2);
  expect(page).toContain('<td class="number">0.175</td><td class="number">–</td>');
});

it('cites by author and year, and lists each reference once', async () => {
  const text = (await report('A')).page.replace(/<.*?>/g, '');
  expect(text).toContain(
    'for A (Weir &#38; Cockerham 1984; Weir &#38; Hill 2002). So was FIS (Weir &#38; Cockerham 1984).',
  );
  expect(text.match(/Weir BS, \w+/g)).toEqual(['Weir BS, Cockerham', 'Weir BS, Hill']);
});

it('links only to itself and its figures, and has the same bytes wherever it is made', async () => {
  const { page } = await report('A');
  const links = page.match(/(?<=(href|src)=")[^#].*?(?=")/g);
  expect(links).toEqual(['./my%20%231.fst.matrix.svg', './my%20%231.fst.tree.svg']);
  expect((await report('A')).page).toBe(page);
});

it('keeps names as text', async () => {
  const tags = (page) => page.match(/<\/?\w+/g);
  const { page } = await report('</title><img src=x onerror="y">');
  // A harmless name of the same shape, since long names wrap.
  expect(tags(page)).toEqual(tags((await report('+/title++img src=x onerror="y"+')).page));
  expect(page).toContain('&#60;/title&#62;&#60;img src=x onerror=&#34;y&#34;&#62;');
});

it('puts warnings before notes and passes, and names no flag', async () => {
  const { page } = await report('A', [
    { code: 'filter-effect', level: 'warning', seen: 'FST moves.', advice: 'Give --maf 0.' },
  ]);
  const text = page.replace(/<.*?>/g, '');
  expect(text).toMatch(/Warning A filter moves FST. FST moves.\n.*Note Odd.*Passed Duplicates and relatives/s);
  expect(text).not.toMatch(/--maf|Passed A filter/);
  expect(text).not.toContain('No check found');
});
