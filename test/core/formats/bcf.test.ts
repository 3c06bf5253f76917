import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { bgzf, readFiles, refusal } from '../../support/inputs.ts';
import { vcfRows } from '../../support/merging.ts';
import { needs } from '../../support/programs.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { genotypesIn, sitesVcf, variedRows } from '../../support/sites.ts';
import { ROOT, workspace } from '../../support/workspace.ts';

function bothFiles(context, text) {
  needs(context, 'bcftools');
  const space = workspace();
  space.peer('bcftools', ['view', '-Ob', '-o', 'x.bcf', space.write('x.vcf', text)]);
  return { space, vcf: space.path('x.vcf'), bcf: space.path('x.bcf') };
}

/** With depths of each width, haploid and half calls, and other fields between them. */
function withOddities(rows) {
  const random = randomLcg(0.7);
  const pick = (items) => items[Math.floor(random() * items.length)];
  return rows.map((row) => {
    const depths = pick([
      [0, 3, 9, '.'],
      [0, 8, 300],
      [0, 8, 70_000],
    ]);
    const forms = pick([[/$^/], [/$^/], [/[/|].*/], [/$^/, /$^/, /[/|].*/, /(?<=[/|])\d+/]]);
    const cells = row
      .slice(9)
      .map((call) => `${call.replace(pick(forms), (part) => (/^\d/.test(part) ? '.' : ''))}:1,2:${pick(depths)}`);
    return [...row.slice(0, 5), 50, row[6], 'NOTE=text', 'GT:AD:DP', ...cells];
  });
}

describe('a BCF that bcftools writes has the genotypes of its VCF', () => {
  test.for([1, 16, 37])('with %i samples, and with the same flags', async (sampleCount, context) => {
    const rows = variedRows(sampleCount, 300);
    const { space, vcf, bcf } = bothFiles(
      context,
      sitesVcf(sampleCount, [...rows.slice(0, 150), ...withOddities(rows.slice(150))]),
    );
    const keep = space.path(space.write('keep', sampleCount > 1 ? 's0\ns9\ns15\n' : 's0\n'));
    for (const values of [{}, { minDepth: 5, passOnly: true }, { keep, chr: ['2'] }]) {
      expect(await genotypesIn(bcf, values)).toEqual(await genotypesIn(vcf, values));
    }
    if (sampleCount === 37)
      expect(Object.keys((await genotypesIn(bcf)).counted)).toEqual(
        expect.arrayContaining(['haploid', 'halfCall', 'zeroDepth', 'otherAllele']),
      );
  });

  test('from the sample, in chunks, however it is compressed', async (context) => {
    needs(context, 'bcftools');
    const space = workspace();
    const sample = join(ROOT, 'samples/simulated/four-pops.vcf.gz');
    space.peer('bcftools', ['view', '-Ob', '-o', 'x.bcf', sample]);
    const plain = gunzipSync(space.bytes('x.bcf'));
    const expected = await genotypesIn(sample);
    for (const [name, bytes] of Object.entries({
      a: space.bytes('x.bcf'),
      b: plain,
      c: gzipSync(plain),
      d: bgzf(plain, 97),
    })) {
      expect(await genotypesIn(space.path(space.write(name, bytes)))).toEqual(expected);
    }
    expect((await readAll(space.path('d'))).blockCount).toBeGreaterThan(5);
  });

  test('with records longer than a chunk, and with 200 alleles', async (context) => {
    const long = ['1', 9, 'long', 'A', 'G', '.', '.', `NOTE=${'n'.repeat(600_000)}`, 'GT', '0/1', '1|0'];
    const alleles = [...Array.from({ length: 198 }, (_, at) => `A${'T'.repeat(at + 1)}`), 'C'];
    const many = ['1', 10, 'many', 'A', alleles.join(), '.', '.', '.', 'GT', '199|0', '199/199'];
    const { space, vcf, bcf } = bothFiles(context, sitesVcf(2, [long, many, long]));
    const plain = space.path(space.write('plain', gunzipSync(space.bytes('x.bcf'))));
    const expected = await genotypesIn(vcf);
    expect(expected.rows[1]).toBe('many 1 10 :A/C 12 20');
    expect([await genotypesIn(bcf), await genotypesIn(plain)]).toEqual([expected, expected]);
  });

  test.for(['Integer', 'String'])(
    'with phase sets of type %s, reference blocks and rows without GT',
    async (type, context) => {
      const rows = [
        ['1', 1, '.', 'A', '.', '.', '.', 'END=9', 'GT', '0/0', '0/0', '0/0'],
        ['1', 10, 'a', 'A', 'G', '.', '.', '.', 'GT:PS', '0|1:10', '0|1:10', '0|1:.'],
        ['1', 15, '.', 'A', 'G', '.', '.', '.', 'DP', 1, 2, 3],
        ['1', 20, 'b', 'A', 'G', '.', '.', '.', 'GT:PS', '1|0:2000', '1|0:10', '1|0:.'],
      ];
      const { vcf, bcf } = bothFiles(
        context,
        sitesVcf(3, rows, [`##FORMAT=<ID=PS,Number=1,Type=${type},Description="Set">`]),
      );
      const read = await genotypesIn(bcf);
      expect(read).toEqual(await genotypesIn(vcf));
      expect([read.rows[1], read.counted]).toEqual(['b 1 20 :A/G 111 022', { referenceBlock: 1, noGenotypes: 1 }]);
    },
  );
});

