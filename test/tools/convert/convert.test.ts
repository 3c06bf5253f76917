import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { randomCalls, vcfOf } from '../../support/genotypes.ts';
import { needs } from '../../support/programs.ts';
import { readAll } from '../../support/read.ts';
import { CEU, workspace } from '../../support/workspace.ts';
import { letterCalls, linesOf, peasTable, runIn, vcfText } from '../../support/writing.ts';

const SAMPLES = ['s1', 's2', 's3', 's4'];
const TABLE = peasTable(SAMPLES, ['rs1 22 1000 C/G + A H B U', 'rs2 22 2500 A/C - B B H A']);

async function converted(input, values, name = 'in.txt') {
  const space = workspace();
  const report = await runIn(space, 'convert', space.write(name, input), values);
  const text = space.read(report.facts.genotypes);
  return { ...report, space, text, rows: linesOf(text.replaceAll('\t', ' ')).filter((line) => !line.startsWith('#')) };
}

describe('PEAS files', () => {
  test.each([
    ['abh', 'A H B U', 'B B H A'],
    ['123', '1 3 2 0', '2 2 3 1'],
    ['acgt', 'CC CG GG NN', 'CC CC AC AA'],
    ['1122', '11 12 22 00', '22 22 12 11'],
  ])('are coded %s in both layouts', async (coding, first, second) => {
    const { text } = await converted(TABLE, { coding });
    expect(text).toBe(peasTable(SAMPLES, [`rs1 22 1000 C/G + ${first}`, `rs2 22 2500 A/C - ${second}`]));
    const cells = linesOf(text).map((line) => line.split('\t'));
    const turned = cells[0].map((_, column) => `${cells.map((row) => row[column]).join('\t')}\n`).join('');
    expect((await converted(TABLE, { coding, layout: 'samples' })).text).toBe(turned);
    expect((await converted(turned, {})).text).toBe(turned);
  });

  test('keep their extra columns, unless those are dropped and named', async () => {
    const table = peasTable(['gene', ...SAMPLES], ['rs1 22 1000 C/G + COMT A H B U', 'rs2 22 2500 A/C - TBX1 B B H A']);
    const turned = await converted(table, { layout: 'samples' });
    expect((await converted(turned.text, { layout: 'snps' })).text).toBe(table);
    const dropped = await converted(table, { dropExtra: true });
    expect(dropped.text).toBe(TABLE);
    expect(dropped.said).toContain('Dropped: 1 extra column: gene');
  });

  test("carry a HapMap dump's columns there and back", async () => {
    const dump = [
      'rs# alleles chrom pos strand assembly# center protLSID assayLSID panelLSID QCcode s1 s2\n',
      'rs1 C/G chr22 1000 - ncbi_b36 sanger urn:p urn:a urn:pa QC+ CG NN\n',
    ].join('');
    const peas = await converted(dump, { to: 'peas' });
    expect(peas.rows[1]).toBe('rs1 chr22 1000 C/G - ncbi_b36 sanger urn:p urn:a urn:pa QC+ H U');
    expect((await converted(peas.text, { to: 'hapmap' })).text).toBe(dump.replaceAll(' ', '\t'));
  });

  test('have the only codings and layouts', async () => {
    await expect(converted(TABLE, { to: 'bed', coding: 'abh' })).rejects.toThrow('--coding is for PEAS files');
  });
});

describe('alleles', () => {
  test('of minus-strand SNPs are complemented and counted where the format has no strand', async () => {
    const vcf = await converted(TABLE, { to: 'vcf' });
    expect(vcf.rows).toEqual(['22 1000 rs1 C G . . . GT 0/0 0/1 1/1 ./.', '22 2500 rs2 T G . . . GT 1/1 1/1 0/1 0/0']);
    expect(vcf.said).toContain('1 minus-strand SNP was complemented');
    expect((await converted(TABLE, { to: 'ped' })).rows[0]).toBe('s1 s1 0 0 0 -9 C C G G');
  });

  const unknown = peasTable(['s1', 's2'], ['rs1 1 5 A/N + A U', 'rs2 1 6 A/N + A H', 'rs3 1 7 N/N + B B']);
  test.each([{ to: 'vcf' }, { to: 'hapmap' }, { to: 'ped' }, { coding: 'acgt' }])(
    'are never invented for %o',
    async (form) => {
      await expect(converted(unknown, form)).rejects.toThrow('SNP "rs2" has an unknown allele');
    },
  );

  test('that are codes stay codes in a VCF, which alone keeps their phase, and are refused as letter pairs', async () => {
    const coded = peasTable(['s1', 's2'], ['rs1 1 5 2/1 + A H']);
    const { rows, said } = await converted(coded, { to: 'vcf' });
    expect(rows).toEqual(['1 5 rs1 2 1 . . . GT 0/0 0/1']);
    expect(said).toContain('1 SNP has codes, not bases');
    await expect(converted(coded, { coding: 'acgt' })).rejects.toThrow('the alleles 2/1, which are not bases');
  });

  test('may be unknown where no call has them, or no letters are needed', async () => {
    expect((await converted(unknown, { to: 'vcf', region: '1:5-5' })).rows).toEqual(['1 5 rs1 A . . . . GT 0/0 ./.']);
    expect((await converted(unknown, {})).text).toBe(unknown);
  });
});

