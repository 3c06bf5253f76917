import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { peas, said, statuses, vcf, vcfRows } from '../../support/merging.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { CEU, ROOT, reference, workspace, YRI } from '../../support/workspace.ts';

const FIRST = vcf('a1 a2', [
  'same 1 100 A G 0/0 0|1',
  'swap 1 200 A G 0/0 1|0',
  'flip 1 300 A G 0/0 1/1',
  'both 1 400 A C 0/1 1/1',
  'here 1 500 C T 0/1 0/0',
  'move 1 600 C T 0/1 0/0',
  'clash 1 700 A G 0/1 0/0',
  'at 1 800 A T 0/0 0/1',
]);
const SECOND = vcf('b1 b2 b3', [
  'at chr1 800 T A 0/0 0/1 1/1',
  'same chr1 100 A G 1/1 0/1 ./.',
  'swap chr1 200 G A 0/0 0|1 ./.',
  'flip chr1 300 T C 0/0 0/1 1/1',
  'both chr1 400 G T 0/0 0/1 1/1',
  'there chr1 450 C T 0/0 0/1 1/1',
  'move chr1 650 C T 0/0 0/1 1/1',
  'clash chr1 700 C A 0/0 0/1 1/1',
]);

async function merge(files, values = {}, tool = 'merge') {
  const space = workspace();
  const names = Object.entries(files).map(([name, text]) => space.write(name, text));
  const report = await runIn(space, tool, names, values);
  return {
    space,
    report,
    rows: (name = 'out.vcf') => vcfRows(space.read(name)).map((row) => row.replace(/([01])\|\1/g, '$1/$1')),
  };
}

const pair = { 'A.vcf': FIRST, 'B.vcf': SECOND };