test('a VCF written from a BCF keeps REF and FILTER, says what it lacks, and suits bcftools', async (context) => {
  const rows = [['1', 5, 'a', 'A', 'C,T', 30, 'low', 'NOTE=x', 'GT:DP', '1|2:9', '2:9']];
  const { space } = bothFiles(context, sitesVcf(2, rows));
  const { summary } = await runIn(space, 'convert', 'x.bcf', { to: 'vcf' });
  expect(space.read('out.vcf')).toMatch(/\n1\t5\ta\tA\tC,T\t\.\tlow\t\.\tGT\t1\|2\t2\n$/);
  expect(summary.map(({ text }) => text).join()).toMatch(/any QUAL, INFO and FORMAT fields other than GT/);
  const again = space.peer('bcftools', ['view', 'out.vcf']);
  expect([again.stderr, vcfRows(again.stdout)]).toEqual(['', ['a 1 5 A C,T 1|2 2']]);
});

test('a polyploid call is refused by place and sample, unless it is left out', async (context) => {
  const { space, bcf } = bothFiles(
    context,
    sitesVcf(2, [['2', 5, '.', 'A', 'C', '.', '.', '.', 'GT', '0/1', '0/0/1/1']]),
  );
  expect(await refusal(readAll(bcf))).toMatchObject({
    sample: 's1',
    problem: expect.stringMatching(/^at 2:5, the call "0\/0\/1\/1" has ploidy 4/),
  });
  expect((await readAll(bcf, { remove: space.path(space.write('out', 's1\n')) })).calls).toEqual([[1]]);
});

test('a BCF that is cut off, or has a broken record anywhere, is refused', async (context) => {
  const { space } = bothFiles(context, sitesVcf(40, variedRows(40, 700)));
  const plain = gunzipSync(space.bytes('x.bcf'));
  const problem = async (bytes) => (await refusal(readFiles({ x: bytes }))).problem;
  expect(await problem(plain.subarray(0, -1))).toContain('damaged or cut off');
  expect(await problem(plain.subarray(0, 100))).toContain('ends within its header');
  expect(await problem(space.bytes('x.bcf').subarray(0, -28))).toContain('cut off');

  // Padding makes record 300 the first of a chunk, which would pass over it if the chunk before did not check.
  const starts = [];
  for (
    let at = 9 + plain.readUInt32LE(5);
    at < plain.length;
    at += 8 + plain.readUInt32LE(at) + plain.readUInt32LE(at + 4)
  )
    starts.push(at);
  const stored = (bytes) =>
    Buffer.concat([bgzf(bytes.subarray(0, starts[300])), Buffer.alloc(40_000), bgzf(bytes.subarray(starts[300]))]);
  expect((await readFiles({ x: stored(plain) })).blockCount).toBe(2);
  const broken = Buffer.from(plain);
  broken[starts[300] + 28]++;
  expect(await problem(stored(broken))).toContain('damaged');
});
