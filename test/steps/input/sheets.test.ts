import { describe, expect, test } from 'vitest';
import { populationOf } from '../../../src/core/genotypes/populations.ts';
import { sampleTable } from '../../../src/core/genotypes/sample-table.ts';
import { vcfOf } from '../../support/genotypes.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

/** Reads samples s1, s2 … with a sheet. A value that has several lines becomes a file. */
async function read(lines, values = {}, calls = [lines.slice(1).map((_, sample) => sample % 3)]) {
  const space = workspace();
  const files = Object.entries({ pops: lines.join('\n'), ...values }).map(([key, value]) => [
    key,
    String(value).includes('\n') ? space.path(space.write(`${key}.csv`, value)) : value,
  ]);
  const tables = [];
  const data = await readAll(
    space.path(space.write('x.vcf', vcfOf(calls))),
    Object.fromEntries(files),
    async (_, dataset) => {
      tables.push(sampleTable(dataset));
      return dataset;
    },
  );
  const [table] = tables;
  return { ...data, table, labels: table.labels(), said: data.summary.map(({ text }) => text).join('\n') };
}

const numbered = (title, rows) => [`sample,${title}`, ...rows.map((row, at) => `s${at + 1},${row}`)];
const YEARS = numbered('site,year,sex', ['Tay,2019,F', 'Tay,2020,M', 'Dee,2019,F', 'Dee,,F']);

