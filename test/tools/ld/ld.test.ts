import { describe, expect, it } from 'vitest';
import { writeHapmapSample } from '../../../scripts/peer-input.mjs';
import { drifted, labelled } from '../../support/drifted.ts';
import { populationFileOf, vcfOf } from '../../support/genotypes.ts';
import { linkedCalls, minorFrequency, pairsInReach, plainLinkage, runIn, unevenPlaces } from '../../support/linkage.ts';
import { needs } from '../../support/programs.ts';
import { CEU, parseTable, ROOT, reference, workspace, YRI } from '../../support/workspace.ts';

const ours = (rows) =>
  rows.map((row) => [`${row.chrom.replace('chr', '')} ${row.pos1} ${row.pos2}`, +row.r2, +row.dprime]);
const plinks = (rows) => rows.map((row) => [`${row.CHR_A} ${row.BP_A} ${row.BP_B}`, +row.R2, +row.DP]);

/** The same pairs in the same order, with values equal to the six digits that are written. */
function expectSamePairs(got, wanted) {
  expect(wanted.length).toBeGreaterThan(100);
  expect(got.length).toBe(wanted.length);
  expect(got.find(([key], row) => key !== wanted[row][0])).toBeUndefined();
  const differs = ([, r2, dPrime], row) =>
    !(Math.max(Math.abs(r2 - wanted[row][1]), Math.abs(dPrime - wanted[row][2])) < 1.1e-6);
  expect(got.filter(differs)).toEqual([]);
}

describe('against other programs', () => {
  it('gives the r² and D′ of PLINK in each population of the sample', async () => {
    const space = workspace();
    const report = await runIn(space, 'ld', [CEU, YRI], { pairs: true, maxKb: 3 });
    const wanted = ['CEU', 'YRI'].flatMap((name) => plinks(parseTable(reference(`linkage/${name}.ld`))));
    expectSamePairs(ours(space.table('out.ld-pairs.tsv')), wanted);
    expect(report.facts.method).toBe('unphased');
  });

  it('agrees with an installed PLINK on every pair within 200 kb', async (context) => {
    needs(context, 'plink1.9', 'plink2');
    const space = workspace();
    writeHapmapSample(ROOT, space.dir, 'CEU', ['CEU']);
    const window = ['--ld-window-kb', 200, '--ld-window', 99999, '--ld-window-r2', 0];
    space.peer('plink1.9', ['--bfile', 'CEU', '--r2', 'dprime', '--maf', 0.05, ...window, '--threads', 1]);
    await runIn(space, 'ld', CEU, { pairs: true });
    expectSamePairs(ours(space.table('out.ld-pairs.tsv')), plinks(parseTable(space.read('plink.ld'), /\s+/)));
    expect(space.read('out.ld-pairs.tsv')).toContain(
      '\trs5993821\t15516658\trs361944\t15544372\t0.0662853\t0.570161\n',
    );
  });

  it('counts phased haplotypes as VCFtools does, and with --unphased estimates them as PLINK does', async () => {
    const space = workspace();
    space.write('in.vcf', reference('linkage/simulated.vcf'));
    const { facts } = await runIn(space, 'ld', 'in.vcf', { pairs: true });
    const wanted = parseTable(reference('linkage/simulated.hap.ld')).map((row) => [
      `${row.CHR} ${row.POS1} ${row.POS2}`,
      Number(row['R^2']),
      Math.abs(row.Dprime),
    ]);
    expectSamePairs(ours(space.table('out.ld-pairs.tsv')), wanted);
    expect(facts.method).toBe('phased');

    await runIn(space, 'ld', 'in.vcf', { pairs: true, unphased: true });
    expectSamePairs(ours(space.table('out.ld-pairs.tsv')), plinks(parseTable(reference('linkage/simulated.ld'))));
  });
});

