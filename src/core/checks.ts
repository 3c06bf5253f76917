import { counted, firstFew, listed } from './text/phrases.ts';

/** The facts about data that one diagnosis finds for every analysis, by their codes. See steps/diagnosis. */
export const CONDITIONS = [
  'paralogs',
  'sex-linked',
  'third-alleles',
  'low-depth',
  'inbred',
  'unequal-samples',
  'mixed-sample',
  'mislabelled',
  'relatives',
] as const;

export type Condition = (typeof CONDITIONS)[number];

/** What an analysis declares, so that the diagnosis raises the checks that concern it. */
export interface Concerns {
  /** The conditions that harm it, each with a sentence on what that does to its result. */
  harms: Partial<Record<Condition, string>>;
  /** Its results are of single samples. One odd sample then matters, and relatives are sought among any number. */
  bySample?: boolean;
}

/** What `qc` leaves to the analysis: unequal samples harm only some estimators. */
export function beyondDiagnosis({ 'unequal-samples': effect }: Concerns['harms']): Concerns | undefined {
  return effect ? { harms: { 'unequal-samples': effect } } : undefined;
}

/** A check's advice in a form that a program can follow. */
export type Remedy =
  | { leaveOut: { sample: string; reason: string }[] }
  | { relabel: { sample: string; population: string }[] }
  /** By the keys of the parameters, such as `minDepth`. `words` are for a value that is not plain to read. */
  | { set: Record<string, string | number | boolean | string[]>; words?: string };

/**
 * Something in the data or the request that can make a result mislead. Clean data draws no warning.
 * Each code has a paragraph in docs/checks.md. Once released, a code stays.
 */
export interface Check {
  /** Lower-case words with hyphens, such as `small-samples`. */
  code: string;
  /** A note is worth knowing, and casts no doubt on a result. A pass says that a cause was looked for and not found. */
  level: 'warning' | 'note' | 'pass';
  /** A few words for a list. Without it, they follow from the code. */
  title?: string;
  /** What was seen, with counts and names. Like the next two, whole sentences. */
  seen: string;
  /** What that does to which result. */
  effect?: string;
  /** What to do. A sentence with a flag or a command is for the command line, and a report leaves it out. */
  advice?: string;
  remedy?: Remedy;
}

/** A check as it is shown and stored. */
export interface CheckText extends Pick<Check, 'code' | 'level' | 'remedy'> {
  title: string;
  /** For the command line. The workbench's forms show a flag in it under the name of its field. */
  text: string;
  /** Without flags and commands: for a report, and beside a key that applies the remedy. */
  plain: string;
}

/** Where the code's own words would not do. */
const TITLES: Record<string, string> = {
  'all-private': 'Nearly all haplotypes private',
  'axis-follows-missing': 'An axis follows missing calls',
  'axis-in-one-region': 'An axis comes from one region',
  depth: 'Calls without reads',
  'filter-effect': 'A filter moves FST',
  'frequency-filtered': 'Rare alleles are lacking',
  gvcf: 'A gVCF',
  haploid: 'Haploid calls',
  inbred: 'Inbreeding',
  'join-loss': 'SNPs lost in joining',
  'k-unclear': 'Number of clusters unclear',
  mislabelled: 'Population labels',
  'mixed-sample': 'Mixed DNA or hybrids',
  'negative-fst': 'Negative FST',
  'pooled-hwe': 'HWE tested across populations',
  projected: 'Projected samples',
  relatives: 'Duplicates and relatives',
  'repeated-id': 'One ID in two families',
  'sex-linked': 'Sex-linked SNPs',
  'snps-only': 'Values per SNP, not per base',
  unplaced: 'SNPs that the map lacks',
  unpruned: 'Linked SNPs',
};

const FLAG = /--([a-z][a-z\d-]*)/g;
const FOR_A_TERMINAL = /--[a-z]|\bpeas [a-z]/;

function titleOf(code: string): string {
  const words = code.replaceAll('-', ' ').replace('snps', 'SNPs');
  return TITLES[code] ?? words[0].toUpperCase() + words.slice(1);
}

/** What was seen always stays; a flag in it goes by its name in a project's file. */
function withoutFlags(seen: string, rest: string): string {
  const sentences = rest.split(/(?<=\.) /).filter((sentence) => sentence && !FOR_A_TERMINAL.test(sentence));
  return [seen.replace(FLAG, '"$1"'), ...sentences].join(' ');
}

export function describeCheck({ code, level, title = titleOf(code), seen, effect, advice, remedy }: Check): CheckText {
  const rest = [effect, advice].filter(Boolean).join(' ');
  const text = rest ? `${seen} ${rest}` : seen;
  return { code, level, text, title, plain: withoutFlags(seen, rest), ...(remedy && { remedy }) };
}

/** One cause is named once: a later check of it only adds what it does to another result. */
export function asOneCheck(first: Check | undefined, later: Check): Check {
  if (first?.level !== 'warning') return later;
  const both = (part: 'effect' | 'advice'): string => [first[part], later[part]].filter(Boolean).join(' ');
  return { ...first, effect: both('effect'), advice: both('advice'), remedy: first.remedy ?? later.remedy };
}

/** A check as any release stored it: 0.2.0 kept only these three. */
export function storedCheck(check: Pick<CheckText, 'code' | 'level' | 'text'>): CheckText {
  const [seen, ...rest] = check.text.split(/(?<=\.) /);
  return { ...describeCheck({ ...check, seen, advice: rest.join(' ') }), ...check };
}

/** The words beside the key that applies it, such as "Leave out BX07". `labelOf` names a parameter. */
export function describeRemedy(remedy: Remedy, labelOf = (key: string): string => key): string {
  const few = (samples: { sample: string }[]): string =>
    samples.length > 3 ? counted(samples.length, 'sample') : firstFew(samples.map(({ sample }) => sample));
  if ('leaveOut' in remedy) return `Leave out ${few(remedy.leaveOut)}`;
  if ('relabel' in remedy) {
    const [first, second] = remedy.relabel;
    return `Relabel ${few(remedy.relabel)}${second ? '' : ` as ${first.population}`}`;
  }
  if (remedy.words) return remedy.words;
  const settings = Object.entries(remedy.set);
  const words = settings.map(([key, value]) => `"${labelOf(key)}"${value === true ? '' : ` to ${value}`}`);
  return `${settings.every(([, value]) => value === true) ? 'Turn on' : 'Set'} ${listed(words)}`;
}
