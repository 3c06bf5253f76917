import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refusal, table } from '../../support/inputs.ts';
import { peas, readJoined, said, statuses, vcf, vcfRows } from '../../support/merging.ts';
import { needs } from '../../support/programs.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

const HEADER = '#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT';
const codes = ({ checks }) => checks.filter(({ level }) => level === 'warning').map(({ code }) => code);
const write = (space, files) => Object.entries(files).map(([name, text]) => space.write(name, text));

describe('VCFs with one REF', () => {
  const FILES = {
    'a.vcf': vcf('A1 A2', ['. 1 100 A C,T 1/2 1/1', '. 1 200 A G,T 1/2 1/2', '. 1 300 A G 0/0 0/1', '. 1 400 A C 0 1']),
    'b.vcf': vcf('B1 B2', ['. 1 100 A . 0/0 0/0', '. 1 200 A G,T 1/2 1/2', '. 1 300 A T,C 1/1 1/2', '. 1 400 A C 0 1']),
  };

  test('keep it, are never flipped, and lose only the calls that two alleles cannot hold', async () => {
    const space = workspace();
    const report = await runIn(space, 'merge', write(space, FILES));
    expect(vcfRows(space.read('out.vcf'))).toEqual([
      '. 1 100 A C ./. 1/1 0/0 0/0',
      '. 1 200 A G,T 1/2 1/2 1/2 1/2',
      '. 1 300 A T 0/0 ./. 1/1 ./.',
      '. 1 400 A C 0 1 0 1',
    ]);
    expect(said(report)).toContain('Reduced: 3 calls with a third allele became missing');
  });

  test('are cut to the same two alleles by shared', async () => {
    const space = workspace();
    await runIn(space, 'shared', write(space, FILES));
    expect(['out_a.vcf', 'out_b.vcf'].map((name) => vcfRows(space.read(name))[0])).toEqual([
      '. 1 100 A C ./. 1/1',
      '. 1 100 A C 0/0 0/0',
    ]);
  });

  test('are no reason to flip a chip whose alleles fit REF', async () => {
    const space = workspace();
    const files = {
      'a.vcf': vcf('a', ['x 1 1 A C,T 1/2', 'y 1 2 A G 0/1']),
      'b.txt': peas('b', ['x 1 1 A/G ? A', 'y 1 2 T/C ? A']),
    };
    await runIn(space, 'merge', write(space, files));
    expect(statuses(space)).toEqual(['x mismatch', 'y flipped']);
  });

  test('match where one lists several IDs', async () => {
    const read = await readJoined(workspace(), {
      'a.vcf': vcf('a', ['x;y 1 1 A G 0/1']),
      'b.vcf': vcf('b', ['y 1 1 A G 1/1']),
    });
    expect([read.snps[0].id, read.calls]).toEqual(['x;y', [[1, 2]]]);
  });
});

describe('merge of random VCFs with up to four alleles', () => {
  const SITES = 25;
  const call = fc.tuple(fc.constantFrom('x/y', 'x/y', 'x|y', 'x', './.'), fc.nat(3), fc.nat(3));
  const row = fc.record({
    isThere: fc.nat(7).map((draw) => draw > 0),
    others: fc.shuffledSubarray([1, 2, 3]),
    filter: fc.constantFrom('PASS', 'PASS', '.', 'low', 'odd'),
    calls: fc.array(call, { minLength: 3, maxLength: 3 }),
  });
  const inputs = fc.array(fc.array(row, { minLength: SITES, maxLength: SITES }), { minLength: 2, maxLength: 3 });
  const META = [
    '##fileformat=VCFv4.2',
    '##contig=<ID=1>',
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="GT">',
    ...['low', 'odd'].map((name) => `##FILTER=<ID=${name},Description="x">`),
  ];

  function vcfText(rows, file) {
    const lines = rows.flatMap(({ isThere, others, filter, calls }, site) => {
      const alleles = [0, ...others].map((step) => 'ACGT'[(site + step) % 4]);
      const cells = calls.map(([form, x, y]) => form.replace('x', x % alleles.length).replace('y', y % alleles.length));
      return isThere || site === 0
        ? [`1 ${site + 1} . ${alleles[0]} ${alleles.slice(1).join() || '.'} . ${filter} . GT ${cells.join(' ')}`]
        : [];
    });
    return table([...META, `${HEADER} ${[0, 1, 2].map((sample) => `f${file}s${sample}`).join(' ')}`, ...lines]);
  }

  /** By position: REF, the filters, and the calls in letters. Order counts only in a phased heterozygote. */
  function sitesOf(text) {
    const rows = text.split('\n').filter((line) => /^\d/.test(line));
    return new Map(
      rows.map((line) => {
        const [, pos, , ref, alt, , filter, , , ...cells] = line.split('\t');
        const alleles = [ref, ...alt.split(',')];
        const calls = cells.map((cell) => {
          const letters = cell.split(/[/|]/).map((index) => alleles[index]);
          if (letters.includes(undefined)) return '.';
          return cell.includes('|') && letters[0] !== letters[1] ? letters.join('|') : letters.sort().join('/');
        });
        return [pos, { ref, filters: filter.split(';').sort(), calls }];
      }),
    );
  }

  test('never contradicts bcftools merge, and loses no call of a site with two alleles', async (context) => {
    needs(context, 'bcftools', 'bgzip');
    const space = workspace();
    const seen = { same: 0, lost: 0 };
    const property = fc.asyncProperty(inputs, fc.constantFrom('shared', 'all'), async (files, loci) => {
      const names = files.map((rows, file) => space.write(`${file}.vcf`, vcfText(rows, file)));
      const script =
        'for f; do bgzip -c $f > $f.gz && bcftools index -f $f.gz; done; bcftools merge -m all $(printf "%s.gz " "$@")';
      const theirs = sitesOf(space.peer('sh', ['-c', script, 'sh', ...names]).stdout);
      await runIn(space, 'merge', names, { loci });
      const ours = sitesOf(space.read('out.vcf'));
      const isKept = (pos) => loci === 'all' || pos === '1' || files.every((rows) => rows[pos - 1].isThere);
      expect([...ours.keys()]).toEqual([...theirs.keys()].filter(isKept));
      for (const [pos, site] of ours) {
        const { ref, filters, calls } = theirs.get(pos);
        const isBiallelic = new Set(calls.join().match(/[ACGT]/g)).size <= 2;
        expect(site).toEqual({
          ref,
          filters,
          calls: calls.map((each, at) => (!isBiallelic && site.calls[at] === '.' ? '.' : each)),
        });
        for (const [at, each] of calls.entries()) if (each !== '.') seen[site.calls[at] === each ? 'same' : 'lost']++;
      }
    });
    await fc.assert(property, {
      numRuns: process.env.FUZZ_SECONDS ? 500 : 20,
      seed: Number(process.env.FUZZ_SEED ?? 1),
    });
    expect(seen.lost).toBeGreaterThan(0);
    expect(seen.same).toBeGreaterThan(seen.lost);
  });
});

