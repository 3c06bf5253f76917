import { expect, test } from 'vitest';
import { enterWorkspace, openWorkbench } from '../workbench.tsx';

const POPS =
  'id\tpopulation\tregion\tlat\tlon\nann\tNorth\tup\t1\t5\nbob\tNorth\tup\t2\t5\ncy\tEast\tup\t3\t5\ndi\tSouth\tdown\t4\t5\n';
const EDITS = 'peas-results/herd-samples';

/** Of four calls, ann has one heterozygous, bob two, cy none with one missing, and di lacks three. */
async function openSamples() {
  const space = enterWorkspace();
  const calls = ['0/1 0/1 0/0 0/1', '0/0 0/1 1/1 ./.', '1/1 0/0 0/0 ./.', '0/0 1/1 ./. ./.'];
  const rows = calls.map((row, at) => `1 ${at + 1} . A G . . . GT ${row}\n`).join('');
  space.write(
    'h/herd.vcf',
    `##fileformat=VCFv4.2\n#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT ann bob cy di\n${rows}`.replaceAll(' ', '\t'),
  );
  space.write('h/pops.tsv', POPS);
  const screen = await openWorkbench({ files: ['h/herd.vcf'] });
  await screen.press('s');
  await screen.see('← → sort');
  return { space, screen };
}

const names = (screen) => screen.lines().flatMap((line) => line.match(/^ [› ][* ] (ann|bob|cy|di) /)?.[1] ?? []);

test('each sample has its share of missing and heterozygous calls, and the flagged come first', async () => {
  const { screen } = await openSamples();
  expect(screen.text()).toMatch(
    /di +South +75.0% 1.000.* missing.*ann +North +0.0% 0.250.*bob +North +0.0% 0.500.*cy +East +25.0% 0.000/s,
  );
  expect(screen.text()).toContain('di lacks 75% of its calls; the median is 12.5%.');
  expect(screen.text()).toMatch(/≤10% █+ 2.*≤30% █+ 1.*›≤80% █+ 1/s);
});

test('the table is sorted and searched', async () => {
  const { screen } = await openSamples();
  await screen.press('left', 'left');
  expect(names(screen)).toEqual(['di', 'bob', 'ann', 'cy']);
  await screen.press('s', '/', 'north', 'enter');
  expect(names(screen)).toEqual(['ann', 'bob']);
  await screen.press('a', 'x');
  expect(screen.text()).toContain('2 of 4 samples');
});

test.each([
  [[], '>0.5', ['di']],
  [[], '>=25%', ['di', 'cy']],
  [['left', 'left'], '>0.3 north', ['bob']],
])('after %j, the search %s compares numbers', async (keys, search, found) => {
  const { screen } = await openSamples();
  await screen.press(...keys, '/', search, 'enter');
  expect(names(screen)).toEqual(found);
});

test('escape undoes a key that strayed into the population file, and the edits stay', async () => {
  const { screen } = await openSamples();
  await screen.press('p', 'North', 'enter', 'escape');
  await screen.open('stats');
  for (let row = 0; row < 12 && !/› Population file/.test(screen.text()); row++) await screen.press('down');
  await screen.press('H');
  expect(screen.text()).toContain('esc undo');
  await screen.press('escape');
  expect(screen.flat()).toContain(`--pops ${EDITS}/pops.tsv`);
  await screen.press('H', 'down', 'escape');
  await screen.open('pca');
  expect(screen.flat()).toContain(`--pops ${EDITS}/pops.tsv`);
});

test('edits go into new files that the next form names, and the other columns go with them', async () => {
  const { space, screen } = await openSamples();
  await screen.press('x', 'down', 'p', 'South', 'enter', 'escape');
  await screen.open('stats');
  expect(screen.flat()).toContain(`--pops ${EDITS}/pops.tsv --pop-column pop --remove ${EDITS}/remove.txt`);
  expect(space.read(`${EDITS}/remove.txt`)).toBe('di\n');
  expect(space.table(`${EDITS}/pops.tsv`)[0]).toEqual({
    sample: 'ann',
    pop: 'South',
    region: 'down',
    lat: '1',
    lon: '5',
    pop_before: 'North',
  });
  expect(space.read('h/pops.tsv')).toBe(POPS);

  const first = space.read(`${EDITS}/pops.tsv`);
  await screen.press('escape', 's');
  await screen.see(/di +South .*left out/);
  await screen.press('/di', 'enter', 'x', 'p', 'West', 'enter', 'H');
  await screen.open('stats');
  expect(screen.flat()).toContain(`--pops ${EDITS}/pops-2.tsv --pop-column pop --out`);
  expect(space.read(`${EDITS}/pops.tsv`)).toBe(first);
});

test('populations are merged, renamed and left out, and each edit can be undone', async () => {
  const { space, screen } = await openSamples();
  await screen.press('tab', 'p', 'North', 'enter');
  expect(screen.text()).toMatch(/› +North +3 .*South +1 /s);
  await screen.press('p', 'Nor', 'enter', 'x');
  expect(screen.text()).toMatch(/Nor +0 of 3 .*left out/);
  await screen.press('down', 'x');
  expect(screen.text()).toContain('That would leave no sample.');
  await screen.press('u', 'u', 'u');
  expect(screen.text()).toMatch(/East +1 .*North +2 .*Undone: Moved East to North/s);
  await screen.press('escape');
  expect(space.exists('peas-results')).toBe(false);
});

test('another column needs no new file', async () => {
  const { space, screen } = await openSamples();
  await screen.press('c');
  await screen.see(/region +2 values: up, down/);
  await screen.press('down', 'enter', 'enter');
  await screen.open('stats');
  expect(screen.flat()).toContain('--pops h/pops.tsv --pop-column region --out');
  expect(space.exists('peas-results')).toBe(false);
});

test('a name that a population file could not hold is refused', async () => {
  const { screen } = await openSamples();
  await screen.press('p', 'NA', 'enter');
  expect(screen.text()).toContain('reads this as no population');
});

test('edits that cannot be saved stay on the screen', async () => {
  const { space, screen } = await openSamples();
  space.write('peas-results', 'a file in the way');
  await screen.press('x', 'escape');
  expect(screen.text()).toMatch(/di .*left out.*Not saved/s);
});
