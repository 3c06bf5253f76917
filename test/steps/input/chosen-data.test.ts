import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { COUNTERS } from '../../../src/core/formats/tally.ts';
import { readFiles, refusal, rowsOf, table } from '../../support/inputs.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

/** More than the sixteen that the kernels take at once. */
const NAMES = Array.from({ length: 19 }, (_, sample) => `s${sample}`);
const POPULATIONS = ['P', 'Q', 'R'];
const HEADER = '#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT';
const PHASE_SET = '##FORMAT=<ID=PS,Number=1,Type=Integer,Description="Set">';

const cell = fc.record({
  first: fc.nat(3),
  second: fc.nat(3),
  form: fc.constantFrom('x/y', 'x/y', 'x|y', 'x|y', './.', 'x', 'x/.'),
  depth: fc.constantFrom(0, 9),
  set: fc.constantFrom(1, 1, 1, 1, 1, 2),
});
const site = fc.record({
  chrom: fc.constantFrom('1', '2', 'X'),
  alleles: fc.shuffledSubarray(['A', 'C', 'G', 'T', 'AT'], { minLength: 2, maxLength: 4 }),
  format: fc.constantFrom('GT', 'GT:DP', 'GT:DP:PS'),
  /** Rows of whole diploid calls take the short cuts. */
  isPlain: fc.boolean(),
  cells: fc.array(cell, { minLength: NAMES.length, maxLength: NAMES.length }),
});
const sites = fc
  .array(site, { minLength: 5, maxLength: 9 })
  .map((all) =>
    all
      .toSorted((a, b) => a.chrom.localeCompare(b.chrom))
      .map((each, at) => ({ ...each, id: `r${at}`, pos: 10 * at + 10 })),
  );

const some = (items) => fc.subarray(items, { minLength: 1, maxLength: items.length - 1 });
const populationOf = (name) => POPULATIONS[NAMES.indexOf(name) % 3];
const sampleChoice = fc.oneof(
  fc.constant({ values: {}, keeps: () => true }),
  some(NAMES).map((keep) => ({ values: { keep }, keeps: (name) => keep.includes(name) })),
  some(NAMES).map((remove) => ({ values: { remove }, keeps: (name) => !remove.includes(name) })),
  some(POPULATIONS).map((pop) => ({ values: { pop }, keeps: (name) => pop.includes(populationOf(name)) })),
);
const IDS = ['r0', 'r1', 'r2', 'r3', 'r4'];
const snpChoice = fc.oneof(
  fc.constantFrom(
    { values: {}, keeps: () => true },
    { values: { autosomes: true }, keeps: ({ chrom }) => chrom !== 'X' },
    { values: { chr: ['1', 'X'] }, keeps: ({ chrom }) => chrom !== '2' },
    { values: { notChr: ['1'] }, keeps: ({ chrom }) => chrom !== '1' },
    { values: { region: '2:20-50' }, keeps: ({ chrom, pos }) => chrom === '2' && pos >= 20 && pos <= 50 },
  ),
  some(IDS).map((extract) => ({ values: { extract }, keeps: ({ id }) => extract.includes(id) })),
  some(IDS).map((exclude) => ({ values: { exclude }, keeps: ({ id }) => !exclude.includes(id) })),
);

const cellOf = (site, name) => site.cells[NAMES.indexOf(name)];

/** Half of the calls that are not chosen are tetraploid, which no chosen call may be. */
function vcfOf(rows, names, isChosen) {
  const lines = rows.map((site) => {
    const { chrom, pos, id, alleles, format, isPlain } = site;
    const cells = names.map((name) => {
      const { first, second, form, depth, set } = cellOf(site, name);
      const usual = isPlain && !/y|^\./.test(form) ? 'x/y' : form;
      const gt = !isPlain && !isChosen(site, name) && depth === 0 ? 'x/y/x/y' : usual;
      const call = gt.replaceAll('x', first % alleles.length).replaceAll('y', second % alleles.length);
      return [call, depth, set].slice(0, format.split(':').length).join(':');
    });
    return [chrom, pos, id, alleles[0], alleles.slice(1).join(), '. . .', format, ...cells].join(' ');
  });
  return table(['##fileformat=VCFv4.2', PHASE_SET, [HEADER, ...names].join(' '), ...lines]);
}

function lettersOf(site, name) {
  const { first, second, form } = cellOf(site, name);
  const bases = site.alleles.filter((allele) => allele.length === 1);
  return form === './.' ? ['N', 'N'] : [bases[first % bases.length], bases[second % bases.length]];
}

/** Each gives the files for these rows and samples; those named x are the inputs. */
const LAYOUTS = {
  'a VCF': (rows, names, isChosen) => ({ 'x.vcf': vcfOf(rows, names, isChosen) }),
  'VCFs of different samples': (rows, names, isChosen) => {
    const halves = [
      names.filter((name) => populationOf(name) === 'P'),
      names.filter((name) => populationOf(name) !== 'P'),
    ];
    // The second lacks a SNP, which a join then loses.
    const own = [rows, rows.filter(({ id }) => id !== 'r1')];
    return Object.fromEntries(
      halves.flatMap((half, at) => (half.length > 0 ? [[`x${at}.vcf`, vcfOf(own[at], half, isChosen)]] : [])),
    );
  },
  'a HapMap table': (rows, names) => ({
    'x.txt': table([
      `rs# alleles chrom pos strand assembly# center protLSID assayLSID panelLSID QCcode ${names.join(' ')}`,
      ...rows.map((site) => {
        const calls = names.map((name) => lettersOf(site, name).join(''));
        return `${site.id} A/C ${site.chrom} ${site.pos} + NA NA NA NA NA NA ${calls.join(' ')}`;
      }),
    ]),
  }),
};

