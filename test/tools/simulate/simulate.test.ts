import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { childrenOf } from '../../../src/core/trees/tree.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { ROOT, workspace } from '../../support/workspace.ts';

/** Each inner branch of a Newick tree, as the tips on the side without pop1. */
function splitsOf(newick) {
  const all = newick.match(/pop\d+/g);
  const [open, splits] = [[], new Set()];
  for (const { 0: bracket, index } of newick.matchAll(/[()]/g)) {
    if (bracket === '(') open.push(index);
    else {
      const inside = newick.slice(open.pop(), index).match(/pop\d+/g);
      const side = inside.includes('pop1') ? all.filter((tip) => !inside.includes(tip)) : inside;
      if (side.length > 1 && side.length < all.length - 1) splits.add(side.sort().join('+'));
    }
  }
  return [...splits].sort();
}

/** The length of the path between each two tips. */
function pathLengths(tree) {
  const [depths, paths] = [tree.names.map((name) => [[name, 0]]), []];
  childrenOf(tree).forEach((children, node) => {
    if (children.length === 0) return;
    const [left, right] = children.map((child) =>
      depths[child].map(([tip, depth]) => [tip, depth + tree.lengths[child]]),
    );
    for (const [a, up] of left) for (const [b, down] of right) paths.push([a, b, up + down]);
    depths[node] = [...left, ...right];
  });
  return paths;
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

function squaredCorrelation(a, b) {
  const [meanA, meanB] = [mean(a), mean(b)];
  const moment = (x, xMean, y, yMean) => mean(x.map((value, at) => (value - xMean) * (y[at] - yMean)));
  return moment(a, meanA, b, meanB) ** 2 / (moment(a, meanA, a, meanA) * moment(b, meanB, b, meanB)) || 0;
}

describe('simulate', () => {
  it.each([
    [4, 0.02, 1],
    [7, 0.1, 2],
    [10, 0.3, 3],
  ])('gives %i populations at FST %f from which pop-dist recovers the true tree', async (populations, fst, seed) => {
    const space = workspace();
    const values = { samples: populations * 40, snps: 20_000, populations, fst, seed, to: 'bed', out: 'sim' };
    const { views } = await runIn(space, 'simulate', [], values);
    await runIn(space, 'pop-dist', 'sim.bed', { pops: 'sim.pops.tsv', measure: ['latter'] });
    expect(splitsOf(space.read('sim.true.nwk'))).toHaveLength(populations - 3);
    expect(splitsOf(space.read('out.latter.nwk'))).toEqual(splitsOf(space.read('sim.true.nwk')));

    const matrix = space.table('out.latter.tsv');
    const paths = pathLengths(views[0].tree);
    expect(mean(paths.map(([, , length]) => length))).toBeCloseTo(fst, 10);
    for (const [a, b, length] of paths) expect(Math.abs(matrix[a.slice(3) - 1][b] / length - 1)).toBeLessThan(0.15);
  });

  it('has LD that fades with distance, a SNP every 2 kb, and the asked share of missing calls', async () => {
    const space = workspace();
    const values = { samples: 101, snps: 3001, populations: 1, chromosomes: 2, seed: 4 };
    await runIn(space, 'simulate', [], values);
    const { snps, calls, phase } = await readAll(space.path('out.vcf.gz'));
    const r2At = (lag) => mean(calls.slice(lag).map((row, at) => squaredCorrelation(row, calls[at])));
    expect(r2At(1)).toBeGreaterThan(0.3);
    expect(r2At(15)).toBeLessThan(r2At(1) * 0.6);
    expect(r2At(15)).toBeGreaterThan(0.08);
    expect(r2At(500)).toBeLessThan(0.02);
    expect(phase.flat().every((code) => code === 0)).toBe(true);

    const first = snps.filter(({ chrom }) => chrom === '1').map(({ pos }) => pos);
    expect([first.length, snps.length, new Set(snps.map(({ id }) => id)).size]).toEqual([1501, 3001, 3001]);
    expect(first.every((pos, at) => pos > (first[at - 1] ?? 0))).toBe(true);
    expect(first.at(-1) / first.length / 2000).toBeCloseTo(1, 1);

    await runIn(space, 'simulate', [], { ...values, missing: 0.2, phased: true, out: 'gaps' });
    const gaps = await readAll(space.path('gaps.vcf.gz'));
    const [before, after, phases] = [calls.flat(), gaps.calls.flat(), gaps.phase.flat()];
    expect(mean(after.map((call) => Number(call === 3)))).toBeCloseTo(0.2, 2);
    expect(after.every((call, at) => (call === 3 || call === before[at]) && (call === 1) === phases[at] > 0)).toBe(
      true,
    );
  });

  it.each(['four-pops', 'six-pops'])(
    'writes the sample %s from the command in its README, on any threads',
    (prefix) => {
      const space = workspace();
      const sample = (name) => join(ROOT, 'samples/simulated', name);
      const words = new RegExp(`^peas (.* ${prefix})$`, 'm').exec(space.read(sample('README.md')))[1].split(' ');
      const files = space.list(sample('.')).filter((name) => name.startsWith(prefix));
      const text = (path) => (path.endsWith('.gz') ? gunzipSync(space.bytes(path)).toString() : space.read(path));
      expect(files.reduce((total, name) => total + space.bytes(sample(name)).length, 0)).toBeLessThan(1e6);
      for (const threads of [1, 3]) {
        space.peas(...words, '--threads', threads, '--force');
        expect(files.filter((name) => text(name) === text(sample(name)))).toEqual(files);
      }
    },
  );

  it('copes with the smallest and the most extreme requests', async () => {
    const space = workspace();
    await runIn(space, 'simulate', [], { samples: 1, snps: 1, populations: 1, missing: 1, seed: 1 });
    expect((await readAll(space.path('out.vcf.gz'))).calls).toEqual([[3]]);
    for (const fst of [0, 0.75]) {
      await runIn(space, 'simulate', [], { samples: 60, snps: 300, populations: 30, fst, spacingKb: 0.001, seed: 1 });
      const { snps, calls } = await readAll(space.path('out.vcf.gz'));
      expect([snps.at(-1).pos, new Set(calls.flat()).size]).toEqual([300, 3]);
    }
  });

  it.each([
    [{ samples: 3, populations: 4 }, /4 populations need as many samples/],
    [{ snps: 3, chromosomes: 4 }, /4 chromosomes need as many SNPs/],
    [{ snps: 2e6, chromosomes: 1 }, /more --chromosomes/],
    [{ sizes: '4,0' }, /"0" is not a whole number/],
    [{ selfing: '0.1,0.2' }, /one for each population: there are 4, not 2/],
    [{ samples: 16, families: 1 }, /pop1 has 4 samples, but .* take 5/],
    [{ ploidy: 1, families: 1 }, /--families needs diploid samples/],
    [{ populations: 1, admixed: 1 }, /two or more populations/],
    [{ mixture: ['pop3=pop1:0.5+pop2:0.4'] }, /do not add up to 1/],
    [{ mixture: ['pop5=pop1:0.5+pop2:0.5'] }, /there is no pop5/],
    [{ mixture: ['pop3=pop1:0.5+pop3:0.5'] }, /pop3 is a mixture/],
  ])('refuses %j', async (values, message) => {
    await expect(runIn(workspace(), 'simulate', [], values)).rejects.toThrow(message);
  });
});
