import { randomLcg } from 'd3-random';
import { alleleCountsIn } from '../../src/core/genotypes/allele-counts.kernel.ts';
import { createBlock } from '../../src/core/genotypes/block.ts';
import { codeAt, HAPLOID, setCode } from '../../src/core/genotypes/packing.ts';
import { SnpColumns } from '../../src/core/genotypes/snp-columns.ts';

/** Simulated calls, a row for each SNP: 0, 1 or 2 copies of allele 2, or 3 for missing. */
export function randomCalls({ snps, samples, missing = 0.05, seed = 1 }) {
  const random = randomLcg(seed);
  return Array.from({ length: snps }, () => {
    const frequency = random();
    const copy = () => Number(random() < frequency);
    return Array.from({ length: samples }, () => (random() < missing ? 3 : copy() + copy()));
  });
}

export function plainSnp(row) {
  return { id: `rs${row + 1}`, chrom: '1', pos: (row + 1) * 1000, allele1: 'A', allele2: 'G', strand: '' };
}

export function blockOf(calls) {
  const block = createBlock(SnpColumns.of(calls.map((_, row) => plainSnp(row))), calls[0].length);
  calls.forEach((codes, row) => {
    for (const [column, code] of codes.entries()) {
      const isHaploid = typeof code === 'string';
      setCode(block.calls, row * block.rowBytes, column, isHaploid ? 2 * Number(code) : code);
      if (!isHaploid) continue;
      block.phase ??= new Uint8Array(block.calls.length);
      setCode(block.phase, row * block.rowBytes, column, HAPLOID);
    }
  });
  return block;
}

export function codesOf({ snps, sampleCount, rowBytes, calls }, rows = calls) {
  return Array.from({ length: snps.length }, (_, row) =>
    Array.from({ length: sampleCount }, (_, column) => codeAt(rows, row * rowBytes, column)),
  );
}

/** A VCF whose samples are s1, s2 and so on. A call may also be given as the text of its cell. */
export function vcfOf(calls, snpAt = plainSnp) {
  const samples = calls[0].map((_, column) => `s${column + 1}`);
  const lines = calls.map((codes, row) => {
    const { id, chrom, pos, allele1, allele2 } = { ...plainSnp(row), ...snpAt(row) };
    const cells = codes.map((code) => (typeof code === 'string' ? code : ['0/0', '0/1', '1/1', './.'][code]));
    return [chrom, pos, id, allele1, allele2, '.', '.', '.', 'GT', ...cells].join('\t');
  });
  const header = ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT', ...samples].join('\t');
  const format = '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">';
  return `${['##fileformat=VCFv4.2', format, header, ...lines].join('\n')}\n`;
}

/** A population file that deals the samples of `vcfOf` into P1, P2 and so on, in turn. */
export function populationFileOf(samples, populations) {
  return Array.from({ length: samples }, (_, index) => `s${index + 1}\tP${(index % populations) + 1}\n`).join('');
}

/** The counts of one group that has, at each SNP, so many diploid A, H, B and missing calls. */
export function countsOf(rows) {
  const samples = rows[0].reduce((sum, calls) => sum + calls);
  const columns = [
    ([a, h, b]) => 2 * (a + h + b),
    ([, h, b]) => h + 2 * b,
    ([a, h, b]) => a + h + b,
    ([a, h, b]) => a + h + b,
    ([, h]) => h,
    ([, , b]) => b,
  ];
  return alleleCountsIn(Int32Array.from(columns.flatMap((column) => rows.map(column))), samples);
}

/** In `calls`, '0' and '1' are haploid calls, as `vcfOf` writes them. */
export function withHaploids(calls, isHaploid) {
  const random = randomLcg(0.5);
  return calls.map((codes, row) =>
    codes.map((code, sample) =>
      code !== 3 && isHaploid(sample, row) ? String(code === 1 ? Number(random() < 0.5) : code / 2) : code,
    ),
  );
}

/** One SNP's calls as `AlleleCounts` has them, counted one by one. */
export function countedByHand(codes) {
  const count = (...wanted) => codes.filter((code) => wanted.includes(code)).length;
  return {
    samples: codes.length,
    alleles: 2 * count(0, 1, 2) + count('0', '1'),
    copies2: count(1, '1') + 2 * count(2),
    called: count(0, 1, 2, '0', '1'),
    diploids: count(0, 1, 2),
    heterozygotes: count(1),
    homozygotes2: count(2),
  };
}