describe('merge', () => {
  it('gives every status in a case worked by hand', async () => {
    const { space, report, rows } = await merge(pair);
    expect(rows()).toEqual([
      'same 1 100 A G 0/0 0|1 1/1 0/1 ./.',
      'swap 1 200 A G 0/0 1|0 1/1 1|0 ./.',
      'flip 1 300 A G 0/0 1/1 0/0 0/1 1/1',
      'both 1 400 A C 0/1 1/1 1/1 0/1 0/0',
      'at 1 800 A T 0/0 0/1 1/1 0/1 0/0',
    ]);
    expect(statuses(space)).toEqual([
      'same shared',
      'swap swapped',
      'flip flipped',
      'both flipped',
      'here absent',
      'move moved',
      'clash mismatch',
      'at ambiguous',
      'there absent',
    ]);
    expect(space.read('out.loci.tsv')).toMatch(/^snp\tchrom\tpos\tstatus\nsame\t1\t100\tshared\n/);
    expect(space.read('out.pops.tsv')).toBe('sample\tpop\na1\tA\na2\tA\nb1\tB\nb2\tB\nb3\tB\n');
    expect(report.facts.loci).toEqual({
      shared: 1,
      swapped: 1,
      flipped: 2,
      absent: 2,
      moved: 1,
      mismatch: 1,
      ambiguous: 1,
    });
    expect(said(report)).toEqual(
      expect.arrayContaining([
        'Flipped: 2 SNPs from the other strand',
        'Left out: 2 SNPs absent from some of the files',
        'Left out: 1 SNP whose alleles do not match',
        'Dropped: any VCF fields other than GT and FILTER, from 5 joined or changed rows',
      ]),
    );
    expect(report.warnings).toEqual([expect.stringMatching(/^1 SNP with alleles A\/T or C\/G .* 2 of the others/)]);
  });

  it('drops A/T and C/G SNPs on request, and warns of them only after a flip', async () => {
    const dropped = await merge(pair, { ambiguous: 'drop' });
    expect(dropped.rows().map((row) => row.split(' ')[0])).toEqual(['same', 'swap', 'flip', 'both']);
    expect(statuses(dropped.space)).toContain('at ambiguous');
    expect(dropped.report.warnings).toEqual([]);
    const { report } = await merge({ 'A.vcf': vcf('a', ['x 1 1 C G 0/1']), 'B.vcf': vcf('b', ['x 1 1 C G 0/1']) });
    expect([report.facts.loci.ambiguous, report.warnings]).toEqual([1, []]);
  });

  it('fills absent SNPs with missing calls, in genome order, for --loci all', async () => {
    const { rows } = await merge(pair, { loci: 'all' });
    expect(rows().map((row) => row.split(' ')[0])).toEqual(['same', 'swap', 'flip', 'both', 'there', 'here', 'at']);
    expect(rows().slice(4, 6)).toEqual(['there 1 450 C T ./. ./. 0/0 0/1 1/1', 'here 1 500 C T 0/1 0/0 ./. ./. ./.']);
  });

  it('agrees with plink1.9 --bmerge', async () => {
    const space = workspace();
    const inputs = ['CEU.vcf', 'YRI.vcf'].map((name) => join(ROOT, 'test/reference/merging', name));
    await runIn(space, 'merge', inputs, { loci: 'all' });
    const { samples, snps, calls } = await readAll(space.path('out.vcf'));
    const lines = (name) => reference(`merging/${name}`).trim().split('\n');
    const letters = ({ allele1: a, allele2: b }, call) => [a + a, [a, b].sort().join(''), b + b, '00'][call];
    const expected = lines('merged.tped').map((line) => {
      const [, id, , pos, ...alleles] = line.split(' ');
      return [
        id,
        +pos,
        ...samples.map((_, at) =>
          alleles
            .slice(at * 2, at * 2 + 2)
            .sort()
            .join(''),
        ),
      ];
    });
    expect(samples).toEqual(lines('merged.tfam').map((line) => line.split(' ')[1]));
    expect(snps.map((snp, row) => [snp.id, snp.pos, ...calls[row].map((call) => letters(snp, call))])).toEqual(
      expected,
    );
  });

  it('matches by ID or by position alone on request', async () => {
    const files = {
      'A.vcf': vcf('a', ['rs1 1 100 A G 0/0', 'rs2 1 200 A G 0/1', '. 1 300 A G 1/1']),
      'B.vcf': vcf('b', ['rs1 1 150 A G 1/1', 'kgp2 1 200 A G 0/0', 'rs3 1 300 A G 0/1']),
    };
    const both = await merge(files);
    expect(both.rows()).toEqual(['rs3 1 300 A G 1/1 0/1']);
    expect(both.report.warnings).toEqual([
      expect.stringMatching(/^1 SNP had another ID .*--match pos/),
      expect.stringMatching(/^The join loses 3 of 4/),
    ]);
    const byId = await merge(files, { match: 'id' });
    expect(byId.rows()).toEqual(['rs1 1 100 A G 0/0 1/1', 'rs3 1 300 A G 1/1 0/1']);
    expect(said(byId.report)).toContain('Moved: 1 SNP to the position in the first file');
    expect((await merge(files, { match: 'pos' })).rows()).toEqual(['rs2 1 200 A G 0/1 0/0', 'rs3 1 300 A G 1/1 0/1']);
  });

  it('pairs the rows of a split multiallelic site by their alleles, and repeats in their order', async () => {
    const { space, rows } = await merge({
      'A.vcf': vcf('a', ['. 1 5 A G 0/0', '. 1 5 A C 0/1', 'r 1 9 C T 0/0', 'r 1 9 C T 1/1', 'r 2 9 C T 0/1']),
      'B.vcf': vcf('b', ['. 1 5 A T 0/0', '. 1 5 A C 1/1', '. 1 5 A G 0/1', 'r 1 9 C T 0/1', 'r 1 9 C T ./.']),
    });
    expect(rows()).toEqual(['. 1 5 A G 0/0 0/1', '. 1 5 A C 0/1 1/1', 'r 1 9 C T 0/0 0/1', 'r 1 9 C T 1/1 ./.']);
    expect(statuses(space).slice(4)).toEqual(['r absent', '1:5 absent']);
  });

  it('completes the alleles of a SNP that does not vary in one file', async () => {
    const { rows } = await merge({
      'A.vcf': vcf('a', ['x 1 1 A . 0/0', 'y 1 2 A . 0/0', 'z 1 3 C T 0/1']),
      'B.vcf': vcf('b', ['x 1 1 G A 0/1', 'y 1 2 G . 0/0', 'z 1 3 T . 0/0']),
    });
    expect(rows()).toEqual(['x 1 1 A G 0/0 0/1', 'y 1 2 A G 0/0 1/1', 'z 1 3 C T 0/1 1/1']);
  });

  it('believes declared strands, also for A/T SNPs', async () => {
    const { space, report } = await merge({
      'A.txt': peas('a1 a2', ['x 1 1 A/T + A B', 'y 1 2 A/G - A H', 'z 1 3 A/G + A H']),
      'B.txt': peas('b1 b2', ['x 1 1 A/T - A H', 'y 1 2 T/C + A B', 'z 1 3 T/C + A H']),
    });
    expect(space.read('out.txt')).toBe(peas('a1 a2 b1 b2', ['x 1 1 A/T + A B B H', 'y 1 2 A/G - A H A B']));
    expect(statuses(space)).toEqual(['x flipped', 'y flipped', 'z mismatch']);
    expect(report.warnings).toEqual([expect.stringMatching(/would match on the other strand/)]);
  });

  it('matches by ID where a file has no positions', async () => {
    const { space } = await merge({
      'A.txt': peas('a1 a2', ['x 1 0 A/G + A B', 'y 1 0 C/T + A H']),
      'B.txt': peas('b1 b2', ['y 1 20 C/T + B H', 'x 1 10 A/G + H H']),
    });
    expect(space.read('out.txt')).toBe(peas('a1 a2 b1 b2', ['x 1 10 A/G + A B H H', 'y 1 20 C/T + A H B H']));
  });

  it('makes the conflicting calls of a repeated sample missing, for good, and counts them', async () => {
    const { report, rows } = await merge({
      'A.vcf': vcf('a twice', ['x 1 1 A G 0/0 0|1', 'y 1 2 A G 0/0 ./.', 'z 1 3 A G 0/0 0/1']),
      'B.vcf': vcf('twice b', ['x 1 1 A G 1/1 0/1', 'y 1 2 G A 0/0 0/1', 'z 1 3 A G 1|0 0/1']),
      'C.vcf': vcf('c twice', ['x 1 1 A G 1/1 1/1', 'y 1 2 A G 1/1 ./.', 'z 1 3 A G 1/1 ./.']),
    });
    expect(rows()).toEqual(['x 1 1 A G 0/0 ./. 0/1 1/1', 'y 1 2 A G 0/0 1/1 0/1 1/1', 'z 1 3 A G 0/0 1|0 0/1 1/1']);
    expect(report.facts.conflicts).toBe(1);
    expect(said(report)).toContain('Repeated: 2 calls given twice; 1 conflict became missing');
  });

  it('keeps extra columns by their names', async () => {
    const { space } = await merge(
      {
        'A.txt': peas('Gene a1 a2', ['x 1 1 A/G + abc1 A B']),
        'B.txt': peas('Chip b1 b2', ['x 1 1 A/G + omni H H']),
      },
      { extraColumns: 1 },
    );
    expect(space.read('out.txt')).toBe(peas('Gene Chip a1 a2 b1 b2', ['x 1 1 A/G + abc1 omni A B H H']));
  });

  it('reports only the chosen loci, and counts the others', async () => {
    const { space, report } = await merge(pair, { region: '1:150-350' });
    expect(statuses(space)).toEqual(['swap swapped', 'flip flipped']);
    expect(said(report)).toContain('Left out: 3 SNPs by --region');
  });

  it('refuses one file, files with nothing in common, and more rows than fit the memory', async () => {
    await expect(merge({ 'A.vcf': FIRST })).rejects.toThrow(/two or more/);
    await expect(merge({ 'A.vcf': FIRST, 'B.vcf': vcf('b', []) })).rejects.toThrow(/B.vcf: the file has no usable SNP/);
    const other = vcf('b', ['far 2 1 A G 0/1']);
    await expect(merge({ 'A.vcf': FIRST, 'B.vcf': other })).rejects.toThrow(
      /no SNP in common.* 9 SNPs absent.*--loci all/,
    );
    const many = (sample) =>
      vcf(
        sample,
        Array.from({ length: 6000 }, (_, row) => `. 1 ${row + 1} A G 0/1`),
      );
    const space = workspace();
    const paths = ['a', 'b'].map((name) => space.path(space.write(`${name}.vcf`, many(name))));
    await expect(readAll(paths, { memory: 1 })).rejects.toThrow(/12,000 rows .* Give --memory 2/);
  });
});

