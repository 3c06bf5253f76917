import { expect, test } from 'vitest';
import { coordinatesOf, distanceKm } from '../../../src/core/genotypes/coordinates.ts';
import * as columns from '../../../src/core/genotypes/sample-columns.ts';
import { vcfOf } from '../../support/genotypes.ts';
import { readAll } from '../../support/read.ts';
import { workspace } from '../../support/workspace.ts';

async function labelled(lines, values = {}) {
  const space = workspace();
  space.write('x.vcf', vcfOf([[0, 1, 2, 1]]));
  space.write('pops.csv', lines.join('\n'));
  const found = [];
  await readAll(space.path('x.vcf'), { pops: space.path('pops.csv'), ...values }, async (_, dataset) => {
    found.push(dataset);
    return dataset;
  });
  return found[0];
}

const TABLE = [
  'Sample;Population;Super Population;Colour;Sex;__proto__',
  's4;C;south;#00f;F;d',
  's1;A;north;NA;M;a',
  's2;A;north;red;F;b',
  's3;B;north;;M;c',
];

test('every column stays with its sample, also when samples are left out', async () => {
  const { samples } = await labelled(TABLE, { pop: ['B', 'C'] });
  expect(columns.columnTitles(samples)).toEqual(['Population', 'Super Population', 'Colour', 'Sex', '__proto__']);
  expect(columns.cellsOfColumn(samples, '__proto__')).toEqual(['c', 'd']);
  expect(columns.cellsOfColumn(samples, 'Colour')).toEqual([undefined, '#00f']);
});

test('a higher grouping and colours are found by title', async () => {
  const data = await labelled(TABLE);
  expect(columns.findGrouping(data)).toEqual({ column: 'Super Population', ofPopulation: ['north', 'north', 'south'] });
  expect(Object.fromEntries(columns.populationColours(data))).toEqual({ A: 'red', C: '#00f' });
  expect(columns.findGrouping(await labelled(TABLE, { pop: ['A', 'B'] }))).toBeUndefined();
});

test('a grouping must be a column that holds whole populations', async () => {
  const data = await labelled(TABLE);
  expect(columns.groupingBy(data, 'super_population').column).toBe('Super Population');
  expect(() => columns.groupingBy(data, 'sex')).toThrow(/the samples of A are in M, F/);
  expect(() => columns.groupingBy(data, 'land')).toThrow(/no column "land".*Population, Super/);
});

test.each([
  ['lat;lon', '49.5;-94.25'],
  ['Latitude (°N);Long.', '49,5;\u221294,25'],
  ['decimalLatitude;decimalLongitude', '49.5 N;94.25W'],
  ['lat;long', '4.95E+01;-9.425e+1'],
  ['LAT_DD;lng', "N49°30';94°15'0''W"],
])('coordinates may be titled %s and written %s', async (titles, cells) => {
  const { ofSample } = coordinatesOf(await labelled([`id;pop;${titles}`, `s1;A;${cells}`, 's2;A;NaN;1']));
  expect(ofSample.slice(0, 2)).toEqual([{ latitude: 49.5, longitude: -94.25 }, undefined]);
});

test.each([
  ['-94.2;49', /latitude of s1, "-94.2", is out of range.*swapped/],
  ['5;431000', /longitude of s1.*UTM/],
  ['north;5', /"north", is not in degrees/],
  ['5E;5', /not in degrees/],
])('the coordinates %s are refused, but only when they are needed', async (cells, message) => {
  const data = await labelled(['id;pop;lat;lon', `s1;A;${cells}`]);
  expect(() => coordinatesOf(data)).toThrow(message);
});

test('a population that spans the 180th meridian lies on it', async () => {
  const { ofPopulation } = coordinatesOf(await labelled(['id;pop;lat;lon', 's1;A;0;179', 's2;A;0;-179']));
  expect(distanceKm(ofPopulation[0], { latitude: 0, longitude: 180 })).toBe(0);
  expect(distanceKm(ofPopulation[0], { latitude: 90, longitude: 0 })).toBeCloseTo((Math.PI / 2) * 6371, 6);
});
