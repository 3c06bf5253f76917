import { counted } from '../../text/phrases.ts';

/** What writing drops or alters, with the summary's label and sentence for each. */
const CHANGES = {
  complemented: [
    'Strand',
    (n) => `${counted(n, 'minus-strand SNP was', 'minus-strand SNPs were')} complemented to plus.`,
  ],
  phase: ['Dropped', (n) => `the phase of ${counted(n, 'heterozygote')}`],
  records: ['Dropped', (n) => `QUAL, FILTER, INFO and the FORMAT fields other than GT, of ${counted(n, 'VCF row')}`],
  unreadFields: [
    'Dropped',
    () => 'any QUAL, INFO and FORMAT fields other than GT, which are passed on only from a VCF',
  ],
  centimorgans: ['Dropped', (n) => `the genetic positions of ${counted(n, 'SNP')}`],
  pedigree: ['Dropped', (n) => `family, parents, sex and phenotype of ${counted(n, 'sample')}`],
  masked: [
    'Note',
    (n) => `${counted(n, 'call')} that reading made missing ${n === 1 ? 'is' : 'are'} missing in GT too.`,
  ],
  recounted: [
    'Note',
    (n) => `INFO AC and AN were counted anew in ${counted(n, 'row')}; other INFO fields still describe the input.`,
  ],
  unknownAlleles: ['Note', (n) => `${counted(n, 'SNP has', 'SNPs have')} calls of an unknown allele, written as 0.`],
  notBases: [
    'Note',
    (n) => `${counted(n, 'SNP has', 'SNPs have')} codes, not bases, as REF and ALT. Strict programs refuse that.`,
  ],
  renamedSamples: ['Renamed', (n) => `${counted(n, 'sample')} whose name the format cannot hold, with an underscore`],
  renamedSnps: ['Renamed', (n) => `${counted(n, 'SNP name or cell', 'SNP names or cells')}: white space became _`],
} satisfies Record<string, [string, (count: number) => string]>;

/** Haploid calls that were written as homozygous, and positions beyond PLINK's, draw a check and not a line. */
export type ChangeName = keyof typeof CHANGES | 'doubled' | 'farPositions';
export type Changes = Partial<Record<ChangeName, number>>;

export function noteChange(changes: Changes, name: ChangeName, amount = 1): void {
  if (amount > 0) changes[name] = (changes[name] ?? 0) + amount;
}

const REPEATED: Record<'snps' | 'samples', ChangeName[]> = {
  snps: ['complemented', 'records', 'centimorgans', 'unknownAlleles', 'notBases', 'renamedSnps', 'farPositions'],
  samples: ['pedigree', 'renamedSamples'],
};

/** `same` names what the part has in common with the total, so that changes to those are not counted twice. */
export function addChanges(total: Changes, part: Changes, same?: 'snps' | 'samples'): void {
  for (const [name, amount] of Object.entries(part) as [ChangeName, number][]) {
    noteChange(total, name, same && REPEATED[same].includes(name) ? amount - (total[name] ?? 0) : amount);
  }
}

export function describeChanges(changes: Changes): { label: string; text: string }[] {
  return Object.entries(CHANGES).flatMap(([name, [label, describe]]) => {
    const amount = changes[name as ChangeName];
    return amount ? [{ label, text: describe(amount) }] : [];
  });
}
