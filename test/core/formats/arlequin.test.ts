import { expect, test } from 'vitest';
import { readText, refusal, rowsOf } from '../../support/inputs.ts';
import { NAMES, populationsOf, said, withCalls } from '../../support/three-samples.ts';

const project = (settings, north, south) => `[Profile]
  Title="Lake #2" # a comment
  NbSamples=2
  ${settings}
[Data]
  [[Samples]]
    SampleName="North shore"
    SampleSize=2
    SampleData= {
${north}
    }
    SampleName="South"
    SampleSize=1
    SampleData={${south}}
  [[Structure]]
    Group={ "North shore" "South" }
`;
const DIPLOID = project(
  'GenotypicData=1\nDataType=STANDARD',
  'Ann 1 A C T\n A C T\nBob 1 A ? T\n G ? T',
  'Cy 1 G C T\n G T A',
);
const EXPECTED = withCalls('snp1 0 0 A/G', 'snp2 0 0 C/T', 'snp3 0 0 T/A');

test.each([
  ['loci with spaces between them', DIPLOID],
  [
    'sequences',
    project(
      "GenotypicData=1 DataType=DNA\nLocusSeparator=NONE\nMissingData='x'",
      'Ann 1 ACT\nACT\nBob 1 AxT\nGxT',
      'Cy 1 GCT\nGTA',
    ),
  ],
])('diploids are read from %s, with their populations', async (_, text) => {
  const data = await readText(text);
  expect([data.samples, populationsOf(data), rowsOf(data)]).toEqual([
    NAMES,
    ['North shore', 'North shore', 'South'],
    EXPECTED,
  ]);
  expect(said(data)).toContain('the section Structure');
});

test('a haplotype of 0 and 1 stands for as many samples as it says', async () => {
  const data = await readText(project('GenotypicData=0\nDataType=DNA', 'h1 2 01 0', 'h2 1 11 ?'));
  expect([data.samples, data.calls, data.tally.haploid]).toEqual([
    ['h1_1', 'h1_2', 'h2'],
    [
      [0, 0, 2],
      [0, 0, 0],
      [0, 0, 3],
    ],
    8,
  ]);
});

test('the rows are haplotypes only where GameticPhase says so', async () => {
  const phased = await readText(DIPLOID.replace('NbSamples', 'GameticPhase=1\nNbSamples'));
  expect([(await readText(DIPLOID)).phase[0], phased.phase[0]]).toEqual([
    [0, 0, 0],
    [0, 1, 0],
  ]);
});

test.each([
  ['NbSamples=2', 'NbSamples=3', /2 populations, but NbSamples is 3/],
  ['SampleSize=2', 'SampleSize=3', /2 samples, but its SampleSize is 3/],
  [' G ? T', ' G ?', /2 alleles, but the first has 3/],
  ['\n G T A', '', /lacks its second row/],
  [/}\n {2}\[\[Structure[\s\S]*/, '', /cut off/],
  ['STANDARD', 'MICROSAT', /DataType is "MICROSAT"/],
  ['[[Samples]]', '[[HaplotypeDefinition]]', /list or a file of their own/],
])('%s changed to "%s" is refused', async (from, to, problem) => {
  expect((await refusal(readText(DIPLOID.replace(from, to)))).problem).toMatch(problem);
});
