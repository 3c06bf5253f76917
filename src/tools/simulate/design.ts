/** Who is to be simulated: the populations, their sizes, and the samples that are not plain members of one. */
import { sum } from 'd3-array';
import { usageError } from '../../core/errors.ts';
import { MAX_SAMPLES } from '../../core/limits.ts';
import { counted, grouped, quoted } from '../../core/text/phrases.ts';
import { FAMILY_SIZE, type PopulationDesign, type Source } from './pedigree.ts';
import { equalShares } from './segment.ts';

export const MOST_POPULATIONS = 1000;

export interface DesignValues {
  samples: number;
  populations: number;
  sizes?: string;
  selfing?: string;
  ne?: number;
  mixture?: string[];
  admixed: number;
  families: number;
  duplicates: number;
  ploidy: number;
}

export interface Design {
  populations: PopulationDesign[];
  /** The names of the populations that are no mixture. Sources are numbered among these. */
  tips: string[];
}

/** Unlike a list of the framework, this keeps numbers that are repeated. */
function parseNumbers(text: string, fits: (value: number) => boolean, expected: string): number[] {
  return text.split(',').map((item) => {
    if (item.trim() === '' || !fits(Number(item))) throw usageError(`${quoted(item)} is not ${expected}.`);
    return Number(item);
  });
}

export function parseSizes(text: string): number[] {
  const sizes = parseNumbers(text, (size) => Number.isInteger(size) && size > 0, 'a whole number of at least 1');
  if (sizes.length <= MOST_POPULATIONS && sum(sizes) <= MAX_SAMPLES) return sizes;
  throw usageError(
    `there may be ${grouped(MOST_POPULATIONS)} populations and ${grouped(MAX_SAMPLES)} samples at most.`,
  );
}

export function parseRates(text: string): number[] {
  return parseNumbers(text, (rate) => rate >= 0 && rate <= 1, 'a number from 0 to 1');
}

export function parseMixture(text: string): { name: string; parts: { name: string; share: number }[] } {
  if (!/^\w+=\w+:[\d.]+(\+\w+:[\d.]+)+$/.test(text)) {
    throw usageError(`${quoted(text)} is not written like pop4=pop1:0.7+pop2:0.3.`);
  }
  const [name, sources] = text.split('=');
  const parts = sources.split('+').map((part) => ({ name: part.split(':')[0], share: Number(part.split(':')[1]) }));
  const total = sum(parts, ({ share }) => share);
  if (!(Math.abs(total - 1) < 0.011)) throw usageError(`the shares in ${quoted(text)} do not add up to 1.`);
  return { name, parts: parts.map((part) => ({ ...part, share: part.share / total })) };
}

function sourcesOf(names: readonly string[], texts: readonly string[]): { tips: string[]; sources: Source[][] } {
  const refuse = (problem: string): never => {
    throw usageError(`--mixture: ${problem}`, { parameter: 'mixture' });
  };
  const mixtures = texts.map(parseMixture);
  const mixed = mixtures.map(({ name }) => name);
  for (const name of [...mixed, ...mixtures.flatMap(({ parts }) => parts.map((part) => part.name))]) {
    if (!names.includes(name)) refuse(`there is no ${name}; the populations are pop1 to ${names.at(-1)}.`);
    if (mixed.indexOf(name) !== mixed.lastIndexOf(name)) refuse(`${name} is defined twice.`);
  }
  const tips = names.filter((name) => !mixed.includes(name));
  const sources = names.map((name) =>
    (mixtures[mixed.indexOf(name)]?.parts ?? [{ name, share: 1 }]).map((part) => ({
      tip: tips.includes(part.name)
        ? tips.indexOf(part.name)
        : refuse(`${part.name} is a mixture, so it is no source.`),
      share: part.share,
    })),
  );
  return { tips, sources };
}

function checkMating({ ploidy, families, selfing, ne }: DesignValues): void {
  if (ne && selfing !== undefined) throw usageError('--ne means random mating, so not --selfing.', { parameter: 'ne' });
  const parameter = families > 0 ? 'families' : ne ? 'ne' : selfing !== undefined && 'selfing';
  if (ploidy === 1 && parameter)
    throw usageError(`--${parameter} needs diploid samples, not --ploidy 1.`, { parameter });
}

function checkRoom({ name, size, families, admixed, duplicates }: PopulationDesign): void {
  const needed = families * FAMILY_SIZE + admixed + 2 * duplicates;
  if (needed <= size) return;
  const problem = `${name} has ${counted(size, 'sample')}, but its families, admixed samples and duplicates take ${needed}.`;
  throw usageError(`${problem} Ask for more samples, or for fewer of those.`, { parameter: 'samples' });
}

/** Throws a usage error for values that do not go together. */
export function designOf(values: DesignValues): Design {
  if (values.sizes === undefined && values.populations > values.samples) {
    const problem = `${counted(values.populations, 'population')} need as many samples, but --samples is ${values.samples}.`;
    throw usageError(problem, { parameter: 'populations' });
  }
  checkMating(values);
  const sizes = values.sizes === undefined ? equalShares(values.samples, values.populations) : parseSizes(values.sizes);
  const names = sizes.map((_, population) => `pop${population + 1}`);
  const rates = parseRates(values.selfing ?? '0');
  if (rates.length > 1 && rates.length !== names.length) {
    const problem = `--selfing takes one rate, or one for each population: there are ${names.length}, not ${rates.length}.`;
    throw usageError(problem, { parameter: 'selfing' });
  }
  const { tips, sources } = sourcesOf(names, values.mixture ?? []);
  if (values.admixed > 0 && tips.length < 2) {
    throw usageError('--admixed needs two or more populations.', { parameter: 'admixed' });
  }
  const [families, admixed, duplicates] = [values.families, values.admixed, values.duplicates].map((count) =>
    equalShares(count, names.length),
  );
  const populations = names.map((name, population) => ({
    name,
    size: sizes[population],
    sources: sources[population],
    selfing: rates[population] ?? rates[0],
    breeders: values.ne ?? 0,
    families: families[population],
    admixed: admixed[population],
    duplicates: duplicates[population],
  }));
  populations.forEach(checkRoom);
  return { populations, tips };
}
