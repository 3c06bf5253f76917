import { hcl, lab } from 'd3-color';
import { expect, it } from 'vitest';
import { inTreeOrder } from '../../src/figures/arrange.ts';
import { paletteOf } from '../../src/figures/palette.ts';
import { drawingOf } from '../../src/figures/svg/figure.ts';
import { symbol } from '../../src/figures/svg/symbols.ts';
import { ancestryView, curvesView, heatMapView, longNames, scatterView, treeView } from './examples.ts';

const named = (names) => names.map((name) => ({ name }));
const markupOf = (figure) => drawingOf(figure).body.join('\n');
const hovers = (figure) => [...markupOf(figure).matchAll(/<title>(.*?)</g)].map(([, name]) => name);

it('gives 30 populations colours far apart, none of them grey, and 30 symbols', () => {
  const palette = paletteOf(named(longNames(30)));
  const colours = [...palette.map(({ colour }) => colour), '#999999'].map((colour) => lab(colour));
  const apart = colours.flatMap((a, at) =>
    colours.slice(0, at).map((b) => Math.hypot(a.l - b.l, a.a - b.a, a.b - b.b)),
  );
  // The eye tells two colours apart from about 2, and names them differently from about 20.
  expect(Math.min(...apart)).toBeGreaterThan(20);
  expect(new Set(palette.map(({ shape }) => symbol({ colour: '#000000', shape }, [0, 0], 4))).size).toBe(30);
});

it("gives a group's populations one hue, and keeps a colour that the user chose", () => {
  const populations = [...'abcdef'].map((name, index) => ({ name, group: index % 2 ? 'West' : 'East' }));
  const palette = paletteOf([...populations, { name: 'g', group: 'West', colour: 'Dark Orange' }]);
  expect(palette.map(({ name }) => name).join('')).toBe('acebdfg');
  const hues = palette.map(({ colour }) => hcl(colour).h);
  for (const at of [1, 2, 4, 5]) expect(Math.abs(hues[at] - hues[at - 1])).toBeLessThan(5);
  expect(Math.abs(hues[0] - hues[3])).toBeGreaterThan(60);
  expect(new Set(palette.map(({ colour }) => colour)).size).toBe(7);
  expect(palette[6].colour).toBe('#ff8c00');
});

it('keeps the colour of a population in a figure that lacks the others', () => {
  const palette = paletteOf(named(['A', 'B', 'C']));
  for (const figure of [
    scatterView(['B', 'C']),
    curvesView(['B', 'C']),
    treeView(['B', 'C'], 3),
    heatMapView(['B', 'C'], 3),
  ]) {
    const markup = markupOf({ ...figure, palette });
    expect(palette.map(({ colour }) => markup.includes(colour))).toEqual([false, true, true]);
  }
});

it('draws unlabelled samples in grey, and lists them in the legend', () => {
  const view = scatterView(['A', 'B'], 2);
  view.points[0].group = null;
  expect(markupOf(view)).toMatch(/fill="#999999"[^>]*><title>A 0<[\s\S]*>Unlabelled</);
});

it('names each point, tip and bar on hover', () => {
  expect(hovers(scatterView(['A', 'B'], 2))).toEqual(['A 0 (A)', 'A 1 (A)', 'B 0 (B)', 'B 1 (B)']);
  for (const size of [3, 60, 400]) {
    const view = treeView(['A', 'B'], size);
    expect(hovers(view).sort()).toEqual(view.tree.names.map((name, tip) => `${name} (${view.groups[tip]})`));
  }
  expect(hovers(ancestryView(['A'], 2))).toContain('A 1 (A): Cluster 1 0.67');
});

it('draws more than eight curves as panels, each under its name', () => {
  const count = (names) => hovers(curvesView(names)).filter((name) => name === 'The range of all curves').length;
  expect([count(longNames(8)), count(longNames(9))]).toEqual([0, 9]);
});

it('puts a heat map in the order of its tree, or without one keeps similar rows together', () => {
  const places = { a: 0, x: 10, b: 1, y: 11, c: 2 };
  const names = Object.keys(places);
  const view = { names, values: names.map((one) => names.map((two) => Math.abs(places[one] - places[two]))) };
  const clustered = inTreeOrder(view);
  expect(clustered.names.join('')).toBe('abcxy');
  expect(clustered.values[0]).toEqual([0, 1, 2, 10, 11]);
  // ((x, y), (c, (a, b))), of which smaller clades are drawn first.
  const tree = { names, parents: [5, 6, 5, 6, 7, 7, 8, 8, -1], lengths: Array(9).fill(1), rooted: true };
  expect(inTreeOrder(view, { tree }).names.join('')).toBe('xycab');
});
