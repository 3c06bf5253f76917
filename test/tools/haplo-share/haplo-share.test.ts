import { describe, expect, it } from 'vitest';
import { populationFileOf, vcfOf } from '../../support/genotypes.ts';
import { linkedCalls, runIn, unevenPlaces } from '../../support/linkage.ts';
import { CEU, workspace, YRI } from '../../support/workspace.ts';

const linesOf = (space, name) => space.table(`out.sharing-${name}.tsv`).map((row) => Object.values(row).join(' '));

describe('a case by hand', () => {
  // Window 1-1000:    A has 00 00 00 11, B has 00 01 01 01, C has 11 11 00 10.
  // Window 1001-2000: A has 00 00 and a sample with a missing call, B has 00 11 and one unphased, C has 11 four times.
  // The SNP at 2001 is alone in its window.
  const calls = [
    ['0|0', '0|1', '0|0', '0|0', '1|1', '0|1'],
    ['0|0', '0|1', '0|1', '1|1', '1|1', '0|0'],
    ['0|0', './.', '0|1', '0/1', '1|1', '1|1'],
    ['0|0', '1|1', '0|1', '0|0', '1/1', '1|1'],
    ['0|1', '0|1', '0|1', '0|1', '0|1', '0|1'],
  ];
  const positions = [1, 1000, 1001, 2000, 2001];
  const run = async (values) => {
    const space = workspace();
    space.write(
      'in.vcf',
      vcfOf(calls, (row) => ({ pos: positions[row] })),
    );
    space.write('pops.txt', [...'AABBCC'].map((name, sample) => `s${sample + 1}\t${name}\n`).join(''));
    const report = await runIn(space, 'haplo-share', 'in.vcf', { pops: 'pops.txt', windowKb: [1], ...values });
    return { space, report };
  };

  it('gives the patterns, the pairs and the single windows', async () => {
    const { space, report } = await run({ perWindow: true });
    expect(linesOf(space, 'patterns')).toEqual([
      '1 A none 0 0',
      '1 A B 0.333333 0.333333',
      '1 A C 0.333333 0.166667',
      '1 A B+C 0.333333 0.5',
      '1 B none 0.25 0.5',
      '1 B A 0.25 0.166667',
      '1 B C 0.25 0.166667',
      '1 B A+C 0.25 0.166667',
      '1 C none 0.25 0.125',
      '1 C A 0.25 0.25',
      '1 C B 0.25 0.5',
      '1 C A+B 0.25 0.125',
    ]);
    expect(linesOf(space, 'pairs')).toEqual([
      '1 A B 0.666667 0.833333',
      '1 A C 0.666667 0.666667',
      '1 B A 0.5 0.333333',
      '1 B C 0.5 0.333333',
      '1 C A 0.5 0.375',
      '1 C B 0.5 0.625',
    ]);
    expect(linesOf(space, 'windows').filter((line) => line.includes('A B'))).toEqual([
      '1 1 1 1000 2 A B 0.5 0.75',
      '1 1 1001 2000 2 A B 1 1',
    ]);
    expect(report.summary.map(({ text }) => text)).toContain('copies with a missing or unphased call: 16.7% at 1 kb');
    expect(report.views[0]).toMatchObject({ kind: 'heat-map', names: ['A', 'B', 'C'] });
    expect(report.views[0].values[1]).toEqual([0.5, null, 0.5]);
    expect(space.read('out.sharing-pairs_1kb.svg')).toContain('<svg');
  });

  it('pools populations, and keeps the others as they are', async () => {
    const { space } = await run({ group: ['BC=B+C'] });
    expect(linesOf(space, 'pairs')).toEqual(['1 A BC 1 1', '1 BC A 0.5 0.357143']);
  });

  it('gives the plain result when every chromosome is drawn', async () => {
    expect(linesOf((await run({ draw: 4 })).space, 'patterns')).toEqual(linesOf((await run({})).space, 'patterns'));
  });

  it('averages draws towards their expectation, and follows the seed', async () => {
    const drawn = async (seed) => (await run({ draw: 1, repeats: 4000, region: '1:1-1000', seed })).space;
    const pairs = (await drawn(1)).table('out.sharing-pairs.tsv');
    // One chromosome of A equals one of B with chance 3/4 × 1/4, and one of C with 3/4 × 1/4 + 1/4 × 1/2.
    expect(Math.abs(pairs[0].by_type - 3 / 16)).toBeLessThan(0.025);
    expect(Math.abs(pairs[1].by_type - 5 / 16)).toBeLessThan(0.025);
    expect((await drawn(1)).table('out.sharing-pairs.tsv')).toEqual(pairs);
    expect((await drawn(2)).table('out.sharing-pairs.tsv')).not.toEqual(pairs);
  });

  it.each([
    [{ group: ['X=A+D'] }, /no population "D"/],
    [{ group: ['X=A+B', 'Y=B'] }, /"B" is named twice/],
    [{ group: ['X=A', 'X=B'] }, /two groups are named "X"/],
    [{ group: ['A=B+C'] }, /"A" is the name of a population outside/],
    [{ group: ['A+B'] }, /not a group such as/],
    [{ group: ['X=A+B+C'] }, /two or more groups/],
    [{ pops: undefined }, /two or more groups.*--pops/],
    [{ draw: 5 }, /Too few samples for --draw 5: A has only 4 chromosomes/],
    [{ windowKb: [5], stepKb: 0.001 }, /--step-kb must be at least/],
    [{ minSnps: 3 }, /No window of 1 kb holds 3 SNPs/],
  ])('refuses %j', async (values, message) => {
    await expect(run(values)).rejects.toThrow(message);
  });

  it('names a window size that has no window', async () => {
    const { space, report } = await run({ windowKb: [0.001, 1] });
    expect(report.warnings).toContainEqual(expect.stringMatching(/^No window of 0.001 kb/));
    expect(linesOf(space, 'pairs').length).toBe(6);
  });
});