describe('PLINK files', () => {
  test('have allele 1 in column 6 of the .bim, and the bytes that the format defines', async () => {
    const { space } = await converted(TABLE, { to: 'bed' });
    expect([...space.bytes('out.bed')]).toEqual([0x6c, 0x1b, 1, 0b01_00_10_11, 0b11_10_00_00]);
    expect(space.read('out.bim')).toBe('22\trs1\t0\t1000\tG\tC\n22\trs2\t0\t2500\tG\tT\n');
  });

  test('keep pedigrees and genetic positions, and other formats say that they drop them', async () => {
    const space = workspace();
    const ped = space.write('in.ped', 'F1 a 0 0 1 2 A A\nF2 a dad mum 2 1.5 A G\n');
    space.write('in.map', '1\trs1\t0.25\t100\n');
    await runIn(space, 'convert', ped, { to: 'bed', out: 'b' });
    await runIn(space, 'convert', 'b.bed', { to: 'ped' });
    expect([space.read('out.ped'), space.read('out.map')]).toEqual([space.read('in.ped'), space.read('in.map')]);
    const { said } = await runIn(space, 'convert', 'b.bed', { to: 'vcf' });
    expect(said).toMatch(/the genetic positions of 1 SNP\n.*sex and phenotype of 2 samples/);
  });

  test('get distinct IDs that PLINK takes, and the population as family', async () => {
    const space = workspace();
    space.write('in.txt', peasTable(['a b', 'a_b', '0', '#c'], ['rs1 22 1000 C/G + A H B U']));
    space.write('pops', 'a b\tP 1\na_b\tP2\n');
    const { said } = await runIn(space, 'convert', 'in.txt', { to: 'bed', pops: 'pops' });
    expect(linesOf(space.read('out.fam')).map((line) => line.split('\t').slice(0, 2).join(' '))).toEqual([
      'P_1 a_b_2',
      'P2 a_b',
      '_0 _0',
      '_#c _#c',
    ]);
    expect(said).toContain('Renamed: 3 samples');
  });
});

describe('from VCF to VCF', () => {
  const header = [
    '##contig=<ID=1,length=900>',
    '##source=caller',
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="GT">',
  ];
  const rows = [
    '1 10 . A G 50 q10 AC=3;AF=0.5;AN=6;MLEAC=3 GT:DP 0|1:9 1/1:2 0/0:30',
    '1 20 rs2 C T . PASS DB GT 1 0/1 ./.',
  ];
  const vcf = vcfText(['a', 'b', 'c'], rows, header);

  test('nothing changes, and gzip becomes BGZF', async () => {
    expect((await converted(vcf, {})).text).toBe(vcf);
    const { space } = await converted(vcf, { to: 'vcf.gz' });
    await runIn(space, 'convert', 'out.vcf.gz', { out: 'again' });
    expect(gunzipSync(space.bytes('again.vcf.gz')).toString()).toBe(vcf);
  });

  test('chosen samples keep their cells, and AC and AN count them', async () => {
    const space = workspace();
    const { said } = await runIn(space, 'convert', space.write('in.vcf', vcf), {
      remove: space.path(space.write('list', 'b\n')),
    });
    const kept = ['1 10 . A G 50 q10 AC=1;AF=0.5;AN=4;MLEAC=3 GT:DP 0|1:9 0/0:30', '1 20 rs2 C T . PASS DB GT 1 ./.'];
    expect(space.read('out.vcf')).toBe(vcfText(['a', 'c'], kept, header));
    expect(said).toContain('AC and AN were counted anew in 1 row');
  });

  test('calls that reading made missing are missing in GT', async () => {
    expect((await converted(vcf, { minDepth: 5 })).rows[0]).toBe(
      '1 10 . A G 50 q10 AC=1;AF=0.5;AN=4;MLEAC=3 GT:DP 0|1:9 ./.:2 0/0:30',
    );
    const third = vcfText(SAMPLES, ['1 10 . A C,T . . AC=1,3 GT:AD 2/2:0,0,5 0/2:3,0,3 0/1:2,2,0 0/.:1,0,0']);
    expect((await converted(third, {})).rows).toEqual([
      '1 10 . A C,T . . AC=0,3 GT:AD 2/2:0,0,5 0/2:3,0,3 ./.:2,2,0 ./.:1,0,0',
    ]);
  });

  test('other formats say what they drop', async () => {
    expect((await converted(vcf, { to: 'bed' })).said).toMatch(
      /the phase of 1 heterozygote\nDropped: QUAL, .* of 2 VCF rows/,
    );
  });
});

