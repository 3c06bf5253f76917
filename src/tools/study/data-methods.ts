/** The start of the methods paragraph: from what the input held to what was analysed. */
import { basename } from 'node:path';
import { type CounterName, describeTally, isUncounted, tallyTotal } from '../../core/formats/tally.ts';
import { UNLABELLED } from '../../core/genotypes/populations.ts';
import type { Method } from '../../core/references.ts';
import { counted, grouped, listed } from '../../core/text/phrases.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import { formatValue } from '../../framework/parameters.ts';
import type { Reading } from '../../jobs/data/dataset.ts';
import { INBRED_FIS } from '../../steps/checks/inbred.ts';
import { AUTO } from '../filter/method.ts';
import type { FilterOutcome } from '../filter/run.ts';
import type { ScreenedSamples } from '../filter/samples.ts';
import type { StudyValues } from './parameters.ts';

/** More names than this would drown the paragraph. */
const MOST_NAMES = 8;

export interface DataCourse {
  inputs: readonly string[];
  reading: Reading;
  screened: ScreenedSamples;
  filter: FilterOutcome;
}

const asPercent = (fraction: number): string => `${Number((fraction * 100).toPrecision(12))}%`;
const were = (count: number): string => (count === 1 ? 'was' : 'were');

/** What each flag that chooses SNPs leaves out, by the name under which reading counts it. */
function snpChoices(values: InputValues): [CounterName, string | false | undefined][] {
  const { passOnly, extract, exclude, chr, notChr, region, autosomes } = values;
  const chromosomes = (names: string[]): string =>
    `chromosome${/^\w+$/.test(names.join()) ? '' : 's'} ${listed(names)}`;
  return [
    ['notPassed', passOnly && "that failed the VCF's own filters"],
    ['extract', extract && `not listed in ${basename(extract)}`],
    ['exclude', exclude && `listed in ${basename(exclude)}`],
    ['chr', chr && `outside ${chromosomes(chr)}`],
    ['notChr', notChr && `on ${chromosomes(notChr)}`],
    ['region', region && `outside the region ${region}`],
    ['autosomes', autosomes && 'on sex chromosomes or mitochondria'],
  ];
}

/** Each entry is a count and words such as "2 samples listed in bad.txt". */
export function leftOutByChoice(
  values: InputValues,
  { reading, screened }: DataCourse,
): Record<'samples' | 'snps', [number, string][]> {
  const reasons = {
    keep: `not listed in ${basename(values.keep ?? '')}`,
    remove: `listed in ${basename(values.remove ?? '')}`,
    pop: `outside ${listed(values.pop ?? [])}`,
  };
  return {
    samples: (screened.opened.unchosen ?? []).map(({ parameter, samples }) => [samples, reasons[parameter]]),
    snps: snpChoices(values).flatMap(([name, reason]): [number, string][] =>
      reason && !isUncounted(reading.tally, name) ? [[reading.tally[name] ?? 0, reason]] : [],
    ),
  };
}

/** Such as "outside chromosome 1", where an index spared reading those SNPs. */
export function leftOutUnread(values: InputValues, { reading }: DataCourse): string | undefined {
  const reasons = snpChoices(values).flatMap(([name, reason]) =>
    reason && isUncounted(reading.tally, name) ? [reason] : [],
  );
  return reasons.length > 0 ? listed(reasons, 'or') : undefined;
}

export function inputCounts(values: InputValues, course: DataCourse): Record<'samples' | 'snps', number> {
  const { reading, screened } = course;
  return {
    samples: leftOutByChoice(values, course).samples.reduce(
      (sum, [count]) => sum + count,
      screened.opened.samples.length,
    ),
    snps: reading.snpCount + tallyTotal(reading.tally, 'unchosen'),
  };
}

