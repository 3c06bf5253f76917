import { mean, range } from 'd3-array';
import { expect, test } from 'vitest';
import { distanceKm } from '../../../src/core/genotypes/coordinates.ts';
import { pushedApart } from '../../../src/figures/map-layout.ts';
import { drawingOf } from '../../../src/figures/svg/figure.ts';
import { lineWidth, paint } from '../../../src/figures/text/line.ts';
import { viewLines } from '../../../src/figures/text/view.ts';
import { checksOf } from '../../support/drifted.ts';
import { placed } from '../../support/placed.ts';
import { column } from '../../support/samples.ts';

const IBERIA = ['38.7 -9.1', '40.4 -3.7', '41.4 2.2'];
const fills = (svg) => new Set(svg.match(/(?<=fill=")#\w{6}/g));

test('a pie is the mean ancestry of its samples, in the colours of the bars', async () => {
  const { space, run } = placed([...IBERIA, IBERIA[2], 'NA NA']);
  await run('ancestry', { k: '1-3', cv: 0, starts: 1, seed: 1 });
  const ancestry = space.path('out.ancestry.run.json');
  const report = await run('map', { ancestry, k: 2 });
  expect([report.facts.samples, checksOf(report)[0]]).toEqual([12, 'warning no-coordinates']);
  const places = space.table('out.map.tsv');
  expect(places.map(({ place, lat, samples }) => `${place} ${lat} ${samples}`)).toEqual([
    'P1 38.7 3',
    'P2 40.4 3',
    'P3+P4 41.4 6',
  ]);
  const shares = space.table('out.ancestry.tsv').filter(({ k, cluster }) => k === '2' && cluster === '1');
  for (const { place, cluster1 } of places)
    expect(Number(cluster1)).toBeCloseTo(
      mean(shares, ({ pop, share }) => (place.includes(pop) ? share : null)),
      3,
    );
  expect([...fills(space.read('out.map.svg'))]).toEqual(
    expect.arrayContaining([...fills(space.read('out.ancestry-k2.svg'))]),
  );
  await expect(run('map', { ancestry, k: 7 })).rejects.toThrow('no K = 7, only 1, 2 and 3');
  await expect(run('map', { ancestry: space.path('out.ancestry.tsv') })).rejects.toThrow('not the record of a run');
});

test('pure samples of two clusters at one place are told from hybrids', async () => {
  const { space, run } = placed([IBERIA[0], IBERIA[0]]);
  await run('ancestry', { k: '2', cv: 0, starts: 3, seed: 1 });
  expect(checksOf(await run('map', { ancestry: space.path('out.ancestry.run.json') }))).toContain('note side-by-side');
});

test('colour comes from a column, the heterozygosity or a component', async () => {
  const { space, run, data } = placed(
    ['120 oak 1', '-9999 pine 2', '7,5 oak 1O'].map((cells, at) => `${IBERIA[at]} ${cells}`),
    'lat\tlon\televation\twood\train',
  );
  expect(checksOf(await run('map', { colorBy: 'elevation' }))).toEqual(['note no-value']);
  expect(column(space.table('out.map.tsv'), 'elevation')).toEqual(['120', 'NA', '7.5']);
  expect(column((await run('map', { colorBy: 'wood' })).views[0].places, 'group')).toEqual(['oak', 'pine', 'oak']);
  await run('map', { colorBy: 'heterozygosity' });
  const heterozygous = data.calls.flatMap((row) => row.slice(0, 3)).filter((call) => call === 1).length;
  expect(Number(space.table('out.map.tsv')[0].heterozygosity)).toBeCloseTo(heterozygous / 600, 5);
  await run('pca');
  await run('map', { colorBy: 'PC2' });
  const scores = column(space.table('out.pca.tsv').slice(0, 3), 'pc2');
  expect(Number(space.table('out.map.tsv')[0].pc2)).toBeCloseTo(mean(scores), 3);
  await expect(run('map', { colorBy: 'soil' })).rejects.toThrow(/no column "soil".*elevation.*heterozygosity/);
});

test('rounded places stay near, and no output has the exact ones', async () => {
  const { space, run } = placed(['-16.81234 179.98765', '-16.82468 179.97531', '-18.13579 178.43219']);
  await run('map', { roundKm: 50 });
  const [first, ...others] = space.table('out.map.tsv');
  expect([first.samples, others.length]).toEqual(['6', 1]);
  const km = distanceKm({ latitude: +first.lat, longitude: +first.lon }, { latitude: -16.81234, longitude: 179.98765 });
  expect(km).toBeLessThan(50 / Math.SQRT2);
  for (const name of space.list().filter((each) => each.startsWith('out')))
    expect(space.read(name)).not.toMatch(/16\.812|179\.98|178\.432/);
});

test("a user's island is the same whichever way its ring runs, and a bad file is refused", async () => {
  const { space, run } = placed(['0.01 -30.01', '0.04 -30.04']);
  const ring = [0, 0.05, 0.05, 0].map((east, at) => [-30 - east, at < 2 ? 0 : 0.05]);
  const mapOn = async (shape) => {
    await run('map', { land: space.path(space.write('land.geojson', JSON.stringify(shape))) });
    return space.read('out.map.svg');
  };
  const polygon = (corners) => ({ type: 'Polygon', coordinates: [[...corners, corners[0]]] });
  const svg = await mapOn(polygon(ring));
  expect(svg).toContain('#f7f5ef');
  expect(await mapOn({ type: 'Feature', geometry: polygon([ring[0], ...ring.slice(1).reverse()]) })).toBe(svg);
  await expect(mapOn(polygon(ring.map(([x, y]) => [y, x])))).rejects.toThrow('the longitude first');
  await expect(mapOn(polygon(ring.map(([x, y]) => [x * 1e5, y])))).rejects.toThrow('in degrees');
  await expect(mapOn({ type: 'FeatureCollection' })).rejects.toThrow('not GeoJSON');
});

test.for([20, 450])('%i pies at one place do not cover each other, nor leave the map', (count) => {
  const discs = pushedApart(
    range(count).map((at) => ({ x: 5, y: 100, radius: 2 + (at % 3) })),
    [400, 300],
  );
  const covers = (one, other) => Math.hypot(one.x - other.x, one.y - other.y) < one.radius + other.radius;
  expect(
    discs.filter((one, at) => one.x < one.radius || discs.slice(0, at).some((other) => covers(one, other))),
  ).toEqual([]);
});

test.for([
  ['one place', ['43.4 -8.4']],
  ['the poles', ['90 0', '-90 0']],
  ['the Arctic', ['80 0', '80 120', '80 -120']],
  ['a hemisphere', ['0 -69', '0 69', '69 0', '-69 0']],
])('a map of %s fits a panel and a terminal', async ([, places]) => {
  const [view] = (await placed(places).run('map')).views;
  expect(JSON.stringify(view).length).toBeLessThan(1500);
  const { width, height, body } = drawingOf(view, 80);
  expect([width, height < 1.3 * width, /NaN|undefined/.test(body.join())]).toEqual([360, true, false]);
  const lines = viewLines(view, { width: 78, height: 16 });
  expect([lines.length <= 16, Math.max(...lines.map(lineWidth)) <= 78]).toEqual([true, true]);
  const picture = lines.slice(0, -2).map((line) => paint(line, { ascii: true, colour: false }));
  expect(picture.join('').replace(/[ .:]/g, '').length).toBe(places.length);
});
