import { cross, max, range } from 'd3-array';
import { expect, test } from 'vitest';
import { RouteGrid } from '../../../src/core/geography/routes.ts';
import { checksOf } from '../../support/drifted.ts';
import { placed } from '../../support/placed.ts';

/** 40 × 40 cells of 1 km, with 160 × 160 points. */
function gridOf(isOpen, wraps = false) {
  const open = Uint8Array.from({ length: 160 * 160 }, (_, at) => isOpen(at % 160, Math.floor(at / 160)));
  const grid = new RouteGrid(open, [40, 40], wraps, (_, across, down) => Math.hypot(across, down));
  const cellOf = (cell) => grid.cellAt(...cell);
  return (from, ...to) => grid.distancesFrom(cellOf(from), to.map(cellOf));
}

test('in the open, a path is at most 2.75% longer than the straight line', () => {
  const cells = cross(range(40), range(40)).filter(([x, y]) => x !== 20 || y !== 20);
  const ratios = gridOf(() => true)([20, 20], ...cells).map(
    (km, at) => km / Math.hypot(...cells[at].map((x) => x - 20)),
  );
  // Half-way between the steps (1, 0) and (2, 1), the ratio is 1 / cos(atan(1/2) / 2) = 1.02749.
  expect(max(ratios)).toBeCloseTo(1.02749, 3);
  expect(Math.min(...ratios)).toBeCloseTo(1, 9);
});

test('a wall thinner than a cell stays shut, a gap as thin stays open, and the world is round', () => {
  expect(gridOf((x) => x !== 81)([0, 5], [39, 5])).toEqual([Infinity]);
  expect(gridOf((x, y) => x < 60 || x > 99 || y === 21)([0, 5], [39, 5])).toEqual([39]);
  expect(gridOf((x) => x !== 81, true)([1, 5], [38, 5])).toEqual([3]);
});

const kmOf = (space) =>
  Object.fromEntries(space.table('out.mantel.tsv').map((row) => [row.name1 + row.name2, +row.km]));

test('by water leads round an island, and by land across it', async () => {
  // An island of 0.2° by 1° on the equator, with a place at the middle of each long side and one beyond each end.
  const { space, run } = placed(['0 -30.1', '0 -29.9', '0.5 -30', '-0.7 -30']);
  const ring = [-30.1, -29.9, -29.9, -30.1].map((east, at) => [east, at < 2 ? -0.5 : 0.5]);
  const land = space.path(space.write('land.geojson', JSON.stringify({ type: 'Polygon', coordinates: [ring] })));
  const water = await run('mantel', { by: 'water', land, permutations: 0 });
  expect(Math.abs(kmOf(space).P1P2 / (1.2 * 111.195) - 1)).toBeLessThan(0.02);
  expect([checksOf(water), water.views[1].paths.length]).toEqual([['note few-populations'], 6]);
  const overLand = await run('mantel', { by: 'land', land, permutations: 0 });
  expect(Math.abs(kmOf(space).P1P2 / (0.2 * 111.195) - 1)).toBeLessThan(0.03);
  expect(overLand.warnings.join()).toMatch(/moved far to reach land: P4 \(22 km\)/);
});

test('the Strait of Gibraltar is open, and a lake is cut off', async () => {
  const { space, run } = placed(['43.6 -3.8', '41.3 2.3', '36.5 -6.4', '36.6 -4.4', '46.45 6.55']);
  const report = await run('mantel', { by: 'water', permutations: 0 });
  const { P1P2, P3P4, P1P5 } = kmOf(space);
  // Santander to Barcelona by the capes of Ortegal, Finisterre, Roca, São Vicente, Tarifa, Gata, Palos and La Nao:
  // 330 + 155 + 458 + 203 + 324 + 316 + 167 + 146 + 336 km.
  expect(Math.abs(P1P2 / 2435 - 1)).toBeLessThan(0.03);
  // From Cádiz to Málaga by Tarifa is 90 + 126 km.
  expect(Math.abs(P3P4 / 216 - 1)).toBeLessThan(0.1);
  expect([P1P5, report.facts.pairs, checksOf(report)]).toEqual([Number.NaN, 6, ['warning no-path']]);
});
