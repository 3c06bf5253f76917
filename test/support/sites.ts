import { randomLcg } from 'd3-random';
import { readAll } from './read.ts';

const META = [
  '##fileformat=VCFv4.2',
  '##FILTER=<ID=low,Description="Low">',
  '##INFO=<ID=END,Number=1,Type=Integer,Description="End">',
  '##INFO=<ID=NOTE,Number=1,Type=String,Description="Note">',
  ...['1', '2', 'X'].map((name) => `##contig=<ID=${name}>`),
  '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">',
  '##FORMAT=<ID=DS,Number=A,Type=Float,Description="Dosage">',
  '##FORMAT=<ID=AD,Number=.,Type=Integer,Description="Reads">',
  '##FORMAT=<ID=DP,Number=1,Type=Integer,Description="Depth">',
];

/** From rows whose cells are given as lists. */
export function sitesVcf(sampleCount, rows, meta = []) {
  const names = Array.from({ length: sampleCount }, (_, sample) => `s${sample}`);
  const header = ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT', ...names];
  return `${[...META, ...meta, ...[header, ...rows].map((row) => row.join('\t'))].join('\n')}\n`;
}

/**
 * Diploid rows that a .pgen stores in each of its ways: rare and common alleles, rows much like the one before or its
 * mirror image, mostly missing ones, and sites of up to twenty alleles, with all, some or none of the calls phased.
 */
export function variedRows(sampleCount, rowCount, seed = 0.3) {
  const random = randomLcg(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  let calls = [];
  return Array.from({ length: rowCount }, (_, row) => {
    const kind = row === 0 ? 'drawn' : pick(['drawn', 'drawn', 'alike', 'alike', 'mirrored', 'many']);
    const alleleCount = kind === 'many' ? pick([3, 3, 4, 5, 6, 7, 18, 20]) : 2;
    const [frequency, missing, further] = [
      pick([0, 0.01, 0.1, 0.5, 0.99]),
      pick([0, 0, 0.02, 0.99]),
      pick([0.02, 0.8]),
    ];
    const favourite = 1 + Math.floor(random() * (alleleCount - 1));
    const other = () => (random() < further ? pick([favourite, 1 + Math.floor(random() * (alleleCount - 1))]) : 1);
    const allele = () => (random() < frequency ? other() : 0);
    const draw = () => (random() < missing ? ['.', '.'] : [allele(), allele()]);
    const like = (each) => (each === '.' ? each : Math.min(each, 1) ^ Number(kind === 'mirrored'));
    calls = Array.from({ length: sampleCount }, (_, sample) =>
      (kind === 'alike' || kind === 'mirrored') && random() > 0.01 ? calls[sample].map(like) : draw(),
    );
    // The favourite is a base, so that the row is most often a SNP.
    const alternatives = Array.from({ length: alleleCount - 1 }, (_, at) =>
      at + 1 === favourite ? 'G' : at < 2 ? 'CT'[at] : `A${'C'.repeat(at)}`,
    );
    const phased = pick([0, 0.5, 1]);
    const cells = calls.map((call) => call.join(random() < phased ? '|' : '/'));
    const place = [row < rowCount / 2 ? '1' : '2', 100 + row * 7, pick(['.', `r${row}`, `rs${row};b${row}`])];
    return [...place, 'A', alternatives.join(), '.', pick(['PASS', 'PASS', '.', 'low']), '.', 'GT', ...cells];
  });
}

/** What two files of the same genotypes have in common. Rows are text, since comparing that is quick. */
export async function genotypesIn(path, values = {}) {
  const { samples, snps, calls, phase, tally } = await readAll(path, values);
  const rows = snps.map(
    ({ id, chrom, pos, allele1, allele2, reference = '' }, row) =>
      `${id} ${chrom} ${pos} ${reference}:${allele1}/${allele2} ${calls[row].join('')} ${phase[row].join('')}`,
  );
  return { samples, rows, counted: tally };
}
