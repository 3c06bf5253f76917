import type { Check } from '../checks.ts';
import { dataError, type FailureDetails } from '../errors.ts';
import { counted } from '../text/phrases.ts';

type Counter = {
  /** `skipped` rows are no SNPs that we can use; `unchosen` SNPs were left out on request. */
  role: 'skipped' | 'unchosen' | 'note' | 'warning';
  describe(count: number): string;
  /** The warning that it draws. */
  check?: Omit<Check, 'level' | 'seen'>;
  /** Under such a share of all calls, or of all SNPs, the effect is too small to matter, and it is a note. */
  slight?: ['calls' | 'snps', number];
} & ({ role: 'skipped' | 'unchosen' | 'note' } | { check: object });

const unchosen = (flag: string): Counter => ({ role: 'unchosen', describe: (n) => `${counted(n, 'SNP')} by ${flag}` });

/** Everything that reading counts, and how it is reported. */
export const COUNTERS = {
  notSnp: { role: 'skipped', describe: (n) => `${counted(n, 'row')} with indels or symbolic alleles` },
  longSubstitution: {
    role: 'skipped',
    describe: (n) => `${counted(n, 'row')} whose alleles differ in several bases`,
  },
  manyAlleles: { role: 'skipped', describe: (n) => `${counted(n, 'site')} with more than two alleles` },
  referenceBlock: {
    role: 'skipped',
    describe: (n) => `${counted(n, 'reference block')} of a gVCF`,
    check: {
      code: 'gvcf',
      effect:
        'A gVCF is a step on the way to genotypes. Its blocks are not read, so sites at which a sample has the reference allele are absent, and diversity comes out too high.',
      advice: "Run joint genotyping first, with GATK's GenotypeGVCFs or with GLnexus.",
    },
  },
  noGenotypes: { role: 'skipped', describe: (n) => `${counted(n, 'row')} without GT` },
  negativePosition: { role: 'skipped', describe: (n) => `${counted(n, 'SNP')} with a negative position, as in PLINK` },
  totals: { role: 'skipped', describe: (n) => `${counted(n, 'row')} labelled Total, Sum, Mean, Average or Count` },
  filler: { role: 'skipped', describe: (n) => `${counted(n, 'row')} of dashes or units` },
  notPassed: unchosen('--pass-only'),
  extract: unchosen('--extract'),
  exclude: unchosen('--exclude'),
  chr: unchosen('--chr'),
  notChr: unchosen('--not-chr'),
  region: unchosen('--region'),
  autosomes: unchosen('--autosomes'),
  multiallelic: {
    role: 'note',
    describe: (n) => `${counted(n, 'SNP has', 'SNPs have')} more than two alleles; the two most frequent were kept.`,
  },
  multiallelicRows: {
    role: 'note',
    describe: (n) =>
      `${counted(n, 'row of the files has', 'rows of the files have')} more than two alleles; the two most frequent were kept.`,
  },
  otherAllele: { role: 'note', describe: (n) => `${counted(n, 'call')} with a third allele became missing.` },
  halfCall: { role: 'note', describe: (n) => `${counted(n, 'half call')} became missing.` },
  comment: {
    role: 'note',
    describe: (n) => `${counted(n, 'line starts', 'lines start')} with # among the SNPs and went unread.`,
  },
  madeUpPositions: {
    role: 'note',
    describe: (n) =>
      `${counted(n, 'SNP is', 'SNPs are')} on the chromosome un, whose positions Stacks makes up. They count as having none.`,
  },
  dosages: {
    role: 'note',
    describe: (n) =>
      `${counted(n, 'SNP has', 'SNPs have')} dosages. Only the hard calls were read; a dosage without one is missing.`,
  },
  undeclaredPhaseSets: {
    role: 'note',
    describe: (n) =>
      `${counted(n, 'SNP has', 'SNPs have')} phase sets (PS), which the header does not declare, and no phase was read there.`,
  },
  lowDepth: { role: 'note', describe: (n) => `${counted(n, 'call')} below --min-depth became missing.` },
  noDepth: {
    role: 'warning',
    check: { code: 'depth' },
    slight: ['calls', 0.001],
    describe: (n) => `${counted(n, 'call has', 'calls have')} no DP value, so --min-depth left them as they are.`,
  },
  lowQuality: { role: 'note', describe: (n) => `${counted(n, 'call')} below --min-gq became missing.` },
  noQuality: {
    role: 'warning',
    check: { code: 'depth' },
    slight: ['calls', 0.001],
    describe: (n) => `${counted(n, 'call has', 'calls have')} no GQ value, so --min-gq left them as they are.`,
  },
  unlistedAllele: {
    role: 'warning',
    check: { code: 'unlisted-allele' },
    describe: (n) =>
      `${counted(n, 'SNP has', 'SNPs have')} calls with an allele that the file does not list there. Check the strand.`,
  },
  withoutAlt: {
    role: 'warning',
    check: { code: 'unlisted-allele' },
    describe: (n) =>
      `${counted(n, 'call names', 'calls name')} an ALT allele in a row that has none, and became missing.`,
  },
  zeroDepth: {
    role: 'warning',
    check: {
      code: 'depth',
      effect: 'They lower diversity.',
      advice: 'Give --min-depth 1 to read them as missing.',
      remedy: { set: { minDepth: 1 } },
    },
    slight: ['calls', 0.001],
    describe: (n) => `${counted(n, 'call is', 'calls are')} 0/0 with DP 0, which some GATK versions write for no data.`,
  },
  nonAutosomal: {
    role: 'warning',
    check: {
      code: 'sex-chromosomes',
      effect: 'These chromosomes drift faster, and a single copy may be read as two.',
      advice: 'Give --autosomes to leave them out.',
      remedy: { set: { autosomes: true } },
    },
    slight: ['snps', 0.01],
    describe: (n) => `${counted(n, 'SNP is', 'SNPs are')} on X, Y, XY, MT, Z or W and used like the rest.`,
  },
} satisfies Record<string, Counter>;