function input(values: InputValues, course: DataCourse): string[] {
  const { inputs, reading } = course;
  const held = inputCounts(values, course);
  const subject =
    inputs.length === 1
      ? 'The input'
      : `Once joined, which keeps only the loci that files of different samples share, the ${inputs.length} input files`;
  const skipped = describeTally(reading.tally, 'skipped');
  const isChosen = snpChoices(values).some(([name, reason]) => reason && name !== 'notPassed');
  const besides =
    skipped.length > 0 ? `, not counting ${listed(skipped)}${isChosen ? ' among the chosen rows' : ''}` : '';
  const unread = leftOutUnread(values, course);
  const chosen = leftOutByChoice(values, course);
  const leftOut = [
    ...chosen.samples.map(([count, reason]) => `${counted(count, 'sample')} ${reason}`),
    ...chosen.snps.map(([count, reason]) => `${counted(count, 'SNP')} ${reason}`),
  ];
  const { lowDepth = 0, noDepth = 0, comment: _, ...others } = reading.tally;
  const unjudged = noDepth > 0 ? `; ${counted(noDepth, 'call')} had no depth and ${were(noDepth)} kept` : '';
  return [
    `${subject} held ${counted(held.samples, 'sample')} and ${counted(held.snps, 'SNP')}${besides}.`,
    unread !== undefined && `That is apart from any SNPs ${unread}, which we left out without counting them.`,
    leftOut.length > 0 && `We left out ${listed(leftOut)}.`,
    values.minDepth !== undefined &&
      `Calls with a read depth below ${values.minDepth} were set to missing (${counted(lowDepth, 'call')}${unjudged}).`,
    values.ploidy === 1 &&
      `Every sample was taken as haploid, and heterozygous calls were set to missing (${counted(reading.tally.notHaploid ?? 0, 'call')}).`,
    ...describeTally(others, 'note'),
  ].filter((sentence) => sentence !== false);
}

function hweCause({ hweTest }: StudyValues, { filter, screened }: DataCourse): { cause: string; exception?: string } {
  const { thresholds, untested } = filter.rules;
  const test = hweTest === 'exact' ? 'the exact test' : "Pearson's chi-square test";
  const cause = `a Hardy-Weinberg p-value below ${formatValue(thresholds.hwe ?? 0)} in any population by ${test}`;
  if (untested.length === 0) return { cause };
  const isAll = untested.length === screened.dataset.populations.names.length;
  const names =
    untested.length > MOST_NAMES ? counted(untested.length, 'population') : listed(untested.map(({ name }) => name));
  const kinds = new Set(
    untested.map(({ fis }) => (fis === 'haploid' ? 'the calls are haploid' : `FIS is above ${INBRED_FIS}`)),
  );
  const why = [...kinds].join(' or ');
  return {
    cause,
    exception: isAll
      ? `No SNP was removed for departing from Hardy-Weinberg proportions, since ${why} in every population.`
      : `Hardy-Weinberg proportions were not tested in ${names}, where ${why}.`,
  };
}

function filtering(values: StudyValues, course: DataCourse): Method[] {
  const { opened, dataset } = course.screened;
  const { rules, tests, snps } = course.filter;
  const { geno = 1, maf = 0, hwe = 0, sparesLocal } = rules.thresholds;
  const scope = values.eachPop ? ' in any population' : '';
  const local = sparesLocal ? ` over all samples and below ${AUTO.localMaf} in every population` : scope;
  const { cause, exception } = hweCause(values, course);
  const causes = {
    geno: geno < 1 && `more than ${asPercent(geno)} missing calls${scope}`,
    maf: maf > 0 && `a minor allele frequency below ${formatValue(maf)}${local}`,
    hwe: hwe > 0 && cause,
  };
  const applied = tests.flatMap(({ parameter, failed }) =>
    causes[parameter] ? [`${causes[parameter]} (${counted(failed, 'SNP')})`] : [],
  );
  const dropped = opened.samples.length - dataset.samples.length;
  const { names, ofSample, labelled } = dataset.populations;
  const unlabelled = ofSample.filter((population) => population === UNLABELLED).length;
  const groups = labelled ? ` in ${counted(names.length, 'population')}` : '';
  const plain = (text: string | false | undefined): Method[] => (text ? [{ text, citations: [] }] : []);
  return [
    ...plain(
      values.mind < 1 &&
        `Samples with more than ${asPercent(values.mind)} missing calls were removed (${counted(dropped, 'sample')}).`,
    ),
    ...plain(
      applied.length > 0 && `Among the samples that stayed, SNPs were removed that had ${listed(applied, 'or')}.`,
    ).map(
      (method): Method => ({ ...method, citations: hwe > 0 && values.hweTest === 'exact' ? ['wigginton2005'] : [] }),
    ),
    ...plain(exception),
    ...plain(`This left ${counted(snps.after, 'SNP')} and ${counted(dataset.samples.length, 'sample')}${groups}.`),
    ...plain(
      unlabelled > 0 &&
        `Of these samples, ${grouped(unlabelled)} had no population and ${were(unlabelled)} used only in the analyses of individuals.`,
    ),
  ];
}

export function dataMethods(values: StudyValues & InputValues, course: DataCourse): Method[] {
  return [{ text: input(values, course).join(' '), citations: [] }, ...filtering(values, course)];
}
