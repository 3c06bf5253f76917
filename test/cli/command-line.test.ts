import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { vcfOf } from '../support/genotypes.ts';
import { CEU, workspace, YRI } from '../support/workspace.ts';

test('--version prints the version, and no words without a terminal print the help', () => {
  const space = workspace();
  expect(space.peas('--version').stdout).toBe(`${version}\n`);
  expect(space.peas().stdout).toMatch(/Usage: peas[\s\S]*pop-dist.*FST/);
});

test("a tool's help has its flags, defaults, an example and its outputs", () => {
  expect(workspace().peas('stats', '--help').stdout).toMatch(
    /--alpha[\s\S]*Default:\s+0\.05[\s\S]*peas stats CEU.txt[\s\S]*PREFIX.diversity.tsv/,
  );
});

test('info --json describes the data and writes nothing', () => {
  const space = workspace();
  const info = space.json('info', CEU, YRI);
  expect(info).toMatchObject({
    format: 'peas',
    coding: 'abh',
    layout: 'snps',
    samples: 180,
    snps: 603,
    phased: false,
    skipped: 0,
  });
  expect([info.chromosomes, info.populations]).toEqual([['chr22'], ['CEU', 'YRI']]);
  const unknownCalls = [CEU, YRI].reduce((total, file) => total + space.read(file).match(/\tU\b/g).length, 0);
  expect(info.missing).toBeCloseTo(unknownCalls / (180 * 603), 12);
  expect(space.list()).toEqual([]);
});

test.each([
  [['filtr', CEU], /unknown command 'filtr'.*filter/],
  [['filter', CEU, '--mfa', '0.1'], /unknown option '--mfa'/],
  [['filter', CEU, '--maf', '0.7'], /--maf: "0.7" is not auto or a number from 0 to 0.5/],
  [['filter', CEU, '--maf', '0,1'], /--maf: "0,1" is not auto or a number/],
  [['pop-dist', CEU, YRI, '--measure', 'fst,gst'], /"gst" is not one of fst, fst-wc/],
  [['stats', CEU, '--out', 'results/'], /--out: this is a folder/],
  [['stats', CEU, '--region', '22:5-1'], /ends before it starts/],
  [['stats'], /stats needs a genotype file/],
  [[CEU], /needs a terminal.*peas info/],
])('wrong usage is one line and status 2: %j', (words, message) => {
  const space = workspace();
  const { status, stdout, stderr } = space.attempt(...words);
  expect([status, stdout, stderr.trimEnd().split('\n').length, space.list()]).toEqual([2, '', 1, []]);
  expect(stderr).toMatch(message);
});

test('bad data is one line with file, line and sample, status 1 and no output; --debug adds the stack', () => {
  const space = workspace();
  space.write(
    'bad.vcf',
    vcfOf([
      [0, 1],
      [1, '0/x'],
    ]),
  );
  const { status, stderr } = space.attempt('stats', 'bad.vcf', '--out', 'new/folder/x');
  expect([status, space.list()]).toEqual([1, ['bad.vcf']]);
  expect(stderr).toMatch(/^peas: bad.vcf, line 5, sample s2: "0\/x" is not a genotype[^\n]*\n$/);
  expect(space.attempt('stats', 'bad.vcf', '--debug').stderr).toMatch(/\n\s+at /);
});

test('outputs start with peas-TOOL, are replaced only with --force, and --quiet prints nothing', () => {
  const space = workspace();
  expect(space.peas('stats', CEU, '--quiet')).toMatchObject({ stdout: '', stderr: '' });
  expect(space.list()).toEqual(
    ['diversity.tsv', 'samples.tsv', 'snps.tsv', 'stats.log', 'stats.run.json'].map((ending) => `peas-stats.${ending}`),
  );
  const refused = space.attempt('stats', YRI);
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining('--force')]);
  expect(space.table('peas-stats.samples.tsv')[0].sample).toBe('NA06985');
  space.peas('stats', YRI, '--force');
  expect(space.table('peas-stats.samples.tsv')[0].sample).toBe('NA18500');
});

test('the log counts every SNP and sample that was left out, and why', () => {
  const space = workspace();
  const snps = [
    { chrom: 'chr1' },
    { chrom: 'chr5', allele2: 'GT' },
    { chrom: 'chr5' },
    { chrom: 'chr6' },
    { chrom: 'chr7' },
    { chrom: 'chrX' },
    { chrom: 'chr9' },
  ];
  space.write(
    'in.vcf',
    vcfOf(
      snps.map(() => [0, 1, 2]),
      (row) => snps[row],
    ),
  );
  const choices = [
    '--chr',
    '1,5-7,X',
    '--not-chr',
    '6',
    '--autosomes',
    '--exclude',
    space.write('snps.txt', 'rs1\n'),
    '--remove',
    space.write('samples.txt', 's2\n'),
  ];
  space.peas('stats', 'in.vcf', ...choices, '--out', 'x');
  expect(space.table('x.snps.tsv').map(({ snp, chrom, H }) => [snp, chrom, H])).toEqual([
    ['rs3', 'chr5', '0'],
    ['rs5', 'chr7', '0'],
  ]);
  const counts = [
    '1 sample by --remove',
    '1 row with indels',
    ...['exclude', 'chr', 'not-chr', 'autosomes'].map((flag) => `1 SNP by --${flag}\n`),
  ];
  for (const count of counts) expect(space.read('x.stats.log')).toContain(count);
});

test('a region holds both its ends, and a choice that leaves no SNP says why', () => {
  const space = workspace();
  space.write('in.vcf', vcfOf([[0], [1], [2], [0]]));
  expect(space.json('info', 'in.vcf', '--region', 'chr1:2k-0.003M').snps).toBe(2);
  expect(space.attempt('info', 'in.vcf', '--chr', '2').stderr).toMatch(/no SNP is left.*4 SNPs by --chr/);
});

test('peas help TOOL is its help, and a word that is no command suggests the tools for it', () => {
  const space = workspace();
  expect(space.peas('help', 'ld').stdout).toMatch(/^Usage: peas ld /);
  expect(space.attempt('fst')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/peas pop-dist .*peas fst-scan /),
  });
  expect(space.attempt('stast').stderr).toContain('Did you mean stats');
});

test('a warning ends the summary, and goes to standard error too', () => {
  const space = workspace();
  const words = ['prune', CEU, '--window-kb', 0.001, '--force'];
  const { stdout, stderr } = space.peas(...words);
  expect([stdout, stderr]).toEqual(
    [/\nWarning +No pair in range.*\n$/, /^Warning: No pair in range/].map((text) => expect.stringMatching(text)),
  );
});

test.each([
  [['info', 'absent.vcf'], 1, { kind: 'run', text: expect.stringMatching(/^absent.vcf: no such file/) }],
  [['info', CEU, '--mfa'], 2, { kind: 'usage', text: expect.stringContaining("unknown option '--mfa'") }],
  [['convert', CEU, '--out', '-'], 2, { kind: 'usage', text: expect.stringContaining('cannot go to standard output') }],
])('with --json, %j prints its error as JSON', (words, code, error) => {
  const space = workspace();
  const { status, stdout, stderr } = space.attempt(...words, '--json');
  expect([status, JSON.parse(stdout), space.list()]).toEqual([code, { error }, []]);
  expect(stderr).toBe(`peas: ${JSON.parse(stdout).error.text}\n`);
});