test('phased haplotypes become a phased VCF by default', async () => {
  const phased = 'rsID position_b36 s1_A s1_B s2_A s2_B s3_A s3_B\nrs1 100 A G G A A A\n';
  const { rows } = await converted(phased, {}, 'hapmap3_chr7.phased');
  expect(rows[0]).toMatch(/^(chr)?7 100 rs1 A G . . . GT 0\|1 1\|0 0\|0$/);
});

test('files of many chunks are the same on one thread and on three', () => {
  const space = workspace();
  space.write('in.vcf', vcfOf(randomCalls({ snps: 3000, samples: 130 })));
  for (const [ending, ...flags] of [
    ['vcf.gz', '--to', 'vcf.gz'],
    ['txt', '--layout', 'samples', '--memory', 100],
  ]) {
    for (const threads of [1, 3])
      space.peas('convert', 'in.vcf', ...flags, '--threads', threads, '--out', `${ending}${threads}`);
    expect(space.bytes(`${ending}1.${ending}`).equals(space.bytes(`${ending}3.${ending}`))).toBe(true);
  }
});

test('plink2, bcftools and tabix read the sample as we wrote it', async (context) => {
  needs(context, 'plink2', 'bcftools', 'tabix');
  const space = workspace();
  const expected = letterCalls(await readAll(CEU));
  const lettersIn = (vcf) => {
    const { stdout, stderr } = space.peer('bcftools', ['query', '-f', '[%TGT ]\n', vcf]);
    expect(stderr).toBe('');
    return linesOf(stdout).map((line) =>
      line
        .trim()
        .split(' ')
        .map((call) => call.replaceAll('.', 'N').split('/').sort().join(''))
        .join(' '),
    );
  };
  for (const to of ['vcf', 'vcf.gz', 'bed', 'ped']) await runIn(space, 'convert', CEU, { to });
  expect(lettersIn('out.vcf')).toEqual(expected);
  expect(space.peer('bcftools', ['view', '-Ob', '-o', 'out.bcf', 'out.vcf.gz']).stderr).toBe('');
  space.peer('tabix', ['-f', '-p', 'vcf', 'out.vcf.gz']);
  expect(linesOf(space.peer('tabix', ['out.vcf.gz', 'chr22']).stdout)).toHaveLength(603);
  for (const input of [
    ['--vcf', 'out.vcf.gz'],
    ['--bfile', 'out'],
    ['--pedmap', 'out'],
  ]) {
    space.peer('plink2', [...input, '--export', 'vcf', '--memory', 640, '--threads', 1, '--out', 'peer']);
    expect(lettersIn('peer.vcf')).toEqual(expected);
  }
});

test('unsorted SNPs are sorted for tabix and PLINK, unless their order is to be kept', async (context) => {
  needs(context, 'plink2', 'tabix');
  const table = peasTable(['s1', 's2'], ['a 2 9 A/G + A H', 'b 1 5 A/G + H H', 'c 2 3 A/G + B U']);
  const { space, said, rows } = await converted(table, { to: 'vcf' });
  expect(rows).toEqual(['1 5 b A G . . . GT 0/1 0/1', '2 3 c A G . . . GT 1/1 ./.', '2 9 a A G . . . GT 0/0 0/1']);
  expect(said).toContain('Sorted');
  for (const to of ['vcf.gz', 'bed']) await runIn(space, 'convert', 'in.txt', { to });
  space.peer('tabix', ['-f', '-p', 'vcf', 'out.vcf.gz']);
  space.peer('plink2', ['--bfile', 'out', '--missing', '--memory', 640, '--threads', 1]);
  expect((await converted(table, { to: 'vcf', keepOrder: true })).rows.map((row) => row.split(' ')[2])).toEqual([
    'a',
    'b',
    'c',
  ]);
});
