import { expect, it } from 'vitest';
import { drawingOf, svgFile } from '../../src/figures/svg/figure.ts';
import {
  degenerateFigures,
  everyFigure,
  genomeView,
  histogramView,
  longNames,
  scatterView,
  treeView,
} from './examples.ts';

const svg = (figure) => svgFile(drawingOf(figure), figure.title);
const texts = (markup) =>
  [...markup.matchAll(/<text x="(.*?)" y="(.*?)".*?>(.*?)</g)].map(([, x, y, text]) => ({ x: +x, y: +y, text }));

it('keeps names as text in every kind of figure', () => {
  const names = ['<script>alert(1)</script>', '"><g onload="x', 'R&D\x00\x1b\ud800', ']]><!--'];
  for (const figure of everyFigure(names)) {
    const markup = svg({ ...figure, title: names[1] });
    const outsideOurTags = markup.replace(
      /<\?xml.*?>|<\/?(svg|title|rect|g|text|path)( (?!on)[\w-]+="[^"<>]*")*\/?>/g,
      '',
    );
    expect(outsideOurTags, figure.id).not.toMatch(/[<>"]|&(?!#\d+;)|[^\P{Cc}\n]|\p{Cs}/u);
    expect(outsideOurTags, figure.id).toContain('&#60;script&#62;');
  }
});

it('draws empty, constant and very deep results with real coordinates', () => {
  for (const figure of degenerateFigures()) expect(svg(figure), figure.id).not.toMatch(/NaN|Infinity|undefined/);
});

it('draws a bar as high as its count on the axis', () => {
  const markup = svg({ ...histogramView(), edges: [0, 1, 2], counts: [30, 60], kept: undefined, threshold: undefined });
  const tops = [...markup.matchAll(/M[\d. ]+V([\d.]+)H/g)].map(([, top]) => Number(top));
  // A label's baseline lies 0.35 of its 11 units under its tick.
  const ticks = ['30', '60'].map((count) => texts(markup).find(({ text }) => text === count).y - 3.85);
  expect(tops).toEqual(ticks.map((y) => expect.closeTo(y, 0.5)));
});

it('draws branches to the scale of the bar, and a negative one as 0', () => {
  const tree = { names: ['A', 'B', 'C'], parents: [3, 3, 3, -1], lengths: [1, 0.5, -0.2, 0], rooted: false };
  const markup = svg({ kind: 'tree', title: 'T', lengthLabel: 'FST', tree });
  const [a, b, c] = tree.names.map((name) => texts(markup).find(({ text }) => text === name).x);
  const [, from, to] = /d="M([\d.]+) [\d.]+L([\d.]+) /.exec(markup);
  expect(markup).toContain('>0.1 FST<');
  expect([a - c, b - c]).toEqual([(to - from) * 10, (to - from) * 5]);
});

it('gives 70 populations 70 pairs of colour and shape', () => {
  const marks = svg(scatterView(longNames(70), 1))
    .match(/<path d="M[\d. ]+m.*/g)
    .slice(0, 70);
  expect(new Set(marks.map((mark) => mark.replace(/M[\d. ]+/, ''))).size).toBe(70);
});

it('names every population of a large tree, and stays small', () => {
  const markup = svg(treeView(longNames(25), 100));
  expect(texts(markup).map(({ text }) => text)).toEqual(expect.arrayContaining(longNames(25)));
  // A branch, a mark and a name for the pointer at each of 2,500 tips.
  expect(markup.length).toBeLessThan(2500 * 250);
  expect(svg(genomeView(['1', '2'], 100_000)).length).toBeLessThan(2_000_000);
});
