import { ambiguity, dataError } from '../../errors.ts';
import type { CodingName, TableCoding } from '../calls/codings.ts';
import { dominantError } from '../other-markers.ts';
import type { Census } from '../snp-rows/census.ts';

/** Unlike a PEAS table, a plain one with 0, 1 and 2 counts alleles. `from` is the first series that holds calls. */
export function plainCoding(census: Census, from: number, file: string, declared?: TableCoding): CodingName {
  if (declared) return census.coding(from, file, declared);
  const times = (pattern: RegExp): number => census.times(from, pattern);
  const likeliest = census.likeliestFrom(from);
  if (likeliest === '1122') return times(/^(0.?1|1.?0)$/) > times(/^(1.?2|2.?1)$/) || times(/2/) === 0 ? 'vcf' : '1122';
  if (likeliest !== '012' && likeliest !== '123') return likeliest;

  const details = { file, parameter: 'inCoding' };
  if (times(/^4$/) > 0) {
    throw dataError(
      'the calls go up to 4, as in polyploids or where bases are numbered. Only diploid and haploid calls, coded 0, 1, 2 or as letters, are read.',
      { file },
    );
  }
  if (times(/^3$/) > 0) {
    const choices = [{ value: '123', meaning: '1 and 2 are the homozygotes, 3 is the heterozygote, 0 is missing' }];
    const advice = 'Give --in-coding 123 if it is the heterozygote. If it marks missing data, replace it by NA.';
    throw ambiguity('the calls include 3, which no count of alleles in a diploid reaches.', advice, {
      ...details,
      choices,
    });
  }
  census.askOfMinusOne(from, file);
  if (times(/^2$/) > 0) return '012';
  throw dominantError(
    'the calls examined are only 0 and 1',
    details,
    'If they count the alleles of SNPs, give --in-coding 012.',
  );
}
