import { chmodSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as edit from '../../src/project/file/edit.ts';
import { parseProject, readProject } from '../../src/project/file/read.ts';
import { ROOT, workspace } from '../support/workspace.ts';

const DATA = 'data:\n  input: in.vcf\n';
const parse = (text) => parseProject(text, 'peas.yaml');

describe('reading peas.yaml', () => {
  test('the stored sample of version 1 opens whole', async () => {
    const project = await readProject(join(ROOT, 'test/stored/project-v1'));
    expect(project).toMatchObject({
      seed: 1517762492,
      inputs: ['in.vcf'],
      data: { pops: 'pops.tsv', minDepth: 5 },
      samples: {
        leaveOut: [['s7', 'duplicate of s8']],
        relabel: [['s1', 'South']],
        merge: [
          ['South', 'Rest'],
          ['West', 'Rest'],
        ],
      },
      populations: [{ name: 'Rest', label: '*T. c. carolina*', colour: '#1b9e77' }, { name: 'North' }],
      filters: { geno: 0.2, maf: 0.1 },
      figures: [{ name: 'figure-1', panels: ['pca'], widthMm: 170 }],
      robustness: { geno: [0.1, 0.5] },
    });
    expect(project.analyses.map(({ name, tool, snps, values }) => [name, tool.name, snps, values])).toEqual([
      ['pca', 'pca', 'unlinked', { axes: 2 }],
      ['fst-all', 'pop-dist', 'all', { measure: ['fst-wc'] }],
    ]);
  });

  test('every value is text until its parameter reads it', async () => {
    const project = await parse(
      `${DATA}  pop: [NO, 007, 1.10, null]\npopulations: { NO: {}, 007: { name: 1e3 } }\nsamples: { relabel: { 010: off } }`,
    );
    expect(project.data.pop).toEqual(['NO', '007', '1.10', 'null']);
    expect(project.populations.map(({ name, label }) => [name, label])).toEqual([
      ['NO', undefined],
      ['007', '1e3'],
    ]);
    expect(project.samples.relabel).toEqual([['010', 'off']]);
  });

  test.each([
    ['filter:\n  geno: 0.1', 3, 'Did you mean filters?'],
    ['filters:\n  maf: 0.1\n  gneo: 0.1', 5, 'Did you mean geno?'],
    ['filters:\n  geno: 20%', 4, 'is not a number from 0 to 1'],
    ['filters:\n  maf: atuo', 4, 'Did you mean auto?'],
    ['filters:\n  min-depth: 5', 4, 'min-depth belongs under data'],
    ['filters:\n  geno:', 4, 'geno has no value'],
    ['filters:\n  geno: 0.1\n  geno: 0.2', 5, 'stands twice'],
    ['analyses:\n  pac: {}', 4, 'Did you mean pca?'],
    ['analyses:\n  pca:\n    axis: 3', 5, 'Did you mean axes?'],
    ['analyses:\n  pca: { geno: 0.1 }', 4, 'geno belongs under filters'],
    ['analyses:\n  pca: { out: elsewhere }', 4, 'is not a key of pca'],
    ['analyses:\n  pop-dist: { measure: [fst, fst-cw] }', 4, 'Did you mean fst-wc?'],
    [
      'analyses:\n  pop-dist:\n    no-tree: true\n    outgroup: A',
      6,
      'outgroup roots the tree, so it cannot go with no-tree',
    ],
    ['analyses:\n  pca: { snps: neutral }', 4, 'needs a scan for outliers'],
    ['analyses:\n  ../up: { tool: pca }', 4, 'cannot name a file'],
    ['analyses:\n  Data: { tool: pca }', 4, 'is taken'],
    ['analyses:\n  tree: {}', 4, 'cannot be an analysis'],
    ['analyses:\n  pca: { remove: results/pca/list.txt }', 4, 'none of pca can start'],
    ['populations:\n  A:\n    color: #1b9e77', 5, 'Put quotes round'],
    ['populations:\n  A:\n    name: *Homo', 5, 'Put quotes round'],
    ['populations:\n  A: { colour: red }', 4, 'Did you mean color?'],
    ['analyses: { pca: {} }\nfigures:\n  f: { panels: [pcb] }', 5, 'Did you mean pca? The analyses are pca.'],
    ['robustness:\n  geno: [0.1, 2]', 4, 'is not a number from 0 to 1'],
    ['  remove: results/kinship/kinship.txt', 3, 'are made from the data'],
    ['version: 2\nnew-section: {}', 3, 'Use a newer PEAS Workbench'],
  ])('%j is refused with its line', async (text, line, words) => {
    const { failure } = await parse(`${DATA}${text}\n`).catch((error) => error);
    expect(failure).toMatchObject({ kind: 'usage', file: 'peas.yaml', line, problem: expect.stringContaining(words) });
  });

  test('an analysis runs after one whose file it reads', async () => {
    const { analyses } = await parse(
      `${DATA}analyses:\n  pca: { remove: results/kinship/kinship.related.txt }\n  kinship:\n`,
    );
    expect(analyses.map(({ name, needs }) => [name, needs])).toEqual([
      ['kinship', []],
      ['pca', ['kinship']],
    ]);
  });
});

describe('editing peas.yaml', () => {
  const MINE = `# My turtles
data:
  input: in.vcf # from the core facility

filters:
  # As in Smith's paper
  geno: 0.2 # reviewer 2
  maf: 0.05

analyses:
  pca: {} # figure 1
  # Perhaps later
  stats: {}
`;
  const edited = async (text, ...edits) => {
    const space = workspace();
    space.write('peas.yaml', text);
    return { project: await edit.editProject(space.dir, ...edits), text: space.read('peas.yaml') };
  };

  test('comments and order stay', async () => {
    const { text } = await edited(
      MINE,
      edit.setFilters({ geno: 0.1, maf: undefined, eachPop: true }),
      edit.leaveOut('BX07', 'duplicate: of #61'),
      edit.changeAnalysis('pca', { axes: 4, pop: ['A', 'B'] }),
      edit.addAnalysis('pca', { snps: 'common' }),
      edit.removeAnalysis('stats'),
    );
    expect(text).toBe(`# My turtles
data:
  input: in.vcf # from the core facility

samples:
  leave-out:
    BX07: "duplicate: of #61"

filters:
  # As in Smith's paper
  geno: 0.1 # reviewer 2
  each-pop: true

analyses:
  pca: { axes: 4, pop: [ A, B ] } # figure 1
  # Perhaps later
  pca-2: { tool: pca, snps: common }
`);
  });

  test('an edit and its undoing leave the file as it was', async () => {
    const there = [edit.leaveOut('a', 'why'), edit.relabel('b', 'X'), edit.mergePopulations(['X', 'Y'], 'Z')];
    const { text } = await edited(MINE, ...there, edit.takeBack('a'), edit.relabel('b'), edit.unmerge('Z'));
    expect(text).toBe(MINE);
  });

  test('a merged population can be merged again, and takes its relabelled samples along', async () => {
    const merges = [
      edit.mergePopulations(['A', 'B'], 'AB'),
      edit.relabel('s', 'AB'),
      edit.mergePopulations(['AB', 'C'], 'All'),
    ];
    const { samples } = (await edited(MINE, ...merges)).project;
    expect(samples).toMatchObject({
      merge: [
        ['A', 'All'],
        ['B', 'All'],
        ['C', 'All'],
      ],
      relabel: [['s', 'All']],
    });
  });

  test("a warning's remedy goes where its key belongs", async () => {
    const [pca] = (await parse(MINE)).analyses;
    const remedies = [
      { set: { maf: 0.2, geno: 0.1, autosomes: true } },
      { leaveOut: [{ sample: 'a', reason: 'a duplicate' }] },
    ];
    const { project } = await edited(MINE, ...remedies.map((remedy) => edit.applyRemedy(remedy, pca)));
    expect(project).toMatchObject({
      data: { autosomes: true },
      filters: { geno: 0.1, maf: 0.05 },
      samples: { leaveOut: [['a', 'a duplicate']] },
    });
    expect(project.analyses[0].values).toEqual({ maf: 0.2 });
  });

  test('a colour does not move its population', async () => {
    const look = edit.stylePopulation('B', { name: '*B. b.*', color: '#112233' }, ['A', 'B', 'C']);
    expect((await edited(MINE, look)).project.populations).toEqual([
      { name: 'A' },
      { name: 'B', label: '*B. b.*', colour: '#112233' },
      { name: 'C' },
    ]);
    const { project } = await edited(`${MINE}populations: [A, B]\n`, look, edit.orderPopulations(['C', 'B']));
    expect(project.populations.map(({ name }) => name)).toEqual(['C', 'B', 'A']);
  });

  test('an analysis takes its panels with it', async () => {
    const figures = [
      { name: 'one', panels: ['pca', 'stats/x'], widthMm: 85 },
      { name: 'two', panels: ['stats'] },
    ];
    const { project } = await edited(MINE, edit.setFigures(figures), edit.removeAnalysis('stats'));
    expect(project.figures).toEqual([{ name: 'one', panels: ['pca'], widthMm: 85 }]);
  });

  test('what an editor saved meanwhile stays, and a wrong edit changes nothing', async () => {
    const space = workspace();
    space.write('peas.yaml', MINE);
    chmodSync(space.path('peas.yaml'), 0o660);
    const editing = edit.editProject(space.dir, edit.setFilters({ geno: 0.3 }));
    space.write('peas.yaml', MINE.replace('maf: 0.05', 'maf: 0.01').replaceAll('\n', '\r\n'));
    expect((await editing).filters).toEqual({ geno: 0.3, maf: 0.01 });
    const saved = space.read('peas.yaml');
    expect(saved).toContain('geno: 0.3 # reviewer 2\r\n');
    expect(statSync(space.path('peas.yaml')).mode & 0o777).toBe(0o660);
    await expect(edit.editProject(space.dir, edit.leaveOut('a', 'b'), edit.setFilters({ geno: 7 }))).rejects.toThrow(
      'geno',
    );
    expect(space.read('peas.yaml')).toBe(saved);
    expect(space.list()).toEqual(['peas.yaml']);
  });
});
