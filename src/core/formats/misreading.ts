/** Signs that a file holds other markers than SNPs, or that its columns are not what they were taken for. */
import { dataError, type FailureDetails, type PeasError } from '../errors.ts';
import { grouped } from '../text/phrases.ts';
import type { Tally } from './tally.ts';

/** `evidence` is a clause, and `advice` any further sentence. */
export function microsatelliteError(evidence: string, place: FailureDetails, advice = ''): PeasError {
  const problem = `these look like microsatellites or haplotypes, not SNPs: ${evidence}. Only SNPs are read.`;
  return dataError(`${problem} ${advice}`.trim(), place);
}

export function dominantError(evidence: string, place: FailureDetails, advice = ''): PeasError {
  const problem = `these look like dominant markers, such as AFLP or SilicoDArT, not SNPs: ${evidence}.`;
  return dataError(`${problem} They do not show heterozygotes, and are not read. ${advice}`.trim(), place);
}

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