/** `haploid` calls, and heterozygotes that --ploidy 1 made missing, are reported together: see steps/ploidy.
 * `inEmptyBlocks` counts the SNPs of blocks without any call, and `on NAME` the blocks with a chromosome that a flag names. */
export type CounterName =
  keyof typeof COUNTERS | 'haploid' | 'notHaploid' | 'inEmptyBlocks' | 'unread' | `on ${string}`;
export type Tally = Partial<Record<CounterName, number>>;

export function count(tally: Tally, name: CounterName, amount = 1): void {
  if (amount > 0) tally[name] = (tally[name] ?? 0) + amount;
}

/** For the tally of one chunk, which only a flood of comments fills with this many. */
export function countComment(tally: Tally, place: FailureDetails): void {
  count(tally, 'comment');
  if (tally.comment === 100_000) throw dataError('comment lines go on here for 100,000 lines or more.', place);
}

export function addTally(total: Tally, part: Tally): void {
  for (const [name, amount] of Object.entries(part)) count(total, name as CounterName, amount);
}

/**
 * `unread` is set where chunks or files were passed over for --chr or --region. How many SNPs lie outside the chosen
 * places is then unknown: these counters hold only the few that were met on the way.
 */
export function isUncounted(tally: Tally, name: string): boolean {
  return tally.unread !== undefined && ['chr', 'notChr', 'autosomes', 'region'].includes(name);
}

function withRole(tally: Tally, role: Counter['role']): [Counter, number][] {
  return Object.entries(COUNTERS).flatMap(([name, counter]): [Counter, number][] => {
    const amount = tally[name as CounterName];
    return counter.role === role && amount && !isUncounted(tally, name) ? [[counter, amount]] : [];
  });
}

export function describeTally(tally: Tally, role: Counter['role']): string[] {
  const texts = withRole(tally, role).map(([counter, amount]) => counter.describe(amount));
  const unread = 'the SNPs outside the chosen chromosomes or region, whose number is unknown, since not all were read';
  return role === 'unchosen' && tally.unread ? [unread, ...texts] : texts;
}

export function tallyChecks(tally: Tally, totals: { calls: number; snps: number }): Check[] {
  return [...withRole(tally, 'skipped'), ...withRole(tally, 'warning')].flatMap(
    ([{ role, describe, check, slight }, amount]): Check[] => {
      const seen = role === 'skipped' ? `The input has ${describe(amount)}.` : describe(amount);
      if (!check) return [];
      if (slight && amount < slight[1] * totals[slight[0]]) return [{ code: check.code, level: 'note', seen }];
      return [{ ...check, level: 'warning', seen }];
    },
  );
}

export function tallyTotal(tally: Tally, role: Counter['role']): number {
  return withRole(tally, role).reduce((total, [, amount]) => total + amount, 0);
}
