import { expect, it } from 'vitest';
import { drawingOf, svgFile } from '../../src/figures/svg/figure.ts';
import { spreadOut } from '../../src/figures/svg/lettering.ts';
import { everyFigure, longNames, treeView } from './examples.ts';
import { faultsIn, labelCorners } from './label-faults.ts';

function faultsOf(figure, widthMm) {
  const markup = svgFile(
    drawingOf(figure, widthMm),
    `${figure.title} of a study with quite a long title above its figure`,
  );
  expect(markup).toContain(`width="${widthMm}mm"`);
  return faultsIn(markup).map((fault) => `${figure.id}: ${fault}`);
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
