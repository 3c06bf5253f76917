import { expect, test } from 'vitest';
import { drifted, labelled } from '../../support/drifted.ts';

const QUICK = { bootstrap: 0, components: 0, permutations: 0, noTree: true };

test('diversity is counted before the filters of frequency, and distances after them', async () => {
  // Each sample has three alleles of its own. --maf auto would spare only those of the ten.
  const data = drifted([{ size: 45 }, { size: 10 }], { snps: 60 });
  const singletons = Array.from({ length: 165 }, (_, snp) =>
    data.labels.map((_, sample) => Number(sample === snp % 55)),
  );
  const { facts, methods, views } = await labelled({ ...data, calls: [...data.calls, ...singletons] }).run(
    'study',
    QUICK,
  );
  expect(facts.dropped.maf).toBeGreaterThanOrEqual(135);
  expect(facts.snps).toBe(225 - facts.dropped.maf);
  expect(facts.richness[0].private).toBeGreaterThanOrEqual(135);
  expect(views.find(({ id }) => id === 'data.steps').rows).toContainEqual(['Of good quality', 55, 225]);
  expect(methods.map(({ text }) => text).join(' ')).toMatch(
    /This left 225 SNPs.*but those of diversity, SNPs were also removed.*averaged over 225 SNPs/,
  );
});

test('--group-column names the grouping of AMOVA, and a wrong one is refused before any work', async () => {
  const data = drifted(Array(4).fill({ size: 4, drift: 0.1 }), { snps: 60 });
  const { space, run } = labelled(data);
  space.write(
    'pops.txt',
    `sample\tpop\tcoast\n${data.labels.map((pop, at) => `s${at + 1}\t${pop}\t${at < 8 ? 'east' : 'west'}\n`).join('')}`,
  );
  await expect(run('study', { ...QUICK, groupColumn: 'shore' })).rejects.toThrow(/shore/);
  expect((await run('study', { ...QUICK, groupColumn: 'coast' })).facts.amova.groups).toEqual(['east', 'west']);
});
