import { describe, expect, it } from 'vitest';
import { checkRequest } from '../../../src/framework/request.ts';
import { withSession } from '../../../src/framework/session.ts';
import sample from '../../../src/tools/sample/tool.ts';
import { said, vcf, vcfRows } from '../../support/merging.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { CEU, workspace, YRI } from '../../support/workspace.ts';

const ids = ({ snps }) => snps.map(({ id }) => id);

/** Runs `sample` and reads every replicate. */
async function draw(inputs, values, space = workspace()) {
  const report = await runIn(space, 'sample', inputs, { seed: 1, ...values });
  const replicates = [];
  for (const { genotypes } of report.facts.replicates) replicates.push(await readAll(genotypes));
  return { space, report, replicates };
}

function drawFrom(text, values) {
  const space = workspace();
  return draw(space.write('in.vcf', text), values, space);
}

const at = (...places) =>
  vcf(
    's',
    places.map((place) => `${place} ${place.replace(':', ' ')} A G 0/1`),
  );

describe('sample', () => {
  it('draws distinct SNPs in genome order, with their own calls, anew for each replicate', async () => {
    const whole = await readAll(CEU);
    const { replicates } = await draw(CEU, { count: 50, replicates: 3 });
    for (const replicate of replicates) {
      const rows = whole.snps.flatMap(({ id }, row) => (ids(replicate).includes(id) ? [row] : []));
      expect(rows).toHaveLength(50);
      expect(replicate.calls).toEqual(rows.map((row) => whole.calls[row]));
    }
    expect(new Set(replicates.map((replicate) => ids(replicate).join())).size).toBe(3);
    expect(ids((await draw(CEU, { count: 50 })).replicates[0])).toEqual(ids(replicates[0]));
  });

  it('bootstraps as many SNPs as there are, and about 1 - 1/e of them', async () => {
    const [replicate] = (await draw(CEU, { replace: true })).replicates;
    expect([replicate.snps.length, new Set(ids(replicate)).size]).toEqual([603, 603]);
    expect(new Set(replicate.snps.map(({ pos }) => pos)).size / 603).toBeCloseTo(1 - 1 / Math.E, 1);
  });

  it('names repeats in VCF lines too, and keeps their other fields', async () => {
    const text = vcf('s', ['. 1 7 A G 0/1']).replace('.\tGT', 'DP=4\tGT');
    const { space } = await drawFrom(text, { replace: true, count: 3 });
    expect(vcfRows(space.read('out_1.vcf'))).toEqual(['. 1 7 A G 0/1', '1:7_2 1 7 A G 0/1', '1:7_3 1 7 A G 0/1']);
    expect(space.read('out_1.vcf').match(/DP=4/g)).toHaveLength(3);
  });

  it('takes the first SNP beyond --min-kb from a random start, on sorted chromosomes', async () => {
    const text = at('2:50', '1:3000', '1:1000', '1:1500', '1:2000', '1:2600', '1:9000');
    const { replicates } = await drawFrom(text, { mode: 'distance', minKb: 1, replicates: 25 });
    expect(new Set(replicates.map((replicate) => ids(replicate).join(' ')))).toEqual(
      new Set(['1:1000 1:2000 1:3000 1:9000 2:50', '1:1500 1:2600 1:9000 2:50', '1:2000 1:3000 1:9000 2:50']),
    );
  });

  it('takes any SNP within both bounds, else the first beyond, and counts those gaps', async () => {
    const text = at('1:1', '1:10000', '1:10999', '1:11000', '1:12000', '1:12001', '1:50000');
    const { replicates, report } = await drawFrom(text, { mode: 'distance', minKb: 1, maxKb: 2, replicates: 25 });
    expect(new Set(replicates.map((replicate) => ids(replicate).slice(2, -1).join(' ')))).toEqual(
      new Set(['1:11000 1:12000', '1:11000 1:12001', '1:12000']),
    );
    expect(said(report)).toContain('Gaps: 2 gaps over 2 kb');
  });

  it('keeps SNPs whose 2pq lies within the bounds, both included', async () => {
    // 2pq is 0, 0.18, 0.32, 0.375, 0.5 and undefined.
    const text = vcf('a b c d e', [
      'r0 1 1000 A G 0/0 0/0 0/0 0/0 0/0',
      'r1 1 2000 A G 0/1 0/0 0/0 0/0 0/0',
      'r2 1 2500 A G 0/0 1/1 1/1 1/1 1/1',
      'r3 1 9000 A G 0/1 0/0 ./. ./. ./.',
      'r4 1 9500 A G 0/1 0/1 0/1 0/1 0/1',
      'r5 1 9900 A G ./. ./. ./. ./. ./.',
    ]);
    const kept = async (values) => ids((await drawFrom(text, { mode: 'het', ...values })).replicates[0]);
    expect(await kept({ minHet: 0.18, maxHet: 0.375 })).toEqual(['r1', 'r2', 'r3']);
    expect(await kept({ maxHet: 0.32 })).toEqual(['r0', 'r1', 'r2']);
    expect((await kept({ minHet: 0.32, count: 2 })).join()).toMatch(/^r[23],r[34]$/);
    expect((await kept({ mode: 'both', minHet: 0.1, minKb: 1 })).join()).toMatch(/^r[12],r3$/);
    await expect(kept({ minHet: 0.6 })).rejects.toThrow(/none of the 6 SNPs/);
    await expect(kept({ minHet: 0.4, count: 2 })).rejects.toThrow(/only 1 to draw from/);
  });

  it('draws individuals from each population, and writes their labels', async () => {
    const whole = await readAll([CEU, YRI]);
    const { space, replicates } = await draw([CEU, YRI], { perPop: 5, replicates: 2 });
    for (const { samples, calls } of replicates) {
      const columns = samples.map((name) => whole.samples.indexOf(name));
      expect(columns.map((column) => Number(column >= 90)).join('')).toBe('0000011111');
      expect(calls).toEqual(whole.calls.map((row) => columns.map((column) => row[column])));
    }
    expect(replicates[0].samples).not.toEqual(replicates[1].samples);
    expect(space.table('out.pops.tsv')).toHaveLength(180);
    expect((await draw(CEU, { perPop: 91 })).report.warnings).toEqual([expect.stringMatching(/fewer than 91.*ALL 90/)]);
  });

  it('previews the count that the run keeps', async () => {
    const inputs = [CEU, YRI];
    const settle = (given) => checkRequest(sample, { tool: 'sample', inputs, values: { seed: 1, ...given } });
    const preview = await withSession({ threads: 1 }, {}, (session) =>
      sample.preview.gather({ ...session, inputs, reads() {} }, settle({ count: 1 })),
    );
    for (const values of [
      { count: 17 },
      { replace: true, count: 700 },
      { mode: 'het', minHet: 0.3 },
      { mode: 'distance', minKb: 2, maxKb: 9 },
      { mode: 'both', maxHet: 0.4, maxKb: 9 },
    ]) {
      const { kept, total } = preview(settle(values), 'mode');
      expect([kept, total]).toEqual([(await draw(inputs, values)).replicates[0].snps.length, 603]);
    }
    expect(preview(settle({ count: 604 }), 'count')).toMatchObject({ kept: 0, detail: 'too many to draw from 603' });
  });

  it('writes the same on any threads', () => {
    const space = workspace();
    space.peas('simulate', '--samples', 40, '--snps', 9000, '--to', 'bed', '--seed', 1, '--out', 'in');
    for (const threads of [1, 3]) {
      space.peas('sample', 'in.bed', '--replace', '--per-pop', 9, '--seed', 2, '--threads', threads, '--out', threads);
    }
    for (const ending of ['bed', 'bim', 'fam'])
      expect(space.bytes(`3_1.${ending}`).equals(space.bytes(`1_1.${ending}`))).toBe(true);
  });

  it.each([
    [{}, /Say what to draw/],
    [{ mode: 'distance', minKb: 100, maxKb: 50 }, /--min-kb 100 is above --max-kb 50/],
    [{ mode: 'het', minHet: 0.4, maxHet: 0.1 }, /--min-het 0.4 is above/],
    [{ mode: 'both', minKb: 1 }, /needs --min-het/],
    [{ minKb: 1 }, /needs --mode distance/],
    [{ mode: 'distance', minKb: 1, replace: true }, /--replace/],
  ])('takes %j for wrong usage', async (values, problem) => {
    await expect(draw(CEU, values)).rejects.toMatchObject({
      failure: { kind: 'usage', problem: expect.stringMatching(problem) },
    });
  });

  it('refuses to sample by distance without positions', async () => {
    await expect(drawFrom(at('1:0'), { mode: 'distance', minKb: 1 })).rejects.toThrow(/no positions/);
  });
});
