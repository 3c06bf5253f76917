import { expect, test } from 'vitest';
import { clip, clipApart, textWidth } from '../../src/figures/text/width.ts';

test('names that would be cut alike are shown from the word in which they part', () => {
  const names = ['T. c. major', 'T. c. mexicana', 'T. ornata', 'T. c. major'];
  expect(clipApart(names, 8, clip)).toEqual(['…major', '…mexica…', 'T. orna…', '…major']);
});

test.each([5, 8, 12])('names stay apart, and fit, in %i columns', (width) => {
  const names = [
    'T. c. mexicana',
    'T. c. yucatana',
    'Lake_North_2019_adults',
    'Lake_North_2020_adults',
    'Lake_South_2019_adults',
  ];
  const shorts = clipApart(names, width);
  expect([new Set(shorts).size, shorts.filter((short) => textWidth(short) > width)]).toEqual([5, []]);
});