async function outcome(space, folder, files, flags, read) {
  const inputs = Object.entries(files).map(([name, text]) => space.path(space.write(`${folder}/${name}`, text)));
  const values = { ...flags };
  for (const key of ['keep', 'remove', 'extract', 'exclude', 'pops']) {
    if (flags[key]) values[key] = space.path(space.write(`${folder}/${key}`, `${flags[key].join('\n')}\n`));
  }
  return read(inputs, values, folder).catch((error) => {
    if (!/no SNP|no usable SNP|no SNPs|population/.test(error.message)) throw error;
    return 'nothing to work on';
  });
}

/** A flag that matches nothing is said to, and the file of only the chosen data needs no flag. */
const ofTheData = (warnings) => warnings.filter((text) => !/^(No SNP lies on|Nothing in .* matched)/.test(text));

async function genotypes(inputs, values) {
  const { samples, snps, calls, phase, tally, warnings } = await readAll(inputs, values);
  const counted = Object.entries(tally).filter(
    ([name]) => COUNTERS[name]?.role !== 'unchosen' && !name.startsWith('on '),
  );
  return {
    samples,
    snps: rowsOf({ snps, calls }),
    phase,
    counted: Object.fromEntries(counted),
    warnings: ofTheData(warnings),
  };
}

/** Returns how many cases had something to compare. */
async function holdsFor(layout, read, numRuns, space = workspace()) {
  let compared = 0;
  const labels = (names) => ['sample pop', ...names.map((name) => `${name} ${populationOf(name)}`)];
  const property = fc.asyncProperty(sites, sampleChoice, snpChoice, async (rows, bySample, bySnp) => {
    const isChosen = (row, name) => bySample.keeps(name) && bySnp.keeps(row);
    const names = NAMES.filter(bySample.keeps);
    fc.pre(rows.some((row) => bySnp.keeps(row) && row.id !== 'r1'));
    const flags = { ...bySample.values, ...bySnp.values, pops: labels(NAMES) };
    const byFlag = await outcome(space, 'all', layout(rows, NAMES, isChosen), flags, read);
    const alone = await outcome(
      space,
      'some',
      layout(rows.filter(bySnp.keeps), names, isChosen),
      { pops: labels(names) },
      read,
    );
    expect(byFlag).toEqual(alone);
    if (typeof alone !== 'string') compared++;
  });
  await fc.assert(property, { numRuns, seed: Number(process.env.FUZZ_SEED ?? 1) });
  return compared;
}

describe('choosing by flag gives what a file of only the chosen data gives', () => {
  const runs = process.env.FUZZ_SECONDS ? 1500 : 60;

  test.each(Object.keys(LAYOUTS))('in the genotypes, counts and warnings of %s', async (name) => {
    expect(await holdsFor(LAYOUTS[name], genotypes, runs)).toBeGreaterThan(runs / 2);
  });

  test('in the tables and warnings of stats', async () => {
    const space = workspace();
    const stats = async (inputs, values, folder) => {
      const { warnings, files } = await runIn(space, 'stats', inputs, { ...values, out: `${folder}/out` });
      const tables = files.filter(({ kind }) => kind === 'table');
      expect(tables.length).toBeGreaterThan(1);
      return { warnings: ofTheData(warnings), tables: tables.map(({ path }) => space.read(path)) };
    };
    expect(await holdsFor(LAYOUTS['a VCF'], stats, 20, space)).toBeGreaterThan(10);
  });
});

describe('samples that are left out', () => {
  const THIRD_ALLELE = table([
    `${HEADER} a b c d e f`,
    '1 10 m A C,G . . . GT 0/0 0/0 1/1 1/1 2/2 2/2',
    '1 20 s A C . . . GT 0/1 0/0 0/1 0/0 0/1 0/0',
  ]);

  test('do not decide which two alleles FST sees', async () => {
    const space = workspace();
    space.write('pops', table(['a P', 'b P', 'c Q', 'd Q', 'e R', 'f R']));
    await runIn(space, 'pop-dist', space.write('x.vcf', THIRD_ALLELE), {
      pops: 'pops',
      pop: ['P', 'R'],
    });
    // Weir and Cockerham's a is 1/2 and -1/16 at the two SNPs, and a + b + c is 1/2 and 3/16: 7/11.
    expect(Number(space.table('out.fst-wc.tsv')[0].R)).toBeCloseTo(0.6364, 4);
  });

  test('do not decide the alleles of a .ped either', async () => {
    const ped = ['A A', 'A A', 'C C', 'C C', 'C C', 'G G'].map((call, sample) => `f s${sample} 0 0 0 -9 ${call} A C`);
    const files = { 'x.ped': table(ped, ' '), 'x.map': table(['1 m 0 10', '1 s 0 20']), keep: 's0\ns1\ns5\n' };
    const data = await readFiles(files, { keep: 'keep' });
    expect([rowsOf(data)[0], data.tally]).toEqual(['m 1 10 A/G 002', {}]);
  });

  test('may be tetraploid, which stops the run only if they are chosen', async () => {
    const files = { 'x.vcf': table([`${HEADER} a b`, '1 10 m A C . . . GT 0/1 0/0/1/1']), out: 'b\n' };
    expect(rowsOf(await readFiles(files, { remove: 'out' }))).toEqual(['m 1 10 A/C 1']);
    expect((await refusal(readFiles(files))).problem).toMatch(/ploidy 4.*--remove/);
  });
});
