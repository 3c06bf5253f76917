import { truncateSync, utimesSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { mutate } from '../../fuzz/mutate.ts';
import { bgzf, refusal } from '../../support/inputs.ts';
import { said } from '../../support/merging.ts';
import { needs } from '../../support/programs.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { sitesVcf } from '../../support/sites.ts';
import { workspace } from '../../support/workspace.ts';

const random = randomLcg(0.9);
const noise = () => [0, 0, 0, 0, 0, 0].map(() => random().toString(36).slice(2)).join('');
const call = () => ['0/0', '0/1', '1/1'][Math.floor(random() * 3)];

/**
 * Some twenty chunks of rows, with gaps. Every ninth row is a SNP in the last base of a long REF, so that it lies in a
 * large bin, and now and then in a later window than its POS.
 */
function rowsOn(chromosomes, step = 700, count = 4000) {
  return chromosomes.flatMap((chrom) =>
    Array.from({ length: count }, (_, row) => {
      const pos = 1 + row * step + (row > count / 2 ? 900_000 : 0);
      const start = row % 9 === 0 ? 'T'.repeat(600) : '';
      return [chrom, pos, '.', `${start}A`, `${start}G`, '.', '.', `NOTE=${noise()}`, 'GT', call(), call()];
    }),
  );
}

const ROWS = rowsOn(['1', '2', 'X']);
const TEXT = sitesVcf(2, ROWS);
const placeOf = ([chrom, pos, , ref]) => ({ chrom, pos: pos + ref.length - 1 });
const spelled = (snps) => snps.map(({ chrom, pos }) => `${chrom}:${pos}`).join();

/** Both ends of a chromosome, its gap, single bases, and stretches anywhere. */
function regionsIn(rows) {
  const drawn = Array.from({ length: 8 }, (_, at) => {
    const { chrom, pos } = placeOf(rows[Math.floor(random() * (rows.length / 9)) * 9]);
    return [chrom, pos, pos + [0, 20_000, 300_000][at % 3]];
  });
  const [first, last] = [placeOf(rows[0]), placeOf(rows.at(-1))];
  return [
    [first.chrom, 1, first.pos],
    [last.chrom, last.pos, 2 * last.pos],
    [first.chrom, 1_500_000, 12_400_000],
    ...drawn,
  ];
}

async function expectRegionsFound(path, rows) {
  for (const [chrom, from, to] of regionsIn(rows)) {
    const { snps, tally } = await readAll(path, { region: `chr${chrom}:${from}-${to}` });
    expect(spelled(snps)).toBe(
      spelled(rows.map(placeOf).filter((snp) => snp.chrom === chrom && snp.pos >= from && snp.pos <= to)),
    );
    expect(tally.unread).toBeDefined();
    if (to - from <= 20_000) expect(tally.region ?? 0).toBeLessThan(rows.length / 3);
  }
}

async function withOwnIndex(space, text = TEXT, out = 'x') {
  const report = await runIn(space, 'convert', space.write('given.vcf', text), { to: 'vcf.gz', out });
  return { path: space.path(`${out}.vcf.gz`), report };
}

describe('--region and --chr', () => {
  test.for([
    ['x.vcf.gz', 'tabix x.vcf.gz'],
    ['x.vcf.gz', 'bcftools index --min-shift 12 x.vcf.gz'],
    ['x.bcf', 'bcftools view -Ob -o x.bcf x.vcf.gz && bcftools index x.bcf'],
  ])('find the SNPs of %s through the index of %s', async ([name, script], context) => {
    needs(context, 'bcftools', 'tabix');
    const space = workspace();
    space.write('x.vcf.gz', bgzf(TEXT, 20_000));
    space.peer('sh', ['-ec', script]);
    await expectRegionsFound(space.path(name), ROWS);
    const { snps } = await readAll(space.path(name), { chr: ['1', 'X'] });
    expect(spelled(snps)).toBe(spelled(ROWS.map(placeOf).filter(({ chrom }) => chrom !== '2')));
  });

  test('find a row that starts a block, which the chunk before it owns', async (context) => {
    needs(context, 'tabix');
    const space = workspace();
    const rows = rowsOn(['1'], 20_000, 2700);
    const header = sitesVcf(2, []);
    const pieces = sitesVcf(2, rows)
      .slice(header.length)
      .match(/(.*\n){1,270}/g);
    space.peer('tabix', [
      space.write(
        'x.vcf.gz',
        Buffer.concat([header, ...pieces].map((text) => bgzf(text).subarray(0, -28)).concat(bgzf(''))),
      ),
    ]);
    for (let row = 0; row < rows.length; row += 270) {
      const { pos } = placeOf(rows[row]);
      expect(spelled((await readAll(space.path('x.vcf.gz'), { region: `1:${pos}-${pos}` })).snps)).toBe(`1:${pos}`);
    }
  });

  test('give the same results with an index as without, and say which count is unknown', async () => {
    const space = workspace();
    const { path } = await withOwnIndex(space);
    space.write('bare.vcf.gz', space.bytes(path));
    const values = { region: '2:100k-900k' };
    const [indexed, bare] = [
      await runIn(space, 'stats', path, { ...values, out: 'a' }),
      await runIn(space, 'stats', 'bare.vcf.gz', { ...values, out: 'b' }),
    ];
    expect([indexed.facts, space.read('a.snps.tsv')]).toEqual([bare.facts, space.read('b.snps.tsv')]);
    const leftOut = (report) => said(report).filter((line) => line.startsWith('Left out'));
    expect(leftOut(bare)).toEqual(['Left out: 10,857 SNPs by --region']);
    expect(leftOut(indexed)).toEqual([expect.stringMatching(/^Left out: the SNPs outside .* number is unknown/)]);

    await runIn(space, 'study', path, { ...values, bootstrap: 0 });
    expect(space.read('out.html')).toMatch(
      /held 2 samples and 1,143 SNPs\. That is apart from any SNPs outside the region 2:100k-900k, which we left out without counting/,
    );
  });

  test('use the indexes of files that are joined by samples', async () => {
    const space = workspace();
    const inputs = [
      (await withOwnIndex(space)).path,
      (await withOwnIndex(space, TEXT.replace('s0\ts1', 't0\tt1'), 'y')).path,
    ];
    const { snps, calls, tally, warnings } = await readAll(inputs, { region: '2:1-2200' });
    expect([spelled(snps), calls[0].length, warnings]).toEqual(['2:601,2:701,2:1401,2:2101', 4, []]);
    expect(tally.unread).toBeDefined();
  });

  test('do not use an index that is older than its file, or is of another', async () => {
    const space = workspace();
    const { path } = await withOwnIndex(space);
    const read = async () => {
      const data = await readAll(path, { chr: ['X'] });
      expect([data.snps.length, data.tally.chr]).toEqual([4000, 8000]);
      return said(data).join();
    };
    utimesSync(`${path}.tbi`, 1000, 1000);
    expect(await read()).toMatch(/x\.vcf\.gz\.tbi is older than its file, so the whole file was read/);
    await withOwnIndex(space, sitesVcf(2, ROWS.slice(0, -1)), 'other');
    space.write('x.vcf.gz.tbi', space.bytes('other.vcf.gz.tbi'));
    expect(await read()).toMatch(/x\.vcf\.gz\.tbi is damaged or belongs to another file/);
  });

  test('survive a damaged index', async () => {
    const space = workspace();
    const { path } = await withOwnIndex(space, sitesVcf(2, rowsOn(['1', '2'], 9000, 20)));
    const index = gunzipSync(space.bytes(`${path}.tbi`));
    let unused = 0;
    for (let round = 0; round < 60; round++) {
      space.write(`${path}.tbi`, bgzf(mutate(index, random)));
      const data = await readAll(path, { chr: ['2'] }).catch((error) =>
        expect(error.message).toContain('no SNP is left'),
      );
      if (data?.snps) expect(data.snps).toHaveLength(20);
      if (data?.snps && said(data).join().includes('damaged')) unused++;
    }
    expect(unused).toBeGreaterThan(10);
  });

  test('read only the chunks of a .bed that can match, and still count the rest', async () => {
    const space = workspace();
    await runIn(space, 'convert', space.write('given.vcf', TEXT), { to: 'bed' });
    const [bed, values] = [space.path('out.bed'), { region: '1:100k-900k' }];
    const whole = await readAll(bed);
    // Cut off once it is open, so that reading a later chromosome would fail.
    const part = await readAll(bed, values, async (_, dataset) => {
      truncateSync(bed, 3000);
      return dataset;
    });
    const first = whole.snps.findIndex(({ pos }) => pos >= 100_000);
    expect([part.calls, part.tally]).toEqual([whole.calls.slice(first, first + 1143), { region: 10_857 }]);
  });

  test('name the true line of a fault', async (context) => {
    needs(context, 'tabix');
    const space = workspace();
    const rows = ROWS.with(6000, ROWS[6000].with(10, '0/7'));
    space.peer('tabix', [space.write('x.vcf.gz', bgzf(sitesVcf(2, rows)))]);
    const failure = await refusal(readAll(space.path('x.vcf.gz'), { region: `2:${rows[6000][1]}-9M` }));
    expect(failure).toMatchObject({ line: TEXT.match(/^#/gm).length + 6001, sample: 's1' });
  });

  test('pass over the files of other chromosomes, with an index or without', async () => {
    const space = workspace();
    const texts = ['1', '2', 'X'].map((chrom) =>
      sitesVcf(
        2,
        ROWS.filter(([own]) => own === chrom),
      ),
    );
    // A row in the middle that would stop the run, if it were read.
    const bare = texts.map((text, at) =>
      space.path(space.write(`${at}.vcf`, at === 1 ? text : text.replace(/\t1400001\t/, '\tnowhere\t'))),
    );
    const read = await readAll(bare, { chr: ['2'] });
    expect(read.snps).toHaveLength(4000);
    expect(said(read)).toEqual(
      expect.arrayContaining([expect.stringMatching(/^Not read: 2 files that start and end on another chromosome/)]),
    );
    expect((await refusal(readAll(bare))).problem).toContain('nowhere');

    const indexed = [];
    for (const [at, text] of texts.entries()) indexed.push((await withOwnIndex(space, text, `i${at}`)).path);
    const located = await readAll(indexed, { chr: ['2'] });
    expect([located.calls, located.tally.chr, said(located).join()]).toEqual([
      read.calls,
      undefined,
      expect.not.stringContaining('Not read'),
    ]);
  });
});

describe('the index beside a vcf.gz that is written', () => {
  const SHORT = ['.tbi', ROWS];
  const LONG = ['.csi', rowsOn(['1', '2'], 400_000)];

  test.for([SHORT, LONG])(
    'is a %s with which tabix and bcftools find what they find with their own',
    async ([ending, rows], context) => {
      needs(context, 'bcftools', 'tabix');
      const space = workspace();
      // Without declared chromosomes the rows are written before their header.
      const text = ending === '.tbi' ? TEXT : sitesVcf(2, rows).replace(/##contig.*\n/g, '');
      const { path, report } = await withOwnIndex(space, text);
      expect(report.files.map((file) => file.path).filter((each) => each.startsWith(path))).toEqual([
        path,
        path + ending,
      ]);
      space.peer('tabix', ['--csi', space.write('theirs.vcf.gz', space.bytes(path))]);
      const regions = regionsIn(rows).map(([chrom, from, to]) => `${chrom}:${from}-${to}`);
      for (const script of [
        `tabix $0 ${regions.join(' ')}`,
        `bcftools view -H -r ${regions} $0`,
        'bcftools index --stats $0',
        'tabix -l $0',
      ]) {
        const [ours, theirs] = [path, 'theirs.vcf.gz'].map((file) => space.peer('sh', ['-c', script, file]));
        expect(theirs.stdout).not.toBe('');
        expect([ours.stderr, ours.stdout === theirs.stdout]).toEqual(['', true]);
      }
      await expectRegionsFound(path, rows);
    },
  );

  test('is the same on any threads', () => {
    const space = workspace();
    space.write('given.vcf', TEXT);
    for (const threads of [1, 3])
      space.peas('convert', 'given.vcf', '--to', 'vcf.gz', '--threads', threads, '--out', `t${threads}`);
    expect(space.bytes('t3.vcf.gz.tbi').equals(space.bytes('t1.vcf.gz.tbi'))).toBe(true);
  });

  test.each([
    ['positions fall', [ROWS[2], ROWS[1]]],
    ['positions fall between two chunks', [...ROWS.slice(2000, 4000), ...ROWS.slice(0, 2000)]],
    ['a chromosome is in two pieces', [ROWS[1], ROWS[4001], ROWS[2]]],
  ])('is not written where %s', async (_, rows) => {
    const space = workspace();
    await runIn(space, 'convert', space.write('given.vcf', sitesVcf(2, rows)), { to: 'vcf.gz', keepOrder: true });
    expect(space.list().filter((name) => name.startsWith('out.vcf'))).toEqual(['out.vcf.gz']);
  });

  test('does not replace one that was left behind, nor stop the run for it', async () => {
    const space = workspace();
    space.write('out.vcf.gz.tbi', 'old');
    const report = await runIn(space, 'convert', space.write('given.vcf', sitesVcf(2, [ROWS[1]])), {
      to: 'vcf.gz',
      force: false,
    });
    expect([space.read('out.vcf.gz.tbi'), report.checks]).toMatchObject([
      'old',
      [{ code: 'index', level: 'note', text: expect.stringContaining('No new index was written') }],
    ]);
  });
});