describe('populations', () => {
  test('two columns make a population of each pair', async () => {
    const { labels, warnings } = await read(YEARS, { popColumn: 'site+year' });
    expect(labels).toEqual(['Tay_2019', 'Tay_2020', 'Dee_2019', undefined]);
    expect(warnings).toEqual([expect.stringContaining('no population')]);
    await expect(read(YEARS, { popColumn: 'site+yaer' })).rejects.toThrow(/no column "yaer"/);
  });

  test.each(['region+pop', 'pop+region'])('after %s, the regions are the groups', async (popColumn) => {
    const { table } = await read(numbered('pop,region', ['up,N', 'down,N', 'up,S', 'down,S']), { popColumn });
    expect(table.grouping()).toEqual({ column: 'region', ofPopulation: ['N', 'N', 'S', 'S'] });
  });

  test('a title that has a plus in it is one column', async () => {
    expect((await read(numbered('a,a+b,b', ['1,x,2', '1,y,2']), { popColumn: 'a+b' })).labels).toEqual(['x', 'y']);
  });

  test('a column of sex or ploidy is no rival to the only other', async () => {
    expect((await read(numbered('sex,lake,ploidy', ['F,Ness,2', 'M,Oich,2']))).labels).toEqual(['Ness', 'Oich']);
  });

  test('of many columns the likeliest is named first, with its number of groups', async () => {
    const rows = [1, 2, 3, 4].map((n) => `t${n},${n}/5/2020,w${n},${n}.5,b${n},c${n},x,${n > 2 ? 'major' : 'minor'}`);
    await expect(read(numbered('tube,date,well,ng,barcode,cap,kit,species', rows))).rejects.toThrow(
      /one of: species \(2 groups: minor, major\), tube \(4 groups.*2 less likely columns/,
    );
  });

  test('the column of names is found however far to the right it stands', async () => {
    const filler = Array.from({ length: 30 }, (_, at) => `c${at}`).join();
    expect((await read([`pop,${filler},tag`, `A,${filler},s1`, `B,${filler},s2`])).labels).toEqual(['A', 'B']);
  });

  test.each([
    [['A', 'B'], ['s1']],
    [['A,B'], ['s1']],
    [
      ['C', 'Lund', 'Sweden'],
      ['s2', 's3'],
    ],
  ])('a name with a comma is chosen by %j', async (pop, samples) => {
    expect((await read(numbered('pop', ['"A,B"', 'C', '"Lund, Sweden"']), { pop })).samples).toEqual(samples);
  });

  test('beside populations A and B, a backslash tells A,B from the two', async () => {
    const space = workspace();
    space.write('x.vcf', vcfOf([[0, 1, 2]]));
    space.write('pops.tsv', 's1\tA\ns2\tB\ns3\tA,B\n');
    const run = (pop) => runIn(space, 'convert', 'x.vcf', { pops: 'pops.tsv', pop });
    expect((await run('A,B')).facts.samples).toBe(2);
    expect(await run('A\\,B')).toMatchObject({ facts: { samples: 1 }, command: expect.stringContaining("'A\\,B'") });
  });

  test('families without parents are offered as populations, and trios are not', async () => {
    const said = async (parents) => {
      const space = workspace();
      const rows = ['Angus', 'Jersey'].flatMap((family) =>
        [1, 2, 3].map((n) => `${family} ${family}${n} ${n === 3 ? parents : '0 0'} 0 -9 A G\n`),
      );
      space.write('x.map', '1 rs1 0 100\n');
      const { summary, populations } = await readAll(space.path(space.write('x.ped', rows.join(''))));
      expect(populationOf(populations, 0)).toBe('ALL');
      return JSON.stringify(summary);
    };
    expect(await said('0 0')).toMatch(/2 groups: Angus, Jersey.*--pops fid/);
    expect(await said('a b')).not.toContain('--pops fid');
  });
});

describe('--where', () => {
  const chosen = async (where) => (await read(YEARS, { popColumn: 'site', where })).samples;

  test('a sex or a number is found however it is spelled, and another letter case is named', async () => {
    const sheet = numbered('pop,sex,year,host', [
      'A,F,2019,oak',
      'A,female,2019.0,Oak',
      'A,f,2020,oak',
      'A,M,2019,ash',
    ]);
    expect((await read(sheet, { where: 'sex=F' })).samples).toEqual(['s1', 's2', 's3']);
    expect((await read(sheet, { where: 'year=2019' })).samples).toEqual(['s1', 's2', 's4']);
    const { samples, warnings } = await read(sheet, { where: 'host=oak' });
    expect([samples, warnings]).toEqual([['s1', 's3'], [expect.stringContaining('whose host is Oak')]]);
  });

  test.each([
    ['sex=F', ['s1', 's3', 's4']],
    ['Year = 2019,2020', ['s1', 's2', 's3']],
    ['sex=f,site=Dee,year=2019,NA', ['s3', 's4']],
    ['pop=Tay', ['s1', 's2']],
  ])('%s chooses %j', async (where, samples) => {
    expect(await chosen(where)).toEqual(samples);
  });

  test.each([
    ['year=2091', /no sample has "2091" in the column year, which has 2019, 2020, NA/],
    ['yr=2019', /no column "yr"/],
    ['2019', /not a condition/],
    ['sex!=F', /only = is understood/],
    ['year >= 2019', /only = is understood/],
    ['sex=M,site=Dee', /leaves no sample/],
  ])('%s is refused', async (where, message) => {
    await expect(chosen(where)).rejects.toThrow(message);
  });
});

describe('--sites', () => {
  const POPS = numbered('pop', ['North', 'South', 'North']);
  const latitudes = ({ table }) => table.places().ofSample.map((place) => place?.latitude);

  test('a row for each population joins its samples, whatever its title and place', async () => {
    const data = await read(POPS, {
      sites: 'Field sites\nlat;lon;Locality\n-18,125;28,75;South\n61,25;10,5;North\n1;2;West\n',
    });
    expect([latitudes(data), data.warnings]).toEqual([[61.25, -18.125, 61.25], []]);
    expect(data.said).toMatch(/1 row of .* matched no population: West/);
  });

  test("a sample's own place comes first, and a population without a row is named", async () => {
    const pops = numbered('pop,latitude,longitude', ['North,61.5,10', 'South,,', 'North,,']);
    const data = await read(pops, { sites: 'pop,lat,lon\nNorth,61.25,10.5\n' });
    expect([latitudes(data), data.warnings]).toEqual([
      [61.5, undefined, 61.25],
      [expect.stringContaining('no row for South')],
    ]);
  });

  test('a row for each site serves all its years, and --where can use it', async () => {
    const sites = 'site,lat,lon,coast\nTay,56,-3,yes\nDee,57,-2,no\n';
    expect(latitudes(await read(YEARS, { popColumn: 'site+year', sites, where: 'coast=yes' }))).toEqual([56, 56]);
  });

  test.each([
    ['North,61,10\nSouth,-18,28\n', /first row must have the titles/],
    ['pop,lat\nNorth,61\nNorth,62\n', /line 3.*two rows that differ/],
    ['site,lat\nN,61\nS,62\n', /no row names a population. It has N, S; the samples have North, South/],
  ])('%j is refused', async (sites, message) => {
    await expect(read(POPS, { sites })).rejects.toThrow(message);
  });
});

describe('coordinates', () => {
  const places = (rows) => read(numbered('pop,lat,lon', rows));
  const FAR_APART = ['N,61.25,10.5', 'S,-18.125,28.75', 'E,35.5,139.25', 'W,40.75,-94.25'].flatMap((row) => [
    row,
    row,
    row,
  ]);

  test.each([
    ['lat,NS,lon,EW', '18.125,S,94.25,W'],
    ['lat,hemisphere,lon,hemisphere', '18.125,south,-94.25,west'],
    ['Latitude (°S),lon_W', '18.125,94.25'],
  ])('hemispheres are read from %s', async (titles, cells) => {
    const { table } = await read(numbered(`pop,${titles}`, [`A,${cells}`]));
    expect(table.places().ofSample).toEqual([{ latitude: -18.125, longitude: -94.25 }]);
  });

  test('a region called S is no hemisphere, and neither is a plural', async () => {
    const { table } = await read(numbered('pop,lat,region,lons', ['A,5,S,6']));
    expect(table.places().ofSample).toEqual([{ latitude: 5, longitude: 6 }]);
  });

  test.each([
    ['W,40.75,94.25', /^s10 \(lat 40.75, lon 94.25\) lies 11,000 km from the rest of W: the sign of lon seems wrong/],
    ['W,-40.75,-94.25', /^s10 .* the sign of lat seems wrong/],
    ['W,0,0', /^s10 .* lat and lon are 0/],
    ['W,-94.25,40.75', /latitude of s10, "-94.25", is out of range.*swapped/],
    ['W,40.75,', /only one of lat and lon, and so no place: s10/],
  ])('the slip %s is named', async (row, message) => {
    expect((await places(FAR_APART.with(9, row))).warnings).toEqual([expect.stringMatching(message)]);
  });

  test.each([
    ['info', 'warning'],
    ['pca', 'note'],
    ['convert', 'note'],
  ])('in %s a slip is a %s', async (tool, level) => {
    const space = workspace();
    space.write('x.vcf', vcfOf([2, 3, 5].map((step) => FAR_APART.map((_, sample) => (sample % step) % 3))));
    const pops = space.path(space.write('x.csv', numbered('pop,lat,lon', FAR_APART.with(9, 'W,0,0')).join('\n')));
    const { checks } = await runIn(space, tool, 'x.vcf', { pops, ...(tool === 'convert' && { to: 'bed' }) });
    expect(checks.filter(({ code }) => code === 'coordinates')).toMatchObject([{ level }]);
  });

  test('a remote sample that no slip explains is a note, unless its population is widespread', async () => {
    const { said, warnings } = await places(FAR_APART.with(0, 'N,16.25,10.5'));
    expect([said, warnings]).toEqual([expect.stringContaining('s1 (lat 16.25, lon 10.5) lies 5,000 km'), []]);
    expect((await places(['A,50,-70', 'A,51,-72', 'A,52,-71', 'A,50,-73', 'A,49,-90'])).said).not.toContain(' km');
  });

  test('swapped cells, and a whole site with the wrong sign, are named', async () => {
    expect((await places(FAR_APART.with(0, 'N,10.5,61.25'))).warnings).toEqual([
      expect.stringMatching(/^s1 .*seem swapped/),
    ]);
    const { warnings } = await places(['A,-33,18', 'B,-34,20', 'C,-32,22', 'D,-31,19', 'E,33,20', 'E,33,20']);
    expect(warnings).toEqual([
      expect.stringMatching(/^s5 .* the other places: the sign of lat seems wrong. Likewise s6\./),
    ]);
  });

  test.each([
    ['sites on all continents', FAR_APART],
    ['a transect that starts at 0, 0', ['A,0,0', 'B,0,1', 'C,0,2', 'D,0,3', 'E,0,4']],
    ['a far outgroup', ['A,50,10', 'B,51,11', 'C,52,9', 'D,49,12', 'Out,-25,135']],
    ['a population across the 180th meridian', ['A,-17,179.8', 'A,-17,179.8', 'A,-17,-179.8']],
  ])('%s draw no warning', async (_, rows) => {
    expect((await places(rows)).warnings).toEqual([]);
  });
});

describe('other columns', () => {
  test('a sample of ploidy 1 counts one allele, also after others are left out', async () => {
    const space = workspace();
    space.write(
      'x.vcf',
      vcfOf([
        [0, 2, 1, 0],
        [0, 1, 1, 2],
      ]),
    );
    space.write('pops.csv', numbered('pop,ploidy', ['B,2', 'A,1', 'A,2', 'A,haploid']).join('\n'));
    const { warnings } = await runIn(space, 'convert', 'x.vcf', { pops: 'pops.csv', pop: ['A'], to: 'vcf' });
    const calls = space
      .read('out.vcf')
      .trim()
      .split('\n')
      .slice(-2)
      .map((row) => row.split('\t').slice(9));
    expect(calls).toEqual([
      ['1', '0/1', '0'],
      ['./.', '0/1', '1'],
    ]);
    expect(warnings).toEqual([expect.stringContaining('whose ploidy is 1, 1 heterozygous call (25% of their calls)')]);
  });

  test('shared writes haploids as such too', async () => {
    const space = workspace();
    for (const name of ['a.vcf', 'b.vcf']) space.write(name, vcfOf([[2, 2]]));
    space.write('pops.csv', numbered('pop,ploidy', ['A,2', 'A,1']).join('\n'));
    await runIn(space, 'shared', ['a.vcf', 'b.vcf'], { pops: 'pops.csv' });
    expect(space.read('out_b.vcf')).toMatch(/\t1\/1\t1\n$/);
  });

  test('what was not understood or not used is named', async () => {
    const lines = [...numbered('pop,sex,ploidy,collector', ['A,J,2,Li', 'A,F,4,Li']), 's1,A,J,2,Wu'];
    const { said, warnings } = await read(lines, {}, [[0, 1]]);
    expect(said).toMatch(/collector: used only where a flag names them/);
    expect(said).toMatch(/sex was not understood for 1 sample: s1 \(J\)/);
    expect(warnings).toEqual([
      expect.stringMatching(/rows .* differ: s1 \(collector\)/),
      expect.stringMatching(/ploidy .* s2 \(4\)/),
    ]);
  });
});

test('the samples that are left out are known by name, with the reason that the list gives', async () => {
  const space = workspace();
  const values = {
    pops: space.path(space.write('pops.csv', numbered('pop', ['A', 'A', 'B']).join('\n'))),
    remove: space.path(space.write('remove.tsv', 'sample\treason\ns2\tcopy of s1\n')),
    where: 'pop=A',
  };
  const found = [];
  await readAll(space.path(space.write('x.vcf', vcfOf([[0, 1, 2]]))), values, async (_, dataset) => {
    found.push(...dataset.unchosen.flatMap(({ leftOut }) => leftOut));
    return dataset;
  });
  expect(found).toEqual([
    { sample: 's2', pop: 'A', reason: 'copy of s1' },
    { sample: 's3', pop: 'B' },
  ]);
});