describe('a join', () => {
  /** As a caller writes them for each sample alone: only the sites at which it differs from the reference. */
  const calledAlone = (name, sites) =>
    vcf(
      name,
      sites.map((pos) => `. 1 ${pos} A G 0/1`),
    );

  test('that loses most SNPs warns and advises joint calling, in any tool', async () => {
    const space = workspace();
    const inputs = write(space, {
      'a.vcf': calledAlone('a', [1, 2, 3, 4]),
      'b.vcf': calledAlone('b', [4, 5, 6, 7, 8]),
    });
    const loss = async (...run) => (await runIn(space, ...run)).checks.find(({ code }) => code === 'join-loss');
    expect(await loss('stats', inputs)).toMatchObject({
      code: 'join-loss',
      level: 'warning',
      text: expect.stringMatching(/^The join loses 7 of 8 SNPs \(87.5%\).*biased.*joint calling/),
    });
    expect((await loss('merge', inputs, { loci: 'all' })).text).toMatch(/^The files do not share 7 of 8 SNPs/);
    expect(await loss('stats', inputs, { region: '1:4-5' })).toBeUndefined();
  });

  test('that loses few says how many, and does not warn', async () => {
    const space = workspace();
    const report = await runIn(
      space,
      'merge',
      write(space, { 'a.vcf': calledAlone('a', [1, 2, 3, 4]), 'b.vcf': calledAlone('b', [2, 3, 4]) }),
    );
    expect([codes(report), said(report)]).toEqual([
      [],
      expect.arrayContaining(['Left out: 1 SNP absent from some of the files']),
    ]);
  });

  test.each([
    ['GATK', '<NON_REF>', 'G,<NON_REF>'],
    ['bcftools', '<*>', 'G,<*>'],
    ['Strelka', '.', 'G'],
  ])('of gVCFs as %s writes them is refused; one alone draws a warning', async (_, unseen, alt) => {
    const space = workspace();
    const gvcf = (name, pos) =>
      table([
        `${HEADER} ${name}`,
        `1 1 . A ${unseen} . . END=${pos - 1} GT:DP 0/0:30`,
        `1 ${pos} . A ${alt} 50 . . GT:DP 0/1:30`,
        `1 300 . A ${alt} 50 . . GT:DP 1/1:30`,
      ]);
    const inputs = write(space, { 'one.g.vcf': gvcf('S1', 100), 'two.g.vcf': gvcf('S2', 200) });
    expect((await refusal(runIn(space, 'ind-dist', inputs))).problem).toMatch(
      /^gVCFs cannot be joined.*2 reference blocks.*joint genotyping/,
    );
    const alone = await runIn(space, 'info', inputs[0]);
    expect([codes(alone), said(alone)]).toEqual([
      ['gvcf'],
      expect.arrayContaining(['Skipped: 1 reference block of a gVCF', 'SNPs: 2']),
    ]);
  });

  test('that holds one ID under two families warns, and names it', async () => {
    const space = workspace();
    const set = (prefix, family, other) => {
      space.write(`${prefix}.map`, '1 x 0 1\n');
      return space.write(`${prefix}.ped`, `${family} anna 0 0 0 -9 A G\n${family} ${other} 0 0 0 -9 A A\n`);
    };
    const report = await runIn(space, 'merge', [set('a', 'north', 'ben'), set('b', 'south', 'cleo')]);
    expect(report.checks.find(({ code }) => code === 'repeated-id')).toMatchObject({
      level: 'warning',
      text: expect.stringMatching(/^1 sample ID stands in different families: anna\..*counts twice/),
    });
    expect(codes(await runIn(space, 'merge', [set('a', 'north', 'ben'), set('b', 'north', 'cleo')]))).toEqual([]);
  });
});
