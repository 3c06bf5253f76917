/** The .ind and .snp of an EIGENSTRAT set, as the README of EIGENSOFT's convertf describes them. */

import { dataError } from '../../errors.ts';
import { checkSamples, type Sample } from '../../genotypes/samples.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { chunkReader, textChunks } from '../../text/chunks.ts';
import { counted, firstFew } from '../../text/phrases.ts';
import { type Row, readRowBatches } from '../../text/rows.ts';
import { inspectText } from '../../text/text-file.ts';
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

/** EIGENSOFT's hash of a list of names, which a packed .geno holds for its samples and its SNPs (hasharr in admutils.c). */
export function withHashOf(hash: number, name: string): number {
  let own = 0;
  const bytes = /^[ -~]*$/.test(name) ? name : Buffer.from(name).toString('latin1');
  // Its bytes are signed.
  for (let at = 0; at < bytes.length; at++) own = (Math.imul(own, 23) + ((bytes.charCodeAt(at) << 24) >> 24)) | 0;
  return (Math.imul(hash, 17) ^ own) >>> 0;
}

export async function readInd(file: string, context: OpenContext): Promise<Sample[]> {
  const rows = (await readSampleRows(file)).filter(({ cells, commented }) => !commented && cells[0] !== 'Indiv_ID');
  const [ignored, cut]: string[][] = [[], []];
  const samples = rows.map(({ cells, line }): Sample => {
    const [name, sex, label, ...rest] = cells.flatMap((cell) => cell.split(/\s+/)).filter(Boolean);
    if (label === undefined || !/^[MFU]$/i.test(sex))
      throw dataError('expected a name, a sex (M, F or U) and a population.', { file, line });
    if (label === 'Ignore') ignored.push(name);
    if (rest.length > 0) cut.push([label, ...rest].join(' '));
    const number = SEXES[sex.toUpperCase()];
    const sample = number ? sampleOf(['0', name, '0', '0', number]) : { name };
    return label === 'Ignore' || label === '???' ? sample : { ...sample, population: label };
  });
  checkSamples(samples, { file });
  if (cut.length > 0) {
    context.check({
      code: 'extra-columns',
      level: 'warning',
      seen: `${counted(cut.length, 'row')} of ${file} cannot be read to the end: ${firstFew([...new Set(cut)])}.`,
      effect:
        'As in EIGENSOFT, the population is the first word after the sex, so populations that start alike become one.',
    });
  }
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

function snpOf({ cells, line }: Row, file: string, scale: number): Snp {
  const place = { file, line };
  if (cells.length !== 4 && cells.length !== 6) throw widthError(cells.length, 'a .snp has 4 or 6', place);
  const [id, chrom, morgans, pos, ...alleles] = cells;
  const [allele1, allele2] = alleles.map((allele) => allele.replace(/^x$/i, ''));
  const snp = parseSnp({ id, chrom: CHROMOSOMES.get(chrom) ?? chrom, pos, allele1, allele2 }, place);
  snp.centimorgans = String(Number(((Number(morgans) || 0) * scale).toPrecision(12)));
  return snp;
}

/** As in EIGENSOFT, the genetic positions are Morgans unless one is above 100. */
async function hasCentimorgans(path: string): Promise<boolean> {
  const file = await inspectText(path);
  const read = await chunkReader(file);
  for await (const chunk of textChunks(file, 0)) {
    const large = read(chunk)
      .toString('latin1')
      .matchAll(/^[ \t]*[^\s#]\S*[ \t]+\S+[ \t]+(\d{3}\S*|[\d.]+e\+?\d+)\s/gim);
    for (const [, number] of large) if (Number(number) > 100) return true;
  }
  return false;
}

/** Some at a time. `onHash` is given the hash of their names at the end. */
export async function* readSnps(
  file: string,
  context: OpenContext,
  onHash?: (hash: number) => void,
): AsyncGenerator<Snp[]> {
  const scale = (await hasCentimorgans(file)) ? 1 : 100;
  if (scale === 1)
    context.say('Note', `The genetic positions in ${file} pass 100, so they are centimorgans and not Morgans.`);
  let [highest, hash] = [0, 0];
  for await (const rows of readRowBatches(file, { looseUpTo: 6, unlimited: true })) {
    const listed = rows.filter(({ cells, commented }) => !commented && cells[0] !== 'SNP_ID');
    const snps = listed.map((row) => snpOf(row, file, scale));
    if (onHash) for (const { cells } of listed) hash = withHashOf(hash, cells[0]);
    for (const { chrom } of snps) highest = Math.max(highest, Number(chrom) || 0);
    yield snps;
  }
  noteSexChromosomes(highest, context);
  onHash?.(hash);
}