/** For each window that counts, each group's haplotypes as strings. */
function plainWindows(calls, places, groupCount, { width, step, leastSnps }) {
  const windows = new Map();
  for (const [snp, { chrom, pos }] of places.entries()) {
    for (let k = Math.max(0, Math.ceil((pos - width) / step)); k * step < pos; k++) {
      const key = `${chrom} ${k * step + 1} ${k * step + width}`;
      windows.set(key, [...(windows.get(key) ?? []), calls[snp]]);
    }
  }
  return [...windows]
    .filter(([, rows]) => rows.length >= leastSnps)
    .map(([key, rows]) => {
      const groups = Array.from({ length: groupCount }, () => []);
      for (const sample of calls[0].keys()) {
        const own = rows.map((row) => row[sample]);
        if (own.some((call) => ['./.', '0/1', '1/0'].includes(call))) continue;
        groups[sample % groupCount].push(...[0, 2].map((copy) => own.map((call) => call[copy]).join('')));
      }
      return { place: `${key} ${rows.length}`, groups };
    });
}

/** The shares of the focal group's haplotypes under each of the labels that `labelsOf` gives their other carriers. */
function plainShares(windows, focal, labelsOf) {
  const [counts, totals] = [new Map(), [0, 0]];
  for (const { groups } of windows) {
    for (const haplotype of new Set(groups[focal])) {
      const copies = groups[focal].filter((each) => each === haplotype).length;
      const others = groups.flatMap((own, group) =>
        group !== focal && own.includes(haplotype) ? [`P${group + 1}`] : [],
      );
      for (const label of labelsOf(others)) if (!counts.has(label)) counts.set(label, [0, 0]);
      for (const sums of [totals, ...labelsOf(others).map((label) => counts.get(label))]) {
        sums[0] += 1;
        sums[1] += copies;
      }
    }
  }
  return {
    labels: [...counts.keys()],
    of: (label) => totals.map((total, at) => (counts.get(label)?.[at] ?? 0) / total),
  };
}

function agrees({ by_type, by_copy }, wanted) {
  return [by_type, by_copy].every((cell, at) =>
    Number.isNaN(wanted[at]) ? cell === 'NA' : Math.abs(cell - wanted[at]) < 1e-6,
  );
}