describe('a case by hand', () => {
  // SNPs 1 and 2 are the same; SNP 3 has one of their four copies of allele 2 (r² 1/7); SNP 4 is unlinked to 1 and 2.
  const calls = [
    ['0|0', '0|0', '1|1', '1|1'],
    ['0|0', '0|0', '1|1', '1|1'],
    ['0|0', '0|0', '0|0', '0|1'],
    ['0|1', '0|1', '0|1', '0|1'],
  ];
  const positions = [1000, 2000, 3500, 4500];
  const run = async (values) => {
    const space = workspace();
    space.write(
      'in.vcf',
      vcfOf(calls, (row) => ({ pos: positions[row] })),
    );
    return { space, report: await runIn(space, 'ld', 'in.vcf', { maxKb: 2.5, binKb: 1, ...values }) };
  };

  it('bins distances as (from, to], up to and including --max-kb', async () => {
    const { space } = await run({});
    const rows = (chrom) => [
      `ALL\t${chrom}\t0\t1000\t2\t0.571429\t1`,
      `ALL\t${chrom}\t1000\t2000\t1\t0.142857\t1`,
      `ALL\t${chrom}\t2000\t2500\t2\t0.0714286\t0.5`,
    ];
    const header = 'pop\tchrom\tfrom\tto\tpairs\tmean_r2\tmean_dprime';
    expect(space.read('out.ld-decay.tsv')).toBe(`${[header, ...rows(1), ...rows('ALL')].join('\n')}\n`);
    // Half of 4/7 is two thirds of the way from 4/7 at 500 to 1/7 at 1,500, and 0.2 is 13/15 of it.
    expect(space.read('out.ld-summary.tsv')).toContain('ALL\tALL\t4\t5\t0.285714\t0.8\t1166.67\t1366.67\n');
    const filled = space.table('out.ld-hist.tsv').filter(({ pairs }) => pairs !== '0');
    expect(filled.map(({ measure, from, to, pairs }) => `${measure} ${from} ${to} ${pairs}`)).toEqual([
      'r2 0 0.05 1',
      'r2 0.1 0.15 3',
      'r2 0.95 1 1',
      'dprime 0 0.05 1',
      'dprime 0.95 1 4',
    ]);
    expect(space.exists('out.ld-pairs.tsv')).toBe(false);
    expect(space.read('out.ld-decay.svg')).toContain('<svg');
  });

  it('applies --min-r2 to the list alone, and keeps values equal to a threshold', async () => {
    const { space, report } = await run({ pairs: true, minR2: 1, maf: 0.125 });
    expect(space.table('out.ld-pairs.tsv').map(({ snp1, snp2 }) => [snp1, snp2])).toEqual([['rs1', 'rs2']]);
    expect(report.facts).toMatchObject({ pairs: 5, pairs_listed: 1 });
    expect((await run({ maf: 0.126 })).report.facts.pairs).toBe(2);
  });
});

describe('on input of many chunks', () => {
  const places = unevenPlaces([1500, 1, 3, 900], 500);
  const calls = linkedCalls({ snps: places.length, samples: 90 });
  const prepare = (order = [...calls.keys()]) => {
    const space = workspace();
    const snpAt = (row) => ({ ...places[order[row]], id: `rs${order[row]}` });
    space.write(
      'in.vcf',
      vcfOf(
        order.map((row) => calls[row]),
        snpAt,
      ),
    );
    space.write('pops.txt', populationFileOf(90, 3));
    return space;
  };

  it('finds every pair of each population and chromosome', async () => {
    const space = prepare();
    const { facts, views } = await runIn(space, 'ld', 'in.vcf', { pops: 'pops.txt', pairs: true, maxKb: 4, maf: 0.1 });
    const byPopulation = [0, 1, 2].map((population) => {
      const own = calls.map((row) => row.filter((_, sample) => sample % 3 === population));
      const common = own.map((row) => minorFrequency(row) >= 0.1);
      return [...pairsInReach(places, 4000)].flatMap(([first, second]) => {
        const values = common[first] && common[second] && plainLinkage(own[first], own[second], true);
        return values ? [[`${places[first].chrom} ${places[first].pos} ${places[second].pos}`, ...values]] : [];
      });
    });
    expectSamePairs(ours(space.table('out.ld-pairs.tsv')), byPopulation.flat());
    for (const [population, pairs] of byPopulation.entries()) {
      expect(facts.populations[population].pairs).toBe(pairs.length);
      const mean = pairs.reduce((total, [, r2]) => total + r2, 0) / pairs.length;
      expect(facts.populations[population].mean_r2).toBeCloseTo(mean, 10);
    }
    expect(views[0].series.map(({ name }) => name)).toEqual(['P1', 'P2', 'P3']);
  });

  it('writes the same bytes on 1, 2 and 5 threads', async () => {
    const space = prepare();
    const outputs = [];
    for (const threads of [1, 2, 5]) {
      const values = { pops: 'pops.txt', pairs: true, minR2: 0.5, maxKb: 50, unphased: true, threads };
      const { facts } = await runIn(space, 'ld', 'in.vcf', values);
      outputs.push([facts, ...['decay', 'hist', 'summary', 'pairs'].map((name) => space.read(`out.ld-${name}.tsv`))]);
    }
    expect(outputs.slice(1)).toEqual([outputs[0], outputs[0]]);
  });

  it('sorts input that is out of order', async () => {
    const [sorted, reversed] = [prepare(), prepare([...calls.keys()].reverse())];
    for (const space of [sorted, reversed]) await runIn(space, 'ld', 'in.vcf', { maxKb: 20 });
    expect(reversed.read('out.ld-decay.tsv')).toBe(sorted.read('out.ld-decay.tsv'));
  });
});

