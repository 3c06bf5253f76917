/** Markers that share their file formats with SNPs, and cannot be held as two alleles a site. */
import { dataError, type FailureDetails, type PeasError } from '../errors.ts';

/** `evidence` is a clause, and `advice` any further sentence. */
export function microsatelliteError(evidence: string, place: FailureDetails, advice = ''): PeasError {
  const problem = `these look like microsatellites or haplotypes, not SNPs: ${evidence}. Only SNPs are read.`;
  return dataError(`${problem} ${advice}`.trim(), place);
}

export function dominantError(evidence: string, place: FailureDetails, advice = ''): PeasError {
  const problem = `these look like dominant markers, such as AFLP or SilicoDArT, not SNPs: ${evidence}.`;
  return dataError(`${problem} They do not show heterozygotes, and are not read. ${advice}`.trim(), place);
}
