import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { randomCalls, vcfOf } from '../../support/genotypes.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

const calls = randomCalls({ snps: 1200, samples: 250 });
const VCF = vcfOf(calls, (row) => (row % 100 === 0 ? { allele2: 'GT' } : {}));
/** Stored without compression, so that a small input counts as a large one and a changed call keeps the size. */
const stored = (text) => gzipSync(text, { level: 0 });

function cachingSpace(capMegabytes = '') {
  const space = workspace();
  vi.stubEnv('XDG_CACHE_HOME', space.env.XDG_CACHE_HOME);
  vi.stubEnv('PEAS_CACHE_MB', capMegabytes);
  onTestFinished(() => vi.unstubAllEnvs());
  space.write('in.vcf.gz', stored(VCF));
  const folder = join(space.env.XDG_CACHE_HOME, 'peas');
  const run = async (tool, values = {}, input = 'in.vcf.gz') => {
    const stages = new Set();
    const report = await runIn(space, tool, input, values, {
      cache: true,
      onProgress: ({ stage }) => stages.add(stage),
    });
    return { ...report, packed: stages.has('Packing, for later runs') };
  };
  return { space, run, entries: () => readdirSync(folder).map((name) => join(folder, name)) };
}

test('the second tool works from the packed copy, with the same results and counts', async () => {
  const { space, run, entries } = cachingSpace();
  expect((await run('info')).packed).toBe(true);
  const cached = await run('stats', { out: 'cached' });
  const direct = await runIn(space, 'stats', 'in.vcf.gz', { out: 'direct' });
  expect([cached.packed, entries().length]).toEqual([false, 1]);
  expect(cached.summary).toEqual(direct.summary);
  expect(cached.summary).toContainEqual({ label: 'Skipped', text: '12 rows with indels or symbolic alleles' });
  for (const table of ['snps', 'samples'])
    expect(space.read(`cached.${table}.tsv`)).toBe(space.read(`direct.${table}.tsv`));
});

test.each([0, 40_000])('an entry with 16 kB zeroed from byte %i is made again', async (from) => {
  const { space, run, entries } = cachingSpace();
  await run('stats', { out: 'sound' });
  const [entry] = entries();
  writeFileSync(entry, readFileSync(entry).fill(0, from, from + 16_384));
  expect((await run('stats')).packed).toBe(true);
  expect(space.read('out.snps.tsv')).toBe(space.read('sound.snps.tsv'));
});

test('a change is noticed even where size and modification time stay, and so is another way of reading', async () => {
  const { space, run, entries } = cachingSpace();
  const input = space.path('in.vcf.gz');
  utimesSync(input, 1000, 1000);
  await run('info');
  space.write(input, stored(VCF.replaceAll('./.', '0/0')));
  utimesSync(input, 1000, 1000);
  expect(await run('info')).toMatchObject({ packed: true, facts: { missing: 0 } });
  expect(entries()).toHaveLength(1);
  expect((await run('info', { passOnly: true })).packed).toBe(true);
});

test('the cap removes idle entries, never one in use', async () => {
  const { space, run, entries } = cachingSpace('0.15');
  space.write('other.vcf.gz', stored(VCF));
  await run('info');
  const [first] = entries();
  expect((await run('info', {}, 'other.vcf.gz')).facts.snps).toBe(1188);
  expect(entries()).toEqual([first]);
  utimesSync(first, 1000, 1000);
  await run('info', {}, 'other.vcf.gz');
  expect(entries()).toHaveLength(1);
  expect(entries()[0]).not.toBe(first);
  expect(statSync(entries()[0]).size).toBeLessThan(0.15 * 2 ** 20);
});

test('a damaged entry is made again, and a fault in the file is still reported with its line', async () => {
  const { space, run, entries } = cachingSpace();
  await run('info');
  space.write(entries()[0], 'not an entry');
  expect(await run('info')).toMatchObject({ packed: true, facts: { snps: 1188 } });
  space.write('bad.vcf.gz', stored(`${VCF}1\t5\n`));
  await expect(run('info', {}, 'bad.vcf.gz')).rejects.toThrow(/line 1204/);
  expect(entries()).toHaveLength(1);
});

test("writing a VCF from a VCF reads the file itself, to keep each line's fields", async () => {
  const { space, run } = cachingSpace();
  space.write('in.vcf.gz', stored(VCF.replaceAll('\t.\t.\t.\tGT', '\t50\tPASS\tDB\tGT')));
  await run('info');
  await run('convert', { to: 'vcf' });
  expect(space.read('out.vcf')).toContain('rs2\tA\tG\t50\tPASS\tDB\tGT');
});

test('a copy that was packed for all samples does not decide the alleles for some of them', async () => {
  const { space, run } = cachingSpace();
  const cells = calls[0].map((_, sample) => ['0/0', '2/2'][sample] ?? '1/1');
  space.write('in.vcf.gz', stored(`${VCF}1\t9999999\tthree\tA\tC,G\t.\t.\t.\tGT\t${cells.join('\t')}\n`));
  expect((await run('info')).packed).toBe(true);
  space.write('two', /^#CHROM.*/m.exec(VCF)[0].split('\t').slice(9, 11).join('\n'));
  await run('stats', { keep: 'two' });
  expect(space.table('out.snps.tsv').at(-1)).toMatchObject({ snp: 'three', maf: '0.5' });
});