describe('says so', () => {
  const attempt = (calls, values = {}, snpAt = undefined, labels = undefined) => {
    const space = workspace();
    space.write('in.vcf', vcfOf(calls, snpAt));
    const pops =
      labels && space.write('pops.txt', labels.map((label, sample) => `s${sample + 1}\t${label}\n`).join(''));
    return runIn(space, 'ld', 'in.vcf', { ...values, pops });
  };
  const some = (samples) => linkedCalls({ snps: 12, samples });

  it('when there are too few samples', async () => {
    await expect(attempt(some(1))).rejects.toThrow(/too few samples/);
    const { warnings, facts } = await attempt(some(6), {}, undefined, [...'ABBBBB']);
    expect(warnings).toEqual([expect.stringMatching(/left out A, with only 1/), expect.stringMatching(/in B \(5\)/)]);
    expect(facts.populations.map(({ pop }) => pop)).toEqual(['B']);
  });

  it('when no pair is in range or none varies', async () => {
    await expect(attempt(some(20), { maxKb: 0.5 })).rejects.toThrow(/no pair in range.*--max-kb/);
    const apart = [
      [0, 1, 3, 3],
      [3, 3, 0, 1],
    ];
    await expect(attempt(apart)).rejects.toThrow(/1 pair in range, a SNP does not vary/);
    const constantInB = some(10).map((row) => [...row, ...Array(10).fill('0|0')]);
    const { warnings } = await attempt(constantInB, {}, undefined, [...'A'.repeat(10), ...'B'.repeat(10)]);
    expect(warnings).toEqual([expect.stringMatching(/^No pair in range in B/)]);
  });

  it('when positions are unknown', async () => {
    await expect(attempt(some(20), {}, () => ({ pos: 0 }))).rejects.toThrow(/no positions/);
    const same = Array(4).fill([...Array(5).fill(0), ...Array(5).fill(2)]);
    const { warnings, facts } = await attempt(same, {}, (row) => ({ pos: row }));
    expect(warnings).toContain('1 SNP without a position: left out.');
    expect(facts.pairs).toBe(3);
  });

  it('when sample sizes differ enough to mislead', async () => {
    const labelled = (few) => attempt(some(60), {}, undefined, [...'A'.repeat(few), ...'B'.repeat(60 - few)]);
    expect((await labelled(12)).warnings).toEqual([expect.stringMatching(/from A \(12\) to B \(48\).*--per-pop 12/)]);
    expect((await labelled(27)).warnings).toEqual([]);
  });

  it('when only some heterozygotes are phased', async () => {
    const { facts, summary } = await attempt(linkedCalls({ snps: 12, samples: 20, unphased: 0.1 }));
    expect(facts.method).toBe('unphased');
    expect(summary.find(({ label }) => label === 'Method').text).toMatch(/maximum likelihood.*lack phase/);
  });

  it('when the bins would be too many', async () => {
    await expect(attempt(some(20), { binKb: 0.001 })).rejects.toThrow(/wider --bin-kb/);
  });
});

it('a chromosome that takes several batches has one row, with all its pairs', async () => {
  const { space, run } = labelled(drifted([{ size: 10 }], { snps: 1500 }), (row) => ({ pos: row + 1 }));
  // Listed pairs make the batches small.
  await run('ld', { maf: 0, pairs: true, minR2: 1 });
  const rows = space.table('out.ld-summary.tsv');
  expect(rows.map(({ chrom }) => chrom)).toEqual(['1', 'ALL']);
  expect(Number(rows[0].pairs)).toBe((rows[0].snps * (rows[0].snps - 1)) / 2);
});