describe('split followed by merge', () => {
  const body = (text) => text.slice(text.indexOf('#CHROM'));
  const SIMULATED = join(ROOT, 'samples/simulated/four-pops');

  it('returns a phased VCF, by population, by chromosome and by both, on any threads', async () => {
    const space = workspace();
    const split = async (input, values) =>
      (await runIn(space, 'split', input, values)).facts.parts.map((part) => part.genotypes);
    await runIn(space, 'convert', `${SIMULATED}.vcf.gz`, { to: 'vcf', out: 'whole' });
    const byPopulation = await split('whole.vcf', { by: 'pop', pops: `${SIMULATED}.pops.tsv`, out: 'p' });
    const byChromosome = await split('whole.vcf', { by: 'chr', out: 'c' });
    const byBoth = [];
    for (const [at, file] of byPopulation.entries())
      byBoth.push(...(await split(file, { by: 'chr', out: `pop${at + 1}` })));
    for (const files of [byPopulation, byChromosome.toReversed(), byBoth]) {
      const { facts } = await runIn(space, 'merge', files);
      expect(facts.loci.shared).toBe(2000);
      expect(body(space.read('out.vcf'))).toBe(body(space.read('whole.vcf')));
      expect(space.table('out.loci.tsv')).toHaveLength(2000);
    }
    expect(space.table('out.pops.tsv')).toEqual(space.table(`${SIMULATED}.pops.tsv`));
    space.peas('merge', ...byBoth, '--threads', 3, '--out', 'three');
    expect(space.read('three.vcf')).toBe(space.read('out.vcf'));
  });

  it('returns the HapMap sample byte for byte', async () => {
    const space = workspace();
    await runIn(space, 'merge', [CEU, YRI], { out: 'both' });
    await runIn(space, 'split', 'both.txt', { pops: 'both.pops.tsv' });
    expect(space.read('out_CEU.txt')).toBe(space.read(CEU));
    expect(space.read('out_YRI.txt')).toBe(space.read(YRI));
  });
});

