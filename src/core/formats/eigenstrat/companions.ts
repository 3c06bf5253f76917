/** The .ind and .snp of an EIGENSTRAT set, as the README of EIGENSOFT's convertf describes them. */

import { dataError } from '../../errors.ts';
import { checkSamples, type Sample } from '../../genotypes/samples.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { counted, firstFew } from '../../text/phrases.ts';
import { type Row, readRowBatches } from '../../text/rows.ts';
import { parseSnp, widthError } from '../fields.ts';
import { readSampleRows } from '../name-list.ts';
import { noteSexChromosomes, sampleOf } from '../plink/pedigree.ts';
import type { OpenContext } from '../reader.ts';

const SEXES: Record<string, string> = { M: '1', F: '2' };
/** 23 and 24 are X and Y only where numchrom is 22, which the files do not say. */
const CHROMOSOMES = new Map([
  ['90', 'MT'],
  ['91', 'XY'],
]);

export async function readInd(file: string, context: OpenContext): Promise<Sample[]> {
  const rows = (await readSampleRows(file)).filter(({ cells, commented }) => !commented && cells[0] !== 'Indiv_ID');
  const ignored: string[] = [];
  const samples = rows.map(({ cells, line }): Sample => {
    const [name, sex, label] = cells.flatMap((cell) => cell.split(/\s+/)).filter(Boolean);
    if (label === undefined || !/^[MFU]$/i.test(sex))
      throw dataError('expected a name, a sex (M, F or U) and a population.', { file, line });
    if (label === 'Ignore') ignored.push(name);
    const number = SEXES[sex.toUpperCase()];
    const sample = number ? sampleOf(['0', name, '0', '0', number]) : { name };
    return label === 'Ignore' || label === '???' ? sample : { ...sample, population: label };
  });
  checkSamples(samples, { file });
  if (ignored.length > 0) {
    context.check({
      code: 'ignored-samples',
      level: 'warning',
      seen: `${counted(ignored.length, 'sample is', 'samples are')} labelled Ignore in ${file}: ${firstFew(ignored)}.`,
      effect: 'EIGENSOFT would drop them; here they are read, without a population.',
      advice: 'Give --remove to leave them out.',
    });
  }
  return samples;
}

function snpOf({ cells, line }: Row, file: string): Snp {
  const place = { file, line };
  if (cells.length !== 4 && cells.length !== 6) throw widthError(cells.length, 'a .snp has 4 or 6', place);
  const [id, chrom, morgans, pos, ...alleles] = cells;
  const [allele1, allele2] = alleles.map((allele) => allele.replace(/^x$/i, ''));
  const snp = parseSnp({ id, chrom: CHROMOSOMES.get(chrom) ?? chrom, pos, allele1, allele2 }, place);
  snp.centimorgans = String(Number(((Number(morgans) || 0) * 100).toPrecision(12)));
  return snp;
}

/** Some at a time. */
export async function* readSnps(file: string, context: OpenContext): AsyncGenerator<Snp[]> {
  let highest = 0;
  for await (const rows of readRowBatches(file, { looseUpTo: 6, unlimited: true })) {
    const snps = rows
      .filter(({ cells, commented }) => !commented && cells[0] !== 'SNP_ID')
      .map((row) => snpOf(row, file));
    for (const { chrom } of snps) highest = Math.max(highest, Number(chrom) || 0);
    yield snps;
  }
  noteSexChromosomes(highest, context);
}
