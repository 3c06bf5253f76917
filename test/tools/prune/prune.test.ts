import { expect, it } from 'vitest';
import { Pruner } from '../../../src/steps/pruning/method.ts';
import { vcfOf } from '../../support/genotypes.ts';
import {
  linkedCalls,
  minorFrequency,
  pairsInReach,
  plainCorrelation,
  runIn,
  unevenPlaces,
} from '../../support/linkage.ts';
import { needs } from '../../support/programs.ts';
import { CEU, parseTable, workspace } from '../../support/workspace.ts';

const namesIn = (text) => text.split('\n').filter(Boolean);

it.each([5, 500])(
  'keeps what a plain pass from the highest MAF down keeps, within %i kb and on any threads',
  async (windowKb) => {
    const places = unevenPlaces([1400, 2, 700], 500);
    const calls = linkedCalls({ snps: places.length, samples: 70, founders: 10 });
    const neighbours = places.map(() => []);
    for (const [first, second] of pairsInReach(places, 1000 * windowKb)) {
      if (!(plainCorrelation(calls[first], calls[second]) > 0.1)) continue;
      neighbours[first].push(second);
      neighbours[second].push(first);
    }
    const mafs = calls.map(minorFrequency);
    const kept = new Set();
    for (const snp of [...calls.keys()].sort((a, b) => mafs[b] - mafs[a] || a - b)) {
      if (!neighbours[snp].some((other) => kept.has(other))) kept.add(snp);
    }
    const named = (stays) => [...calls.keys()].filter((snp) => kept.has(snp) === stays).map((snp) => `rs${snp + 1}`);

    const space = workspace();
    const lines = namesIn(
      space.read(
        space.write(
          'in.vcf',
          vcfOf(calls, (row) => places[row]),
        ),
      ),
    );
    for (const threads of [1, 3]) {
      const { facts } = await runIn(space, 'prune', 'in.vcf', { windowKb, r2: 0.1, threads });
      expect(namesIn(space.read('out.prune.in'))).toEqual(named(true));
      expect(namesIn(space.read('out.prune.out'))).toEqual(named(false));
      expect(facts).toMatchObject({ kept: kept.size, dropped: calls.length - kept.size });
      const records = (all) => all.filter((line) => line[0] !== '#');
      expect(records(namesIn(space.read('out.vcf')))).toEqual(records(lines).filter((_, snp) => kept.has(snp)));
    }
  },
);

it('settles a chain of rising MAF only when its end has arrived', () => {
  const pruner = new Pruner(5);
  for (let snp = 0; snp < 4; snp++) pruner.add({ dropped: [], pairs: [snp, snp + 1], mafs: [(snp + 1) / 10] }, snp + 1);
  pruner.add({ dropped: [], pairs: [], mafs: [] }, 5);
  expect([...pruner.kept()]).toEqual([1, 0, 1, 0, 1]);
});

it('leaves no pair in the sample that PLINK finds correlated', async (context) => {
  needs(context, 'plink1.9');
  const space = workspace();
  const { facts } = await runIn(space, 'prune', CEU, { to: 'bed' });
  const window = ['--ld-window-kb', 200, '--ld-window', 99999, '--ld-window-r2', 0];
  space.peer('plink1.9', ['--bfile', 'out', '--r2', ...window, '--threads', 1]);
  const highest = Math.max(...parseTable(space.read('plink.ld'), /\s+/).map(({ R2 }) => Number(R2)));
  expect(highest).toBeLessThanOrEqual(0.2);
  expect(highest).toBeGreaterThan(0.18);
  expect(namesIn(space.read('out.bim')).length).toBe(facts.kept);
});

it('compares SNPs that lie just a window apart, whichever has the higher MAF', async () => {
  const space = workspace();
  const [common, rarer] = [
    [0, 0, 0, 2, 2, 2],
    [0, 0, 0, 1, 2, 2],
  ];
  const place = (row) => ({ chrom: String(1 + (row >> 1)), pos: [1, 1001, 1, 1001, 1, 1002][row] });
  space.write('in.vcf', vcfOf([common, rarer, rarer, common, common, rarer], place));
  await runIn(space, 'prune', 'in.vcf', { windowKb: 1 });
  expect(namesIn(space.read('out.prune.out'))).toEqual(['rs2', 'rs3']);
});

it('keeps a pair whose r² equals --r2, and SNPs that cannot be tested', async () => {
  const space = workspace();
  // The second and third correlate at exactly 1/2.
  const calls = [
    [0, 0, 2, 2],
    [0, 0, 2, 2],
    [0, 1, 1, 2],
    [0, 0, 0, 0],
  ];
  space.write(
    'in.vcf',
    vcfOf(calls, (row) => ({ pos: row })),
  );
  expect((await runIn(space, 'prune', 'in.vcf', { r2: 0.5 })).facts.kept).toBe(4);
  const { warnings, summary } = await runIn(space, 'prune', 'in.vcf', { r2: 0.49 });
  expect(space.read('out.prune.out')).toBe('rs3\n');
  expect(warnings).toContain('1 SNP without a position: kept without a test.');
  expect(summary.map(({ text }) => text)).toContainEqual(expect.stringMatching(/^1 kept SNP does not vary/));
});

it('says when samples, positions or pairs are lacking', async () => {
  const space = workspace();
  const attempt = (samples, snpAt) =>
    runIn(space, 'prune', space.write('in.vcf', vcfOf(linkedCalls({ snps: 5, samples }), snpAt)));
  await expect(attempt(2)).rejects.toThrow(/too few samples/);
  await expect(attempt(20, () => ({ pos: 0 }))).rejects.toThrow(/no positions/);
  expect(space.list()).toEqual(['in.vcf']);
  const { warnings } = await attempt(20, (row) => ({ pos: (row + 1) * 1e6 }));
  expect(warnings).toEqual([expect.stringMatching(/^No pair in range/)]);
});
