import { expect, test } from 'vitest';
import { frameAround, projectionOf, sceneryOf } from '../../../src/core/geography/atlas.ts';
import { cellsUnder, rasterised } from '../../../src/core/geography/plane.ts';

function isLand(position, km) {
  const frame = frameAround([position], km);
  const { land, lakes } = sceneryOf(frame, {});
  return rasterised([...land, ...lakes], frame.box, 1, 1)[0] === 1;
}

test('a lizard lies where the formula of the projection puts it', () => {
  const [x, y] = projectionOf({ centre: [-54.3603, -10.3924], isWorld: false })([-51.8448, -3.3228]);
  expect(x).toBeCloseTo(279.75, 1);
  expect(-y).toBeCloseTo(784.69, 1);
});

test.for([
  ['the middle of the Pacific', [-150, -5], false],
  ['the Maldivian sea', [74.5, 4], false],
  ['Lake Superior', [-87.3, 47.6], false],
  ['the Caspian Sea', [51, 42], false],
  ['the North Pole', [0, 90], false],
  ['the Sahara', [10, 24], true],
  ['Siberia', [100, 62], true],
  ['Chukotka, beyond 180°', [-177.5, 67], true],
  ['the South Pole', [0, -89.5], true],
])('%s is land or water at both scales', ([, position, expected]) => {
  expect([isLand(position, 400), isLand(position, 2000)]).toEqual([expected, expected]);
});

test('places on both sides of 180° share a small frame, and far ones a world', () => {
  const { centre, box, isWorld } = frameAround(
    [
      [179, 0],
      [-179, 0],
    ],
    50,
  );
  expect([Math.abs(centre[0]), isWorld]).toEqual([180, false]);
  // Two degrees of the equator, and 15% at each side.
  expect(box[2] - box[0]).toBeCloseTo(222.39 * 1.3, 1);
  const apart = (degrees) =>
    frameAround(
      [0, degrees].map((longitude) => [longitude, 0]),
      50,
    ).isWorld;
  expect([apart(139), apart(141), apart(180)]).toEqual([false, true, true]);
});

test('a grid takes the cells whose middles are inside a ring, and those under a line', () => {
  const square = (from, to) => [from, to, to, from].map((x, at) => [x, at < 2 ? from : to]);
  const box = [0, 0, 4, 4];
  expect(rasterised([square(-1, 3.4), square(1, 2)], box, 4, 4).join('')).toBe('1110101011100000');
  expect(new Set(cellsUnder([[0.5, 2.5].map((x) => [x, x / 2 + 0.25])], box, 4, 4))).toEqual(new Set([0, 1, 5, 6]));
});
