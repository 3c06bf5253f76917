import { join } from 'node:path';
import { openSync } from 'fontkit';
import { expect, it } from 'vitest';
import { drawingOf, svgFile } from '../../src/figures/svg/figure.ts';
import { spreadOut } from '../../src/figures/svg/lettering.ts';
import { ROOT } from '../support/workspace.ts';
import { everyFigure, longNames, treeView } from './examples.ts';

const [REGULAR, BOLD] = ['Regular', 'Bold'].map((weight) => openSync(join(ROOT, `dist/Arimo-${weight}.ttf`)));

/** The corners of each label, from the font's own measures: from its descenders to the top of its capitals. */
function labelCorners(markup) {
  const shifts = [[0, 0]];
  const labels = [];
  for (const [tag, attributes, content] of markup.matchAll(/<\/g>|<g\b[^>]*>|<text([^>]*)>([^<]*)/g)) {
    const [left, top] = shifts.at(-1);
    if (tag === '</g>') shifts.pop();
    else if (tag.startsWith('<g')) {
      const [, x = 0, y = 0] = /translate\((\S+) (\S+)\)/.exec(tag) ?? [];
      shifts.push([left + Number(x), top + Number(y)]);
    } else {
      const value = (name) => new RegExp(` ${name}="([^"]*)"`).exec(attributes)?.[1];
      const text = content.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
      const [font, size] = [value('font-weight') ? BOLD : REGULAR, Number(value('font-size') ?? 12)];
      const width = (font.layout(text).advanceWidth / font.unitsPerEm) * size;
      const x = Number(value('x')) - width * ({ middle: 0.5, end: 1 }[value('text-anchor')] ?? 0);
      const [up, down] = [Number(value('y')) - 0.72 * size, Number(value('y')) + 0.2 * size];
      const [degrees = 0, aboutX = 0, aboutY = 0] = value('transform')?.slice(7, -1).split(' ').map(Number) ?? [];
      const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
      const corners = [
        [x, up],
        [x + width, up],
        [x + width, down],
        [x, down],
      ].map(([a, b]) => [
        left + aboutX + (a - aboutX) * cos - (b - aboutY) * sin,
        top + aboutY + (a - aboutX) * sin + (b - aboutY) * cos,
      ]);
      if (text) labels.push({ text, size, corners });
    }
  }
  return labels;
}

/** Two rectangles are apart if their shadows along some side are. */
function overlap(first, second) {
  return [first, second].every(([a, b, c]) =>
    [
      [b[0] - a[0], b[1] - a[1]],
      [c[0] - b[0], c[1] - b[1]],
    ].every(([x, y]) => {
      const [one, two] = [first, second].map((corners) => corners.map((corner) => corner[0] * x + corner[1] * y));
      return Math.max(...one) > Math.min(...two) && Math.max(...two) > Math.min(...one);
    }),
  );
}

function faultsOf(figure, widthMm) {
  const markup = svgFile(
    drawingOf(figure, widthMm),
    `${figure.title} of a study with quite a long title above its figure`,
  );
  const [width, height] = /viewBox="0 0 (\S+) (\S+)"/.exec(markup).slice(1).map(Number);
  const labels = labelCorners(markup);
  expect(labels.length).toBeGreaterThan(3);
  expect(markup).toContain(`width="${widthMm}mm"`);
  return labels
    .flatMap(({ text, size, corners }, index) => [
      ...labels.slice(0, index).flatMap((other) => (overlap(corners, other.corners) ? `${text} on ${other.text}` : [])),
      ...(corners.some(([x, y]) => x < 0 || y < 0 || x > width || y > height) ? [`${text} is cut off`] : []),
      ...((size * widthMm * 72) / 25.4 / width < 5 ? [`${text} is under 5 points`] : []),
    ])
    .map((fault) => `${figure.id}: ${fault}`);
}

const shortNames = (count) => Array.from({ length: count }, (_, index) => `P${index + 1}`);

it.each([2, 11, 26].flatMap((count) => [70, 85, 170].map((widthMm) => [count, widthMm])))(
  'no label of %d populations at %d mm covers another, is cut off or is too small',
  (count, widthMm) => {
    const figures = [longNames(count), shortNames(count)].flatMap((names) => everyFigure(names, 8));
    expect(figures.flatMap((figure) => faultsOf(figure, widthMm))).toEqual([]);
  },
);

it('keeps support clear of names where branches have no length, and shows all of it', () => {
  const view = treeView(longNames(11));
  const lengths = view.tree.lengths.map((_, node) => (node === 0 ? 1 : 0.0005));
  const short = { ...view, tree: { ...view.tree, lengths } };
  expect(faultsOf(short, 85)).toEqual([]);
  const numbers = labelCorners(svgFile(drawingOf(view, 85), '')).filter(({ text }) => /^\d+$/.test(text));
  expect(new Set(numbers.map(({ text }) => Number(text)))).toEqual(new Set(view.tree.support.filter(Boolean)));
});

it('moves crowded places apart around their middle, and within the ends', () => {
  expect(spreadOut([0, 1, 49, 50, 51, 80], 10, 0, 100)).toEqual([0, 10, 40, 50, 60, 80]);
});
