import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { unitDrawer } from '../../../src/core/resampling/bootstrap.ts';
import { populationFileOf, randomCalls, vcfOf } from '../../support/genotypes.ts';
import { needs } from '../../support/programs.ts';
import { expectDigits, runIn } from '../../support/run.ts';
import { branchesOf, expectSameTree, parseNewick, plainSharing, supportOf, tipsOf } from '../../support/trees.ts';
import { CEU, parseTable, reference, workspace, YRI } from '../../support/workspace.ts';

const MATRIX_ONLY = { matrix: 'tsv', noTree: true, axes: 0 };

/** The lower triangles of a PHYLIP file, end to end. */
function phylipTriangles(text) {
  const lines = text.trimEnd().split('\n');
  const stride = Number(lines[0]) + 1;
  const lowerCells = (line, row) => line.slice(10).trim().split(' ').slice(0, row).map(Number);
  return lines.flatMap((line, index) => (index % stride === 0 ? [] : lowerCells(line, (index % stride) - 1)));
}

function tableTriangle(rows) {
  return rows.flatMap((cells, row) => rows.slice(0, row).map(({ name }) => Number(cells[name])));
}

function named(vcf, names) {
  return vcf.replace(/FORMAT\ts1.*/, () => ['FORMAT', ...names].join('\t'));
}

describe('ind-dist on the HapMap sample', () => {
  it("gives PLINK's distances and R's principal coordinates", async () => {
    const space = workspace();
    const { facts } = await runIn(space, 'ind-dist', [CEU, YRI]);
    const table = space.table('out.asd.tsv');
    const plink = phylipTriangles(reference('distances/hapmap.plink.phy'));
    expect(table.find(({ name }) => name === 'NA06985').NA06991).toBe('0.175722');
    expectDigits(tableTriangle(table), plink, 6);
    expectDigits(phylipTriangles(space.read('out.asd.phy')), plink, 6);

    const [ours, theirs] = [space.table('out.asd.pcoa.tsv'), parseTable(reference('distances/hapmap.cmdscale.tsv'))];
    expect(ours.map(({ sample, pop }) => [sample, pop])).toEqual(
      theirs.map(({ sample }, row) => [sample, row < 90 ? 'CEU' : 'YRI']),
    );
    for (const axis of [1, 2, 3, 4]) {
      const sign = Math.sign(ours[0][`axis${axis}`] * theirs[0][`X${axis}`]);
      expect(ours.map((row) => sign * row[`axis${axis}`])).toEqual(
        theirs.map((row) => expect.closeTo(Number(row[`X${axis}`]), 4)),
      );
    }
    expectDigits(facts.axis_shares, reference('distances/hapmap.shares.txt').trim().split('\n').map(Number), 6);
    expectSameTree(space.read('out.asd.nwk'), reference('distances/hapmap.ape.nwk'), 2e-6);
  });

  it('roots on a population', async () => {
    const space = workspace();
    const { warnings } = await runIn(space, 'ind-dist', [CEU, YRI], { outgroup: 'YRI', axes: 0 });
    const halves = parseNewick(space.read('out.asd.nwk')).children.map(tipsOf);
    const yri = space
      .table('out.asd.tsv')
      .slice(90)
      .map(({ name }) => name);
    expect(halves.map((tips) => tips.sort())).toContainEqual(yri.sort());
    expect(warnings).toEqual([]);
  });
});

