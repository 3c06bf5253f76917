import { lab } from 'd3-color';
import { expect, it } from 'vitest';
import { clusterColours, clusterOwners } from '../../../src/figures/clusters.ts';
import { paletteOf } from '../../../src/figures/palette.ts';
import { plainText } from '../../../src/figures/styled.ts';
import { svgDocument } from '../../../src/figures/svg/figure.ts';
import { figurePlans, paperFigures } from '../../../src/project/paper/figures.ts';
import * as examples from '../../figures/examples.ts';
import { faultsIn, labelCorners } from '../../figures/label-faults.ts';

const bars = (shares) => ({
  kind: 'bars',
  id: `ancestry-k${Object.values(shares)[0].length}`,
  title: 'Ancestry',
  xLabel: 'Samples',
  yLabel: 'Share of ancestry',
  parts: Object.values(shares)[0].map((_, part) => `Cluster ${part + 1}`),
  bars: Object.entries(shares).map(([group, values]) => ({ name: `${group} 1`, group, values })),
});

function findings(names, figures = []) {
  const analysis = (tool, question, ...views) => ({ name: tool, tool, question, views, facts: { snps: 1200 } });
  const ofK = (k) =>
    bars(
      Object.fromEntries(names.map((name, at) => [name, Array.from({ length: k }, (_, part) => +(part === at % k))])),
    );
  const everyK = [1, 2, 3, 4].map(ofK);
  const errors = { ...examples.curvesView(['Error']), id: 'ancestry-cv', marked: { x: 3, label: 'Lowest at K = 3' } };
  return {
    populations: paletteOf(names.map((name) => ({ name })))
      .map((swatch) => ({ ...swatch, label: `*${swatch.name}*` }))
      .reverse(),
    figures,
    analyses: [
      analysis('pop-dist', 'Differentiation', examples.heatMapView(names), examples.treeView(names)),
      analysis('pca', 'Structure', examples.scatterView(names, 4)),
      analysis('ancestry', 'Structure', ...everyK.map((view) => ({ ...view, owners: clusterOwners(everyK) })), errors),
      analysis('ld', 'History', examples.curvesView(names)),
    ],
  };
}

const shortNames = (count) => Array.from({ length: count }, (_, index) => `P${index + 1}`);
const textsOf = ({ drawing }) => labelCorners(svgDocument(drawing, '')).map(({ text }) => text);

it.each(
  [shortNames(4), shortNames(30), examples.longNames(11), examples.longNames(30)].map((names) => [names.length, names]),
)('keeps the usual figures of %d populations on a page, with no label covered, cut off or too small', (_, names) => {
  const figures = paperFigures(findings(names));
  expect(figures.length).toBeGreaterThan(2);
  expect(figures.flatMap(({ drawing }) => faultsIn(svgDocument(drawing, '')))).toEqual([]);
  for (const { drawing } of figures) expect(drawing.height / 4.5).toBeLessThan(230);
});

it('leads with a map where there is one', () => {
  const project = findings(shortNames(4));
  const panels = () => figurePlans(project).map((plan) => plan.panels.join(' '));
  expect(panels()).toEqual(['pca ancestry/ancestry-cv ancestry', 'pop-dist pop-dist/fst.tree', 'ld']);
  project.analyses.push({ ...project.analyses[1], name: 'map', tool: 'map', question: 'Geography' });
  expect(panels()[0]).toBe('map pca ancestry');
});

it("letters the panels, and gives them one legend in the project's order", () => {
  const [figure] = paperFigures(findings(shortNames(4), [{ name: 'figure-s2', panels: ['pca', 'ld'], widthMm: 180 }]));
  expect([figure.label, figure.drawing.width]).toEqual(['Figure S2', 810]);
  expect(textsOf(figure).filter((text) => /^(P\d|\(.\))$/.test(text))).toEqual(['(a)', '(b)', 'P4', 'P3', 'P2', 'P1']);
  expect(figure.drawing.body.join()).toContain('<tspan font-style="italic">P4</tspan>');
  expect(figure.caption).toMatch(/^\(a\) .*, from 1,200 SNPs\..* \(b\) /);
});

it('stacks each K from 2, and marks the chosen one', () => {
  const [figure] = paperFigures(findings(shortNames(4), [{ name: 'figure-1', panels: ['ancestry'] }]));
  expect(textsOf(figure).filter((text) => /K|lowest/.test(text))).toEqual(['K = 2', 'K = 3', 'lowest', 'K = 4']);
  // P4 leads the last cluster of K = 4, under its label as under its name.
  expect(figure.drawing.body.join()).toMatch(/fill="#cc79a7"><title>P4 1 \(P4\): Cluster 4/);
  expect(plainText(figure.caption)).toContain('lowest at K = 3');
});