describe('shared', () => {
  it("cuts each file to the shared loci, in the first file's order, strand, alleles and spelling", async () => {
    const { space, rows, report } = await merge(pair, {}, 'shared');
    expect(rows('out_A.vcf')).toEqual(vcfRows(FIRST).filter((row) => /^(same|swap|flip|both|at) /.test(row)));
    expect(rows('out_B.vcf')).toEqual([
      'same 1 100 A G 1/1 0/1 ./.',
      'swap 1 200 A G 1/1 1|0 ./.',
      'flip 1 300 A G 0/0 0/1 1/1',
      'both 1 400 A C 1/1 0/1 0/0',
      'at 1 800 A T 1/1 0/1 0/0',
    ]);
    expect(statuses(space)).toHaveLength(9);
    expect(report.facts.snps).toBe(5);
  });

  it("keeps each file's format, sample order and unchanged VCF lines, and compares files of the same samples", async () => {
    const second = vcf('t s', ['x chr1 1 A G 0/1 1/1', 'y chr1 2 G A 0/0 0/1', 'z chr1 3 A G 0/0 0/0'])
      .replaceAll('.\t.\t.\tGT', '50\tPASS\tDP=9\tGT')
      .replace('#CHROM', '##contig=<ID=chr1,length=9>\n#CHROM');
    const first = peas('s t', ['x 1 1 A/G + B H', 'y 1 2 A/G + H B']);
    const { space } = await merge({ 'chip.txt': first, 'reads.vcf': second }, {}, 'shared');
    expect(space.read('out_chip.txt')).toBe(first);
    expect(space.read('out_reads.vcf')).toContain('##contig=<ID=1,length=9>\n');
    expect(space.read('out_reads.vcf').split('FORMAT\t')[1]).toBe(
      't\ts\n1\t1\tx\tA\tG\t50\tPASS\tDP=9\tGT\t0/1\t1/1\n1\t2\ty\tA\tG\t.\tPASS\t.\tGT\t1/1\t0/1\n',
    );
  });

  it('applies the choice of samples to each file', async () => {
    const space = workspace();
    const inputs = Object.entries(pair).map(([name, text]) => space.write(name, text));
    const report = await runIn(space, 'shared', inputs, { keep: space.write('keep', 'b3\nb1\n') });
    expect(vcfRows(space.read('out_B.vcf'))[0]).toBe('same 1 100 A G 1/1 ./.');
    expect(space.exists('out_A.vcf')).toBe(false);
    expect(said(report)).toContainEqual(expect.stringMatching(/^Not written: .*A.vcf/));
  });
});