describe('the matrix files', () => {
  it('have the layouts that MEGA and PHYLIP read', async () => {
    const space = workspace();
    await runIn(
      space,
      'ind-dist',
      space.write(
        'in.vcf',
        vcfOf([
          [2, 0, 1],
          [1, 3, 0],
          [2, 1, 2],
        ]),
      ),
    );
    expect(space.read('out.asd.tsv')).toBe(
      'name\ts1\ts2\ts3\ns1\t0\t0.75\t0.333333\ns2\t0.75\t0\t0.5\ns3\t0.333333\t0.5\t0\n',
    );
    expect(space.read('out.asd.meg')).toBe(
      '#mega\n!Title asd;\n!Format DataType=Distance DataFormat=LowerLeft NTaxa=3;\n#s1\n#s2\n#s3\n0.75000000\n0.33333333 0.50000000\n',
    );
    expect(space.read('out.asd.phy')).toBe(
      '    3\ns1         0.00000000 0.75000000 0.33333333\ns2         0.75000000 0.00000000 0.50000000\ns3         0.33333333 0.50000000 0.00000000\n',
    );
    expect(space.read('out.asd.nwk')).toBe('(s1:0.29166667,s2:0.45833333,s3:0.04166667);\n');
    expect(space.exists('out.ind-dist.names.tsv')).toBe(false);
  });

  it('keep names as text, and lead back to the same tree', async () => {
    const space = workspace();
    const names = [
      '=1+1',
      "O'Neil (b):1;",
      'a very long name, one',
      'a very long name, two',
      '"q" r',
      'Zoë',
      '[x]',
      '007',
      '#7',
    ];
    const vcf = space.write('in.vcf', named(vcfOf(randomCalls({ snps: 300, samples: names.length })), names));
    await runIn(space, 'ind-dist', vcf, { bootstrap: 10, seed: 1 });
    expect(tipsOf(parseNewick(space.read('out.asd.nwk'))).sort()).toEqual(names.toSorted());
    for (const file of ['asd.tsv', 'asd.pcoa.tsv', 'ind-dist.names.tsv'])
      expect(space.read(`out.${file}`)).not.toMatch(/(^|\t)=/m);
    const key = space.table('out.ind-dist.names.tsv');
    const shorts = (target) =>
      key.filter((row) => row.target === target && row.kind === 'sample').map(({ short }) => short.replace(/^'/, ''));
    expect(space.read('out.asd.phy').match(/^\S+/gm)).toEqual(shorts('phylip'));
    expect(
      space
        .read('out.asd.meg')
        .match(/(?<=^#).*/gm)
        .slice(1),
    ).toEqual(shorts('mega'));

    await runIn(space, 'tree', 'out.asd.tsv', { out: 'again', bootFile: space.path('out.asd.boot.phy') });
    expectSameTree(space.read('again.nwk'), space.read('out.asd.nwk'), 2e-6);
    expect(supportOf(space.read('again.nwk'))).toEqual(supportOf(space.read('out.asd.nwk')));
  });

  it('mark a pair without a common SNP, and skip what cannot', async () => {
    const space = workspace();
    const vcf = space.write(
      'in.vcf',
      vcfOf([
        [0, 3, 1],
        [3, 2, 1],
      ]),
    );
    const { warnings, facts } = await runIn(space, 'ind-dist', vcf, { bootstrap: 3 });
    expect(space.table('out.asd.tsv')[0]).toEqual({ name: 's1', s1: '0', s2: 'NA', s3: '0.5' });
    expect(space.read('out.asd.meg')).toContain('\n?\n0.50000000 0.50000000\n');
    expect(space.list().filter((name) => name.includes('asd'))).toEqual(['out.asd.meg', 'out.asd.tsv']);
    expect(warnings.join()).toContain('NA for s1 and s2');
    expect(facts.undefined_pairs).toBe(1);
  });

  it('have no tree for two samples', async () => {
    const space = workspace();
    await runIn(space, 'ind-dist', space.write('in.vcf', vcfOf([[0, 1]])));
    expect(space.exists('out.asd.nwk')).toBe(false);
    expect(space.read('out.asd.pcoa.tsv')).toBe('sample\tpop\taxis1\ns1\tALL\t0.25\ns2\tALL\t-0.25\n');
  });
});

describe('allele-sharing distances', () => {
  it('do not change with the order of samples or SNPs, or with swapped alleles', async () => {
    const space = workspace();
    const order = (length) => fc.shuffledSubarray([...Array(length).keys()], { minLength: length });
    const holds = async (seed, samples, snps, swapped) => {
      const calls = randomCalls({ snps: 130, samples: 70, missing: (seed % 4) / 10, seed });
      const changed = snps.map((snp) =>
        samples.map((sample) => (swapped.includes(snp) ? [2, 1, 0, 3] : [0, 1, 2, 3])[calls[snp][sample]]),
      );
      await runIn(space, 'ind-dist', space.write('a.vcf', vcfOf(calls)), { ...MATRIX_ONLY, out: 'a' });
      const vcf = named(
        vcfOf(changed),
        samples.map((sample) => `s${sample + 1}`),
      );
      await runIn(space, 'ind-dist', space.write('b.vcf', vcf), { ...MATRIX_ONLY, out: 'b' });
      const rows = space.table('a.asd.tsv');
      expect(space.table('b.asd.tsv')).toEqual(samples.map((sample) => rows[sample]));
    };
    const swaps = fc.subarray([...Array(130).keys()]);
    await fc.assert(fc.asyncProperty(fc.nat(1000), order(70), order(130), swaps, holds), { seed: 1, numRuns: 10 });
  });

  it.each([
    [{ to: 'bed' }, 'bed'],
    [{ to: 'ped' }, 'ped'],
    [{ to: 'vcf.gz' }, 'vcf.gz'],
    [{ to: 'hapmap' }, 'hmp.txt'],
    [{ to: 'peas', coding: '123' }, 'txt'],
    [{ to: 'peas', coding: 'acgt', layout: 'samples' }, 'txt'],
  ])('are the same from %j', async (format, ending) => {
    const space = workspace();
    const calls = randomCalls({ snps: 90, samples: 11 });
    await runIn(space, 'convert', space.write('in.vcf', vcfOf(calls)), { ...format, out: 'copy' });
    await runIn(space, 'ind-dist', `copy.${ending}`, MATRIX_ONLY);
    expectDigits(tableTriangle(space.table('out.asd.tsv')), plainSharing(calls), 6);
  });

  it('add up over many batches, in replicates too', async () => {
    const space = workspace();
    const calls = randomCalls({ snps: 70_000, samples: 4, missing: 0.2 });
    await runIn(space, 'ind-dist', space.write('in.vcf', vcfOf(calls)), { bootstrap: 1, seed: 5 });
    const weights = unitDrawer({ seed: 5, unitCount: 70_000 })(0, 0, 70_000);
    expectDigits(phylipTriangles(space.read('out.asd.phy')), plainSharing(calls), 8);
    expectDigits(phylipTriangles(space.read('out.asd.boot.phy')), plainSharing(calls, weights), 8);
  });

  it('are byte-identical on 1, 2 and 5 threads', () => {
    const space = workspace();
    space.peas(
      'simulate',
      '--samples',
      420,
      '--snps',
      34_000,
      '--missing',
      0.04,
      '--to',
      'bed',
      '--seed',
      1,
      '--out',
      'in',
    );
    const [one, ...others] = [1, 2, 5].map((threads) => {
      space.peas(
        'ind-dist',
        'in.bed',
        '--bootstrap',
        3,
        '--seed',
        2,
        '--threads',
        threads,
        '--quiet',
        '--force',
        '--out',
        'o',
      );
      return ['tsv', 'meg', 'phy', 'boot.phy', 'nwk', 'pcoa.tsv'].map((ending) => space.read(`o.asd.${ending}`));
    });
    for (const files of others) expect(files.map((text, index) => text === one[index])).not.toContain(false);
  });
});

describe('the bootstrap', () => {
  it('counts all SNPs of a window as often as it is drawn', async () => {
    const space = workspace();
    const calls = randomCalls({ snps: 300, samples: 30 });
    await runIn(space, 'ind-dist', space.write('in.vcf', vcfOf(calls)), { bootstrap: 4, blockKb: '10', seed: 3 });
    const expected = [0, 1, 2, 3].flatMap((replicate) => {
      const draws = unitDrawer({ seed: 3, unitCount: 30 })(replicate, 0, 30);
      return [
        ...plainSharing(
          calls,
          calls.map((_, snp) => draws[Math.floor(snp / 10)]),
        ),
      ];
    });
    expectDigits(phylipTriangles(space.read('out.asd.boot.phy')), expected, 8);
  });

  it('leaves out and counts replicates in which a pair has no SNP', async () => {
    const space = workspace();
    const vcf = space.write(
      'in.vcf',
      vcfOf([
        [0, 1, 2, 1],
        [3, 2, 1, 0],
        [3, 0, 0, 2],
      ]),
    );
    const { warnings } = await runIn(space, 'ind-dist', vcf, { bootstrap: 30, seed: 1 });
    const draw = unitDrawer({ seed: 1, unitCount: 3 });
    const lost = [...Array(30).keys()].filter((replicate) => draw(replicate, 0, 1)[0] === 0).length;
    expect(warnings.join()).toContain(`in ${lost} of 30 replicates`);
    expect(space.read('out.asd.boot.phy').match(/^ +4$/gm)).toHaveLength(30 - lost);
  });

  it("goes through PHYLIP's neighbor and consense, which find our support", async (context) => {
    needs(context, 'phylip');
    const space = workspace();
    const names = Array.from({ length: 12 }, (_, index) => `long name (${index})`);
    const vcf = space.write('in.vcf', named(vcfOf(randomCalls({ snps: 800, samples: 12 })), names));
    await runIn(space, 'ind-dist', vcf, { bootstrap: 20, seed: 1 });
    const phylip = (program, name, content, keys) => {
      for (const old of ['outfile', 'outtree']) rmSync(space.path(old), { force: true });
      space.write(name, content);
      space.peer('phylip', [program], { input: keys });
      return space.read('outtree');
    };
    const trees = phylip('neighbor', 'infile', space.read('out.asd.boot.phy'), 'M\n20\n1\nY\n');
    const consensus = branchesOf(phylip('consense', 'intree', trees, 'Y\n'));

    await runIn(space, 'tree', 'out.asd.phy', { out: 'short', bootFile: space.path('out.asd.boot.phy') });
    const ours = Object.entries(supportOf(space.read('short.nwk'))).filter(([, support]) => support !== '');
    const replicates = trees.match(/[^;]+;/g).map(branchesOf);
    expect(ours).toEqual(ours.map(([side]) => [side, String(5 * replicates.filter((each) => side in each).length)]));
    const majority = ours.filter(([, support]) => support > 50);
    expect(majority.length).toBeGreaterThan(0);
    expect(majority).toEqual(majority.map(([side]) => [side, String(5 * consensus[side].length)]));
  });
});

describe('ind-dist', () => {
  it.each([
    [1, {}, 'two or more samples'],
    [4, { outgroup: 'P9', pops: 'pops' }, 'Its tips are s1, s2, s3, s4, and the populations P1, P2.'],
    [4, { outgroup: 's1', noTree: true }, 'cannot go with --no-tree'],
    [4, { blockKb: '50' }, '--block-kb needs --bootstrap'],
    [4, { blockKb: 'big', bootstrap: 5 }, 'neither a number above 0 nor auto'],
    [6000, { memory: 200 }, /Distances between 6,000 samples would need \d+ MB.*--no-tree/],
  ])('refuses case %#', async (samples, values, message) => {
    const space = workspace();
    space.write('pops', populationFileOf(samples, 2));
    const vcf = space.write('in.vcf', vcfOf(randomCalls({ snps: 2, samples })));
    await expect(runIn(space, 'ind-dist', vcf, values)).rejects.toThrow(message);
  });
});