it.each([85, 170])('keeps the letter of a panel clear of the bars of one K, at %d mm', (widthMm) => {
  const plan = { name: 'figure-1', panels: ['pca', 'ancestry/ancestry-k2'], widthMm };
  expect(faultsIn(svgDocument(paperFigures(findings(shortNames(4), [plan]))[0].drawing, ''))).toEqual([]);
});

it('refuses a missing panel with those that exist', () => {
  const named = (panel) => () => paperFigures(findings(shortNames(4), [{ name: 'figure-1', panels: [panel] }]));
  expect(named('ancestry/ancestry-k9')).toThrow(
    /figure-1: .*"ancestry\/ancestry-k9".*ancestry\/ancestry-k4, ancestry\/ancestry-cv/,
  );
  expect(named('pcoa')).toThrow(/pop-dist, .*pca, .*ld/);
});

it('colours a cluster like the population that has most of it, the same at every K', () => {
  const palette = Object.entries({ A: '#0000ff', B: '#ff0000', C: '#008000' }).map(([name, colour]) => ({
    name,
    colour,
  }));
  const owners = clusterOwners([
    // At K = 2 the first cluster is wholly A's and C's, and only C keeps it.
    bars({ A: [1, 0], B: [0, 1], C: [1, 0] }),
    bars({ A: [0, 0, 1], B: [0, 1, 0], C: [1, 0, 0] }),
    bars({ A: [0, 0, 1, 0], B: [0, 0.6, 0, 0.4], C: [1, 0, 0, 0] }),
  ]);
  const colours = clusterColours({ parts: ['1', '2', '3', '4'], owners }, palette);
  expect(colours.slice(0, 3)).toEqual(['#008000', '#ff0000', '#0000ff']);
  // The fourth splits B, and is a paler red.
  expect(colours[3]).toMatch(/^#ff([89ab].)\1$/);
});

it('keeps clusters apart whose populations are shades of one hue, the same at every K', () => {
  const palette = paletteOf(shortNames(14).map((name, at) => ({ name, group: at < 9 ? 'West' : 'East' })));
  const owners = palette.slice(0, 8).map(({ name }) => ({ population: name, tint: 0 }));
  const at = (k) => clusterColours({ parts: shortNames(k), owners }, palette);
  const colours = at(8).map((colour) => lab(colour));
  const gaps = colours.flatMap((one, place) =>
    colours.slice(0, place).map(({ l, a, b }) => Math.hypot(one.l - l, one.a - a, one.b - b)),
  );
  expect(Math.min(...gaps)).toBeGreaterThan(24);
  expect(at(4)).toEqual(at(8).slice(0, 4));
  expect(at(1)).toEqual([palette[0].colour]);
});

it("leaves the heat map in its tree's order unless the project has one", () => {
  const project = findings(shortNames(4), [{ name: 'figure-1', panels: ['pop-dist'] }]);
  const rows = () => [...new Set(textsOf(paperFigures(project)[0]).filter((text) => /^P\d$/.test(text)))];
  expect(rows()).toEqual(['P4', 'P3', 'P2', 'P1']);
  for (const look of project.populations) look.isUnplaced = true;
  expect(rows()).toEqual(shortNames(4));
});

it.each(['ancestry', 'pop-dist'])('breaks a long name into lines in the panel of %s', (panel) => {
  const names = [...shortNames(13), 'Upper Mississippi River above Lock and Dam 19'];
  const [figure] = paperFigures(findings(names, [{ name: 'figure-1', panels: [panel] }]));
  expect(textsOf(figure).join(' ')).toContain(names[13]);
  expect(textsOf(figure)).not.toContain(names[13]);
  expect(faultsIn(svgDocument(figure.drawing, ''))).toEqual([]);
});

it('prints no figure twice, and the spectrum of every population or of none', () => {
  const scatter = (id) => ({ ...examples.scatterView(['A'], 4), id, title: id });
  const spectra = (count) => shortNames(count).map((id) => ({ ...bars({ A: [1] }), parts: undefined, id }));
  const panels = (count) => {
    const analyses = [
      ['qc', 'Quality', scatter('pairs'), scatter('samples')],
      ['kinship', 'Quality', scatter('pairs')],
      ['sfs', 'History', ...spectra(count)],
    ].map(([tool, question, ...views]) => ({ name: tool, tool, question, views, facts: {} }));
    return figurePlans({ analyses, figures: [], populations: [] }).flatMap((plan) => plan.panels);
  };
  expect(panels(2)).toEqual(['qc/samples', 'kinship', 'sfs/P1', 'sfs/P2']);
  expect(panels(5)).toEqual(['qc/samples', 'kinship']);
});
