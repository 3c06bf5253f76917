import { dataError, type FailureDetails } from '../errors.ts';
import { checkName, checkSampleCount } from '../limits.ts';
import { counted, firstFew } from '../text/phrases.ts';

/** The six columns of a PLINK .fam, as spelled there. */
export interface Pedigree {
  family: string;
  individual: string;
  father: string;
  mother: string;
  sex: string;
  phenotype: string;
}

export interface Sample {
  name: string;
  pedigree?: Pedigree;
  /** A label that the genotype file itself gives, as fastPHASE output does. */
  population?: string;
  /** The sample's row of a population table, or its leading cells in a genotype table, by title. Read it through `sampleTable`. */
  columns?: Record<string, string>;
}

export function checkSamples(samples: readonly Sample[], place: FailureDetails): void {
  if (samples.length === 0) throw dataError('the file has no samples.', place);
  checkSampleCount(samples.length, place);
  const seen = new Set<string>();
  const repeated = new Set<string>();
  samples.forEach(({ name }, index) => {
    if (name === '') throw dataError(`sample ${index + 1} has no name.`, place);
    (seen.has(checkName(name, place)) ? repeated : seen).add(name);
  });
  if (repeated.size === 0) return;
  const names = `${counted(repeated.size, 'sample name is', 'sample names are')} repeated: ${firstFew([...repeated], 5)}`;
  throw dataError(`${names}. Give each sample its own name.`, place);
}
