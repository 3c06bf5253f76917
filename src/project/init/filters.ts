/** The filters with which a project starts. None leaves out a sample, since that is the user's to decide. */
import { percent } from '../../core/text/phrases.ts';
import type { DataFacts } from '../../framework/data-facts.ts';
import type { Value } from '../../framework/parameters.ts';

export interface ChosenValue {
  /** Of its parameter. */
  key: string;
  value: Value;
  why: string;
}

/** The limits on missing calls that are usual. Sparse data gets the first that is well above its mean. */
const MISSING_LIMITS = [0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 1];

export function kindOfData({ hasShortLoci, hasAllSites, hasPositions, depth, rare }: DataFacts): string {
  if (hasShortLoci) return 'short loci, as from RAD-seq or DArT';
  if (hasAllSites) return 'sequence with its invariant sites';
  if (depth !== undefined) return 'SNPs called from reads';
  return `SNPs${rare < 0.01 ? ' without rare alleles, as from a chip or after a filter' : ''}${hasPositions ? '' : ', without positions'}`;
}

/** A stricter and a looser limit on missing calls, under which the main results are tried again. */
export function otherLimits(geno: number): number[] {
  return [
    MISSING_LIMITS.findLast((limit) => limit <= geno * 0.7) ?? geno / 2,
    ...MISSING_LIMITS.filter((limit) => limit >= geno + 0.15).slice(0, 1),
  ];
}

/** A limit near the usual depth would take half of the calls, so shallow data gets a lower one or none. */
export function suitedDepth(depth = 0): ChosenValue[] {
  const why = `with fewer reads, a heterozygote often looks homozygous; the usual call has ${Math.round(depth)}`;
  return depth < 6 ? [] : [{ key: 'minDepth', value: depth < 10 ? 3 : 5, why }];
}

export function suitedFilters(facts: DataFacts): ChosenValue[] {
  const { hasShortLoci, missing, depth, samples, populations, isHaploid } = facts;
  const isFromReads = hasShortLoci || depth !== undefined;
  const least = Math.max(isFromReads ? 0.2 : 0.1, Math.min(1.25 * missing, (1 + missing) / 2));
  const geno = MISSING_LIMITS.find((limit) => limit >= least) ?? 1;
  const chosen: (ChosenValue | false)[] = [
    {
      key: 'geno',
      value: geno,
      why: `the share of its calls that a SNP may lack; the data lacks ${percent(missing)} of all`,
    },
    isFromReads && { key: 'paralogs', value: true, why: 'drops SNPs whose reads come from two places in the genome' },
    !isFromReads &&
      !isHaploid &&
      populations.length > 0 && {
        key: 'hwe',
        value: 'auto',
        why: 'drops SNPs far from Hardy-Weinberg within a population',
      },
    isFromReads && samples >= 10
      ? { key: 'mac', value: 3, why: 'an allele with fewer copies is often an error; diversity still counts it' }
      : { key: 'maf', value: 'auto', why: 'drops the rarest alleles; diversity still counts them' },
    hasShortLoci && {
      key: 'onePerLocus',
      value: 'best',
      why: 'for PCA and ancestry, since the SNPs of a locus are linked',
    },
  ];
  return chosen.filter((each) => each !== false);
}
