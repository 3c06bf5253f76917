import { dataError } from '../errors.ts';
import { grouped } from '../text/phrases.ts';
import type { Tally } from './tally.ts';

/** Real files have a few half calls and third alleles. With this share, the columns are not what they were taken for. */
const MOST_SHARE = 0.2;
const LEAST_COUNT = 20;

export function refuseMisreading({ halfCall = 0, otherAllele = 0 }: Tally, callCount: number, file: string): void {
  const odd = halfCall + otherAllele;
  if (odd < LEAST_COUNT || odd <= MOST_SHARE * callCount) return;
  const [what, cause] =
    halfCall >= otherAllele
      ? ['lack one of their two alleles', 'If its cells count alleles, give --in-format table and --in-coding 012']
      : ['have a third allele', 'Microsatellites are not read. If these are SNPs, check the number of leading columns'];
  throw dataError(`${grouped(odd)} of ${grouped(callCount)} calls ${what}, so the file is being misread. ${cause}.`, {
    file,
  });
}
