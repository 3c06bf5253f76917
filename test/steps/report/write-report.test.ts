import { expect, it } from 'vitest';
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
      labels: { palette: [] },
      summary: [{ label: 'Input', text: name }],
      checks: [{ code: 'odd', level: 'note', text: name }, ...checks],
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
      parameters: { maf: { label: 'Rarest allele' }, mafBins: { label: 'Bins' } },
      commands: [`peas study '${name}'`],
      methods: [
        { text: `FST was estimated for ${name}.`, citations: ['Weir 1984', 'Weir 2002'] },
        { text: 'So was FIS.', citations: ['Weir 1984'] },
      ],
    },
  );
  outputs.commit();
  return { space, page: space.read('my #1.html') };
}

it('writes one page with the checks first, and a file for each figure', async () => {
  const { space, page } = await report('A');
  expect(space.list()).toEqual(['my #1.fst.matrix.svg', 'my #1.fst.tree.svg', 'my #1.html']);
  expect(page.match(/(?<=<h3>).*?(?=<)/g)).toEqual(['Note: odd', 'Diversity', 'FST', 'Tree']);
  expect(page.match(/(?<=<h2.*>).*?(?=<\/h2)/g)).toEqual(['Checks', 'Main', 'More', 'Methods', 'The run']);
  expect(page).toContain('No check found a reason to doubt');
  expect(page).toContain('>Population</th>');
  expect(page.match(/<svg /g)).toHaveLength(2);
  expect(page).toContain('<td class="number">0.175</td><td class="number">NA</td>');
});

it('numbers each reference once', async () => {
  const text = (await report('A')).page.replace(/<.*?>/g, '');
  expect(text).toContain('FST was estimated for A [1, 2].\nSo was FIS [1].');
  expect(text.match(/Weir \d+/g)).toEqual(['Weir 1984', 'Weir 2002']);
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
  expect(tags(page)).toEqual(tags((await report('A')).page));
  expect(page).toContain('&#60;/title&#62;&#60;img src=x onerror=&#34;y&#34;&#62;');
});

it('puts warnings before notes, and names the fields of their flags', async () => {
  const { page } = await report('A', [{ code: 'filter-effect', level: 'warning', text: 'Give --maf 0.' }]);
  const text = page.replace(/<.*?>/g, '');
  expect(text).toMatch(
    /Warning: filter-effect\s+Give --maf 0.\s+In the workbench.*form, --maf is &#34;Rarest allele&#34;\.\s+Note: odd/,
  );
  expect(text).not.toContain('No check found');
});
