import { checkSamples, type Pedigree, type Sample } from '../../genotypes/samples.ts';
import { checkSampleCount } from '../../limits.ts';
import { readRowBatches } from '../../text/rows.ts';
import { widthError } from '../fields.ts';
import type { OpenContext } from '../reader.ts';

export const PEDIGREE_COLUMNS = 6;

export function sampleOf([family, individual, father, mother, sex, phenotype]: string[]): Sample {
  const pedigree: Pedigree = {
    family: family || '0',
    individual,
    father: father || '0',
    mother: mother || '0',
    sex: sex || '0',
    phenotype: phenotype || '-9',
  };
  return { name: individual, pedigree };
}

/** Samples are named by IID, or by FID_IID where an IID repeats. */
export function withDistinctNames(samples: Sample[]): Sample[] {
  if (new Set(samples.map(({ name }) => name)).size === samples.length) return samples;
  return samples.map((sample) => ({ ...sample, name: `${sample.pedigree?.family}_${sample.name}` }));
}

export function isPedigreeHeader(cells: readonly string[]): boolean {
  return (
    /^(FID|fam(ily)?_?(id)?)$/i.test(cells[0] ?? '') &&
    /^(IID|(ind(ividual)?|sample)?_?id|individual)$/i.test(cells[1] ?? '')
  );
}

/** `used` is how many columns a file of samples should have, and `widest` the most that a row has. */
export function noteSurplusColumns(file: string, used: number, widest: number, context: OpenContext): void {
  if (widest <= used) return;
  const columns = widest === used + 1 ? `column ${widest}` : `columns ${used + 1} to ${widest}`;
  context.say('Note', `Nothing is taken from ${columns} of ${file}.`);
}

export async function readFam(file: string, context: OpenContext): Promise<Sample[]> {
  let widest = 0;
  const listed: Sample[] = [];
  for await (const rows of readRowBatches(file, { looseUpTo: PEDIGREE_COLUMNS })) {
    for (const { cells, line, commented } of rows) {
      // PLINK writes names as they are, so a full row that ends in sex and phenotype is a sample even after a #.
      const isFull = cells.length >= PEDIGREE_COLUMNS;
      if (commented ? !(cells.length === PEDIGREE_COLUMNS && /^[012]$/.test(cells[4])) : isPedigreeHeader(cells))
        continue;
      if (!isFull) throw widthError(cells.length, 'a .fam has 6', { file, line });
      widest = Math.max(widest, cells.findLastIndex(Boolean) + 1);
      checkSampleCount(listed.push(sampleOf(cells)), { file, line });
    }
  }
  noteSurplusColumns(file, PEDIGREE_COLUMNS, widest, context);
  const samples = withDistinctNames(listed);
  checkSamples(samples, { file });
  return samples;
}

/** `highest` is the largest number among a PLINK file's chromosomes. */
export function noteSexChromosomes(highest: number, context: OpenContext): void {
  if (highest < 23 || highest > 26) return;
  const meaning = 'In human PLINK files 23 to 26 are X, Y, XY and MT, but here a number is always an autosome.';
  context.say('Note', `The chromosomes end at ${highest}. ${meaning} --not-chr 23-26 leaves them out.`);
}
