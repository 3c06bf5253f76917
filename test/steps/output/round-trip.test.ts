import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAll } from '../../support/read.ts';
import { workspace } from '../../support/workspace.ts';
import { letterCalls, peasTable, runIn } from '../../support/writing.ts';

const FORMS = [
  ...['snps', 'samples'].flatMap((layout) =>
    ['abh', '123', 'acgt', '1122'].map((coding) => ({ to: 'peas', coding, layout })),
  ),
  ...['hapmap', 'vcf', 'vcf.gz', 'bed', 'ped'].map((to) => ({ to })),
].map((form) => [Object.values(form).join(' '), form]);

const snpOf = (sampleCount) =>
  fc.record({
    chrom: fc.constantFrom('1', 'chr2', 'X', 'scaffold_7'),
    pos: fc.integer({ min: 1, max: 2e9 }),
    alleles: fc.shuffledSubarray(['A', 'C', 'G', 'T'], { minLength: 2, maxLength: 2 }),
    strand: fc.constantFrom('+', '-'),
    calls: fc.array(fc.integer({ min: 0, max: 3 }), { minLength: sampleCount, maxLength: sampleCount }),
  });
const dataSets = fc
  .oneof(fc.integer({ min: 1, max: 9 }), fc.constantFrom(63, 64, 65))
  .chain((sampleCount) => fc.array(snpOf(sampleCount), { minLength: 1, maxLength: 70, size: 'max' }));

/** A 1/2/3 table without a heterozygote could be a dosage table, and must be named. */
const reading = ({ coding }) => (coding === '123' ? { inCoding: '123' } : {});

test.each(FORMS)('random data keeps its genotypes from %s through every form and back', async (name, first) => {
  const space = workspace();
  const seed = FORMS.findIndex(([each]) => each === name);
  const property = fc.asyncProperty(dataSets, async (rows) => {
    const samples = rows[0].calls.map((_, index) => `é_${index}`);
    const cells = rows.map(({ chrom, pos, alleles, strand, calls }, row) =>
      [`rs${row}`, chrom, pos, alleles.join('/'), strand, ...calls.map((call) => 'AHBU'[call])].join(' '),
    );
    const snps = rows.map(({ alleles: [allele1, allele2], strand }) => ({ allele1, allele2, strand }));
    const expected = {
      samples,
      places: rows.map(({ chrom, pos }, row) => `rs${row} ${chrom} ${pos}`),
      calls: letterCalls({ snps, calls: rows.map(({ calls }) => calls) }),
    };
    const convert = async (path, from, form, out) =>
      (await runIn(space, 'convert', path, { ...form, ...reading(from), dropExtra: true, keepOrder: true, out })).facts
        .genotypes;
    const start = await convert(space.write('source.txt', peasTable(samples, cells)), {}, first, 'start');
    for (const [, second] of FORMS) {
      const back = await convert(await convert(start, first, second, 'middle'), second, first, 'back');
      const read = await readAll(back, reading(first));
      const places = read.snps.map(({ id, chrom, pos }) => `${id} ${chrom} ${pos}`);
      expect({ samples: read.samples, places, calls: letterCalls(read) }, JSON.stringify(second)).toEqual(expected);
      // A .ped loses the order of the alleles, and only PEAS and HapMap files have a strand.
      const hasStrand = ({ to }) => to === 'peas' || to === 'hapmap';
      if (second.to !== 'ped' && (hasStrand(second) || !hasStrand(first)) && first.to !== 'ped') {
        expect(space.bytes(back).equals(space.bytes(start)), JSON.stringify(second)).toBe(true);
      }
    }
  });
  await fc.assert(property, { seed, numRuns: 2, endOnFailure: true });
});
