import { expect, test } from 'vitest';
import { namedChromosomes, Track } from '../../../src/steps/windows/track.ts';
import { drifted, labelled } from '../../support/drifted.ts';

test('with more pairs than one pass takes, each has the rows that it has alone', async () => {
  const { space, run } = labelled(drifted(Array(47).fill({ size: 2, drift: 0.1 }), { snps: 60 }), (row) => ({
    pos: 1 + row * 700,
  }));
  const values = { windowKb: 6, stepKb: 2 };
  for (const [tool, table] of [
    ['fst-scan', 'fst-scan'],
    ['diversity', 'dxy'],
  ]) {
    await run(tool, values);
    const all = space.table(`out.${table}.tsv`);
    expect(all.filter((row, at) => row.pop1 + row.pop2 !== all[at - 1]?.pop1 + all[at - 1]?.pop2).length).toBe(1081);
    for (const pop of [
      ['P1', 'P2'],
      ['P46', 'P47'],
    ]) {
      await run(tool, { ...values, pop });
      expect(all.filter(({ pop1, pop2 }) => pop1 === pop[0] && pop2 === pop[1])).toEqual(
        space.table(`out.${table}.tsv`),
      );
    }
  }
});

test.each([
  ['highest', 9],
  ['mean', 1.5],
])('a track of 50,000 scaffolds stays small, names the chromosome, and keeps the %s', (keeps, most) => {
  const scaffolds = Array.from({ length: 50_000 }, (_, at) => ({ chrom: `s${at}`, from: 1, to: 1000 }));
  const track = new Track(namedChromosomes([{ chrom: 'chr1', to: 1e7 }, ...scaffolds]), keeps);
  for (let from = 1; from < 1e7; from += 1000) track.add({ chrom: 'chr1', from, to: from + 999 }, 1);
  for (const [at, window] of scaffolds.entries()) track.add(window, at === 30_000 ? 9 : 1);
  const { chromosomes } = track.view({ id: 'x', title: 'x', yLabel: 'x' });
  expect(chromosomes.map(({ name }) => name)).toEqual(['chr1', 'scaffolds']);
  expect(chromosomes.flatMap(({ points }) => points).length).toBeLessThanOrEqual(4000);
  const [x, y] = chromosomes[1].points.toSorted((a, b) => b[1] - a[1])[0];
  expect([Math.round(x / 1e5), y]).toEqual([300, most]);
});
