import { expect, test } from 'vitest';
import { distanceKm } from '../../../src/core/genotypes/coordinates.ts';
import { sampleTable } from '../../../src/core/genotypes/sample-table.ts';
import { vcfOf } from '../../support/genotypes.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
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
  return sampleTable(found[0]);
}

const TABLE = [
  'Sample;Population;Super Population;Colour;Sex;__proto__',
  's4;C;south;#00f;F;d',
  's1;A;north;NA;M;a',
  's2;A;north;red;F;b',
  's3;B;north;;M;c',
];

test('every column stays with its sample, also when samples are left out', async () => {
  const table = await labelled(TABLE, { pop: ['B', 'C'] });
  expect(table.columns.map(({ title }) => title)).toEqual([
    'Population',
    'Super Population',
    'Colour',
    'Sex',
    '__proto__',
  ]);
  expect(table.columnNamed('__proto__').cells).toEqual(['c', 'd']);
  expect(table.columnFor('colour').cells).toEqual([undefined, '#00f']);
});

test('a higher grouping and colours are found by title', async () => {
  const data = await labelled(TABLE);
  expect(data.grouping()).toEqual({ column: 'Super Population', ofPopulation: ['north', 'north', 'south'] });
  expect(data.colours()).toEqual(['red', undefined, '#00f']);
  expect((await labelled(TABLE, { pop: ['A', 'B'] })).grouping()).toBeUndefined();
});

test('a grouping must be a column that holds whole populations', async () => {
  const data = await labelled(TABLE);
  expect(data.groupingBy('super_population').column).toBe('Super Population');
  expect(() => data.groupingBy('sex')).toThrow(/the samples of A are in M, F/);
  expect(() => data.groupingBy('land')).toThrow(/no column "land".*Population, Super/);
});

test.each([
  ['lat;lon', '49.5;-94.25'],
  ['Latitude (°N);Long.', '49,5;\u221294,25'],
  ['decimalLatitude;decimalLongitude', '49.5 N;94.25W'],
  ['lat;long', '4.95E+01;-9.425e+1'],
  ['LAT_DD;lng', "N49°30';94°15'0''W"],
])('coordinates may be titled %s and written %s', async (titles, cells) => {
  const { ofSample } = (await labelled([`id;pop;${titles}`, `s1;A;${cells}`, 's2;A;NaN;1'])).places();
  expect(ofSample.slice(0, 2)).toEqual([{ latitude: 49.5, longitude: -94.25 }, undefined]);
});

test.each([
  ['-94.2;49', /latitude of s1, "-94.2", is out of range.*swapped/],
  ['5;431000', /longitude of s1.*UTM/],
  ['north;5', /"north", is not in degrees/],
  ['5E;5', /not in degrees/],
])('the coordinates %s are refused, but only when they are needed', async (cells, message) => {
  const data = await labelled(['id;pop;lat;lon', `s1;A;${cells}`]);
  expect(() => data.places()).toThrow(message);
});

test('a population that spans the 180th meridian lies on it', async () => {
  const { ofPopulation } = (await labelled(['id;pop;lat;lon', 's1;A;0;179', 's2;A;0;-179'])).places();
  expect(distanceKm(ofPopulation[0], { latitude: 0, longitude: 180 })).toBe(0);
  expect(distanceKm(ofPopulation[0], { latitude: 90, longitude: 0 })).toBeCloseTo((Math.PI / 2) * 6371, 6);
});

const withColumn = (title, cells) =>
  sampleTable({ samples: cells.map((cell, at) => ({ name: `s${at + 1}`, columns: { [title]: cell } })) });

test('sex is read in words, letters and the codes of PLINK, but not from 0 and 1', () => {
  expect(withColumn('Sex', ['M', 'female', '1', '2', 'U']).sex()).toEqual([
    'male',
    'female',
    'male',
    'female',
    undefined,
  ]);
  expect(withColumn('sex', ['0', '1']).sex()).toEqual([undefined, undefined]);
});

test.each([
  ['bed', 'out.fam'],
  ['ped', 'out.ped'],
])('a %s file has the sex that the sheet gives', async (to, file) => {
  const space = workspace();
  space.write('x.vcf', vcfOf([[0, 1, 2, 1]]));
  space.write('pops.csv', 'id,pop,sex\ns1,A,F\ns2,A,male\ns3,B,NA\ns4,B,M\n');
  await runIn(space, 'convert', [space.path('x.vcf')], { to, pops: space.path('pops.csv') });
  const rows = space.read(file).trim().split('\n');
  expect(rows.map((row) => row.split(/\s/)[4])).toEqual(['2', '1', '0', '1']);
});

test.each([
  [['', 's1', '', 's2'], [[0, 1, 3]]],
  [['s2', 's1', 'no', 'no'], [[0, 1]]],
  [['fox7', 'fox8', 'fox7', 'fox9'], [[0, 2]]],
  [['1', '2', '1', '1'], []],
  [['yes', 'no', 'yes', 'no'], []],
])('a column of replicates %j gives the sets %j', (cells, sets) => {
  expect(withColumn('replicate', cells).replicates()).toEqual(sets);
});

test('ploidy and numbers are read as people write them', () => {
  expect(withColumn('Ploidy', ['1', '2n', 'Haploid', '4x', 'NA']).ploidy()).toEqual([1, 2, 1, 4, undefined]);
  expect(withColumn('depth', ['1,5', '\u22122', '']).numbers('Depth').values).toEqual([1.5, -2, undefined]);
  expect(() => withColumn('depth', ['1', '5 m']).numbers('depth', '--env')).toThrow(
    /depth of s2, "5 m", is not a number/,
  );
});
