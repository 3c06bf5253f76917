/** Chromosomes are the same when their keys are: chr22, Chr22 and 22; chrM and MT; 1 and 1.0. */
export function chromosomeKey(name: string): string {
  const key = name
    .toUpperCase()
    .replace(/^CHR(?=.)/, '')
    .replace(/^(\d+)\.0$/, '$1');
  return key === 'M' ? 'MT' : key;
}

/** Stacks lays the tags that have no place end to end on a chromosome of this name. */
export const STACKS_CHROMOSOME = 'un';

/** A number is never taken for one: chromosome 23 is an autosome in cattle. PAR1 and PAR2 are PLINK 2's XY. */
export function isNonAutosome(name: string): boolean {
  return ['X', 'Y', 'XY', 'PAR1', 'PAR2', 'MT', 'Z', 'W'].includes(chromosomeKey(name));
}

/** Genome order: numbered chromosomes, then X, Y, XY and MT, then other names with their numbers in order. */
export function compareChromosomes(a: string, b: string): number {
  const sortKey = (name: string): string => {
    const key = chromosomeKey(name);
    const named = ['X', 'Y', 'XY', 'MT'].indexOf(key);
    if (named >= 0) return `1${named}`;
    return (/^\d/.test(key) ? '0' : '2') + key.replace(/\d+/g, (digits) => digits.padStart(16, '0'));
  };
  const [first, second] = [sortKey(a), sortKey(b)];
  return first < second ? -1 : Number(first > second);
}
