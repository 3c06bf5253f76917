import stringWidth from 'string-width';
import { describe, expect, it } from 'vitest';
import { abilitiesOf, paint } from '../../src/figures/text/line.ts';
import { viewLines } from '../../src/figures/text/view.ts';
import { clipMiddle, wrap } from '../../src/figures/text/width.ts';
import {
  degenerateFigures,
  everyFigure,
  heatMapView,
  longNames,
  scatterView,
  tableView,
  treeView,
} from './examples.ts';

const draw = (view, width = 78, height = 18, ascii = false) =>
  viewLines(view, { width, height }).map((line) => paint(line, { ascii, colour: false }));

describe('text charts', () => {
  const names = ['漢族北京人', 'Gödel e\u0301', 'a\x1b[31m\x07\u202e', 'x'.repeat(1000), ...longNames(26)];
  const views = [tableView(names), ...everyFigure(names), ...everyFigure(['A', 'B', 'C']), ...degenerateFigures()];

  it.each([
    [40, 8],
    [78, 18],
    [198, 44],
  ])('fit %i x %i and hold no control character', (width, height) => {
    for (const view of views) {
      const lines = draw(view, width, height);
      expect(Math.max(...lines.map((line) => stringWidth(line))), view.id).toBeLessThanOrEqual(width);
      if (!['tree', 'heat-map'].includes(view.kind)) expect(lines.length, view.id).toBeLessThanOrEqual(height);
      expect(lines.join(''), view.id).not.toMatch(/[\p{Cc}\u202e]|NaN|undefined |Infinity/u);
    }
  });

  it('need no question mark to be drawn in ASCII', () => {
    for (const view of everyFigure(longNames(26))) expect(draw(view, 78, 18, true).join('')).toMatch(/^[ ->@-~]+$/);
  });

  it('draw kept and dropped counts to scale, with the threshold between them', () => {
    const bins = { edges: [0, 0.1, 0.2, 0.3], counts: [2, 4, 3], kept: [0, 4, 1], threshold: 0.1 };
    expect(draw({ kind: 'histogram', xLabel: 'MAF', yLabel: 'SNPs', ...bins }, 40, 7).slice(0, 4)).toEqual([
      '4 ┤        ┊███████',
      '  │        ┊███████ ░░░░░░░',
      '2 ┤ ░░░░░░░┊███████ ░░░░░░░',
      '  │ ░░░░░░░┊███████ ███████',
    ]);
  });

  it('start a curve at its first point, not at the axis', () => {
    const series = [
      {
        name: 'Low',
        points: [
          [0, 0],
          [10, 0],
        ],
      },
      {
        name: 'High',
        points: [
          [5, 1],
          [10, 1],
        ],
      },
    ];
    const lines = draw({ kind: 'curves', xLabel: 'x', yLabel: 'y', series }, 47, 8);
    const start = (line) => line.search(/[─LH]/);
    expect(start(lines[0]) - start(lines[3])).toBe(Math.round((lines[3].length - start(lines[3]) - 1) / 2));
  });

  it.each([
    [['CEU', 'CHB', 'JPT', 'YRI'], 'C CEU  H CHB  J JPT  Y YRI'],
    [['pop2', 'pop1'], '1 pop1  2 pop2'],
  ])('mark %o with letters from their names', (populations, legend) => {
    expect(draw(scatterView(populations)).at(-1)).toBe(legend);
  });

  it('line up decimal points, and count what a table leaves out', () => {
    const rows = [
      ['a', 0.5],
      ['b', 12.25],
      ['c', null],
      ['d', 1],
    ];
    expect(draw({ kind: 'table', columns: ['pop', 'f'], rows }, 40, 4)).toEqual([
      'pop      f',
      'a     0.5',
      'b    12.25',
      '… 2 more rows',
    ]);
  });

  it('give each population a row of a heat map of samples', () => {
    const text = draw(heatMapView(longNames(26), 10), 120).join('\n');
    for (const name of longNames(26)) expect(text).toContain(`${name} `);
  });
});

describe('text trees', () => {
  it('draw lengths to scale, a negative one as nothing, and support on its branch', () => {
    const tree = {
      names: ['A', 'B', 'C'],
      parents: [3, 3, 4, 4, -1],
      lengths: [1, -0.5, 0.5, 1, 0],
      support: [null, null, null, 87, null],
      rooted: true,
    };
    expect(draw({ kind: 'tree', tree, lengthLabel: 'FST' }, 24).slice(0, 3)).toEqual([
      '┌───── C',
      '└───────87┬────────── A',
      '          └─ B',
    ]);
  });

  it('fold 1,000 tips to one row for each population', () => {
    const lines = draw(treeView([...'ABCDEFGHIJKLMNOPQRST'], 50, false));
    expect(
      lines
        .flatMap((line) => / ([A-T]) \(50\)$/.exec(line)?.[1] ?? [])
        .sort()
        .join(''),
    ).toBe('ABCDEFGHIJKLMNOPQRST');
    expect(lines).toHaveLength(21);
  });

  it('keep the ends of long names in the label of a mixed clade', () => {
    const view = treeView(['A', 'B'], 500, false);
    const groups = view.groups.map((_, tip) => `Southern highland population ${tip % 2 ? 'east' : 'west'}`);
    expect(draw({ ...view, groups }).join('\n')).toMatch(/tips: South\S*…\s?east \(\d+\), South\S*…\s?west/);
  });

  it('stay short and account for every tip where populations are mixed', () => {
    const view = treeView(['A', 'B'], 500, false);
    const lines = draw({ ...view, groups: view.groups.map((_, tip) => 'ABC'[tip % 3]) }).slice(0, -1);
    const tips = lines.map((line) => Number(/(\d+) tips:|\((\d+)\)/.exec(line)?.slice(1).join('') ?? 1));
    expect(tips.reduce((a, b) => a + b)).toBe(1000);
    expect(lines.length).toBeLessThan(18);
  });
});

describe('fitting text', () => {
  it('counts columns, not characters', () => {
    expect(clipMiddle('漢族北京人口', 9)).toBe('漢族北…口');
    expect(wrap('one two 漢族北京 three', 7)).toEqual(['one two', '漢族北', '京', 'three']);
  });

  it.each([
    [{ LANG: 'en_GB.UTF-8' }, { ascii: false, colour: true }],
    [
      { LANG: 'en_GB.utf8', LC_ALL: 'C' },
      { ascii: true, colour: true },
    ],
    [
      { LANG: 'C.UTF-8', NO_COLOR: '1' },
      { ascii: false, colour: false },
    ],
  ])('follows the environment %o', (env, abilities) => {
    expect(abilitiesOf(true, false, env)).toEqual(abilities);
  });
});