describe('against a plain version on random data', () => {
  it.each([
    { samples: 2, groups: 2, lengths: [150], windowKb: [2, 40] },
    { samples: 63, groups: 3, lengths: [1100, 1, 500], windowKb: [30, 1.5], perWindow: true },
    { samples: 64, groups: 2, lengths: [900], windowKb: [4, 0.5], stepKb: 1.3, minSnps: 3, perWindow: true },
    { samples: 65, groups: 65, lengths: [60], windowKb: [3], minSnps: 1 },
  ])('agrees for %j', async ({ samples, groups, lengths, ...values }) => {
    const places = unevenPlaces(lengths, 400, samples);
    const calls = linkedCalls({
      snps: places.length,
      samples,
      missing: 0.003,
      unphased: 0.005,
      founders: 3,
      seed: samples,
    });
    const space = workspace();
    space.write(
      'in.vcf',
      vcfOf(calls, (row) => places[row]),
    );
    await runIn(space, 'haplo-share', 'in.vcf', {
      pops: space.write('pops.txt', populationFileOf(samples, groups)),
      ...values,
    });
    const [allPatterns, allPairs] = ['patterns', 'pairs'].map((name) => space.table(`out.sharing-${name}.tsv`));

    for (const kilobases of values.windowKb) {
      const grid = {
        width: kilobases * 1000,
        step: (values.stepKb ?? kilobases) * 1000,
        leastSnps: values.minSnps ?? 2,
      };
      const windows = plainWindows(calls, places, groups, grid);
      for (let focal = 0; focal < groups; focal++) {
        const own = (rows) =>
          rows.filter((row) => Number(row.window_kb) === kilobases && row.focal === `P${focal + 1}`);
        const patterns = plainShares(windows, focal, (others) => [others.join('+') || 'none']);
        expect(new Set(own(allPatterns).map((row) => row.also_in))).toEqual(new Set(['none', ...patterns.labels]));
        expect(own(allPatterns).filter((row) => !agrees(row, patterns.of(row.also_in)))).toEqual([]);
        const pairs = plainShares(windows, focal, (others) => others);
        expect(own(allPairs).filter((row) => agrees(row, pairs.of(row.other))).length).toBe(groups - 1);
        if (!values.perWindow) continue;

        const other = `P${((focal + 1) % groups) + 1}`;
        const rows = own(space.table('out.sharing-windows.tsv')).filter((row) => row.other === other);
        expect(rows.map(({ chrom, from, to, snps }) => `${chrom} ${from} ${to} ${snps}`)).toEqual(
          windows.map(({ place }) => place),
        );
        const alone = (window) => plainShares([windows[window]], focal, (others) => others).of(other);
        expect(rows.filter((row, window) => !agrees(row, alone(window)))).toEqual([]);
      }
    }
  });
});

it('writes the same bytes on 1, 2 and 5 threads', async () => {
  const space = workspace();
  space.write('in.vcf', vcfOf(linkedCalls({ snps: 2000, samples: 60, missing: 0.002 })));
  space.write('pops.txt', populationFileOf(60, 3));
  const outputs = [];
  for (const threads of [1, 2, 5]) {
    await runIn(space, 'haplo-share', 'in.vcf', {
      pops: 'pops.txt',
      draw: 20,
      repeats: 3,
      perWindow: true,
      seed: 7,
      threads,
    });
    outputs.push(['pairs', 'patterns', 'windows'].map((name) => space.read(`out.sharing-${name}.tsv`)));
  }
  expect(outputs.slice(1)).toEqual([outputs[0], outputs[0]]);
});

describe('says so', () => {
  const attempt = (calls, snpAt, groups = 2) => {
    const space = workspace();
    const pops = space.write('pops.txt', populationFileOf(calls[0].length, groups));
    return runIn(space, 'haplo-share', space.write('in.vcf', vcfOf(calls, snpAt)), { pops, windowKb: [5, 200] });
  };

  it('when the input is unphased, has no positions or no complete haplotype', async () => {
    await expect(runIn(workspace(), 'haplo-share', [CEU, YRI])).rejects.toThrow(/unphased.*export --to fastphase/);
    await expect(attempt(linkedCalls({ snps: 9, samples: 4 }), () => ({ pos: 0 }))).rejects.toThrow(/no positions/);
    await expect(attempt(linkedCalls({ snps: 9, samples: 4, missing: 1 }))).rejects.toThrow(/complete haplotype/);
  });

  it('when nearly every haplotype is private', async () => {
    const { warnings } = await attempt(linkedCalls({ snps: 200, samples: 40, missing: 0 }));
    expect(warnings).toEqual([expect.stringMatching(/^Nearly every haplotype is private in windows of 200 kb/)]);
  });

  it('when the groups differ in size', async () => {
    const { warnings } = await attempt(linkedCalls({ snps: 9, samples: 3, missing: 0 }));
    expect(warnings).toContainEqual(expect.stringMatching(/larger ones look more private. Give --draw 2 /));
  });
});
