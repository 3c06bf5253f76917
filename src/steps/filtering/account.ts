/** From what the input held to what was analysed: as a paper's methods, and as tables. */
import { basename } from 'node:path';
import { sum } from 'd3-array';
import { type CounterName, describeTally, isUncounted, tallyTotal } from '../../core/formats/tally.ts';
import { UNLABELLED } from '../../core/genotypes/populations.ts';
import type { Method, Reference } from '../../core/references.ts';
import { counted, grouped, listed } from '../../core/text/phrases.ts';
import type { TableView } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import { formatValue } from '../../framework/parameters.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import { INBRED_FIS } from '../checks/inbred.ts';
import type { Filtering } from './analyse.ts';
import { AUTO } from './method.ts';
import { countByPopulation } from './samples.ts';

/** More names than this would drown the paragraph. */
const MOST_NAMES = 8;
const STEPS = defineTable({ step: 'Step', samples: 'Samples', snps: COLUMN.snps });
const BY_POPULATION = defineTable({ pop: COLUMN.pop, samples: 'Samples', dropped: 'Dropped', kept: 'Kept' });
const FAILURES = {
  geno: 'Too many missing calls',
  maf: 'Minor allele too rare',
  hwe: 'Far from Hardy-Weinberg proportions',
};

const asPercent = (fraction: number): string => `${Number((fraction * 100).toPrecision(12))}%`;
const were = (count: number): string => (count === 1 ? 'was' : 'were');
const sentence = (text: string | false, ...citations: Reference[]): Method[] => (text ? [{ text, citations }] : []);

/** What the user left out before the filters. A reason is such as "listed in bad.txt". */
interface Choices {
  held: { samples: number; snps: number };
  samples: [count: number, reason: string][];
  snps: [count: number, reason: string][];
  /** The reasons for which an index spared reading SNPs. */
  unread: string;
  choosesRows: boolean;
}

function choicesOf({ reading: { tally, snpCount }, opened }: Filtering, values: InputValues): Choices {
  const { passOnly, extract, exclude, chr, notChr, region, autosomes, keep = '', remove = '', pop = [] } = values;
  const chromosomes = (names: string[]): string =>
    `chromosome${/^\w+$/.test(names.join()) ? '' : 's'} ${listed(names)}`;
  const ofSamples = {
    keep: `not listed in ${basename(keep)}`,
    remove: `listed in ${basename(remove)}`,
    pop: `outside ${listed(pop)}`,
    where: `that did not meet the condition ${values.where}`,
  };
  const ofSnps = Object.entries({
    notPassed: passOnly && "that failed the VCF's own filters",
    extract: extract && `not listed in ${basename(extract)}`,
    exclude: exclude && `listed in ${basename(exclude)}`,
    chr: chr && `outside ${chromosomes(chr)}`,
    notChr: notChr && `on ${chromosomes(notChr)}`,
    region: region && `outside the region ${region}`,
    autosomes: autosomes && 'on sex chromosomes or mitochondria',
  }).filter(([, reason]) => reason) as [CounterName, string][];
  const { unchosen = [] } = opened;
  return {
    held: {
      samples: opened.samples.length + sum(unchosen, ({ samples }) => samples),
      snps: snpCount + tallyTotal(tally, 'unchosen'),
    },
    samples: unchosen.map(({ parameter, samples }) => [samples, ofSamples[parameter]]),
    snps: ofSnps.filter(([name]) => !isUncounted(tally, name)).map(([name, reason]) => [tally[name] ?? 0, reason]),
    unread: listed(
      ofSnps.flatMap(([name, reason]) => (isUncounted(tally, name) ? reason : [])),
      'or',
    ),
    choosesRows: ofSnps.some(([name]) => name !== 'notPassed'),
  };
}

function describeInput(result: Filtering, values: InputValues, files: number): string {
  const { tally } = result.reading;
  const { held, samples, snps, unread, choosesRows } = choicesOf(result, values);
  const subject =
    files === 1
      ? 'The input'
      : `Once joined, which keeps only the loci that files of different samples share, the ${files} input files`;
  const skipped = listed(describeTally(tally, 'skipped'));
  const besides = skipped && `, not counting ${skipped}${choosesRows ? ' among the chosen rows' : ''}`;
  const leftOut = listed([
    ...samples.map(([count, reason]) => `${counted(count, 'sample')} ${reason}`),
    ...snps.map(([count, reason]) => `${counted(count, 'SNP')} ${reason}`),
  ]);
  const { lowDepth = 0, noDepth = 0, comment: _, ...others } = tally;
  const unjudged = noDepth > 0 ? `; ${counted(noDepth, 'call')} had no depth and ${were(noDepth)} kept` : '';
  const sentences = [
    `${subject} held ${counted(held.samples, 'sample')} and ${counted(held.snps, 'SNP')}${besides}.`,
    unread && `That is apart from any SNPs ${unread}, which we left out without counting them.`,
    leftOut && `We left out ${leftOut}.`,
    values.minDepth !== undefined &&
      `Calls with a read depth below ${values.minDepth} were set to missing (${counted(lowDepth, 'call')}${unjudged}).`,
    values.ploidy === 1 &&
      `Every sample was taken as haploid, and heterozygous calls were set to missing (${counted(tally.notHaploid ?? 0, 'call')}).`,
    ...describeTally(others, 'note'),
  ];
  return sentences.filter(Boolean).join(' ');
}

function describeUntested({ rules: { untested }, dataset }: Filtering): string | false {
  const kinds = untested.map(({ fis }) => (fis === 'haploid' ? 'the calls are haploid' : `FIS is above ${INBRED_FIS}`));
  const why = [...new Set(kinds)].join(' or ');
  if (untested.length === dataset.populations.names.length)
    return `No SNP was removed for departing from Hardy-Weinberg proportions, since ${why} in every population.`;
  const names =
    untested.length > MOST_NAMES ? counted(untested.length, 'population') : listed(untested.map(({ name }) => name));
  return untested.length > 0 && `Hardy-Weinberg proportions were not tested in ${names}, where ${why}.`;
}

export function filterMethods(result: Filtering, input: InputValues, files: number): Method[] {
  const { opened, dataset, rules, tests, snps } = result;
  const { mind = 1, eachPop, hweTest } = result.values;
  const { geno = 1, maf = 0, hwe = 0, sparesLocal } = rules.thresholds;
  const scope = eachPop ? ' in any population' : '';
  const local = sparesLocal ? ` over all samples and below ${AUTO.localMaf} in every population` : scope;
  const test = hweTest === 'exact' ? 'the exact test' : "Pearson's chi-square test";
  const causes = {
    geno: geno < 1 && `more than ${asPercent(geno)} missing calls${scope}`,
    maf: maf > 0 && `a minor allele frequency below ${formatValue(maf)}${local}`,
    hwe: hwe > 0 && `a Hardy-Weinberg p-value below ${formatValue(hwe)} in any population by ${test}`,
  };
  const applied = tests.flatMap(({ parameter, failed }) =>
    causes[parameter] ? `${causes[parameter]} (${counted(failed, 'SNP')})` : [],
  );
  const dropped = counted(opened.samples.length - dataset.samples.length, 'sample');
  const { names, labelled } = dataset.populations;
  const groups = labelled ? ` in ${counted(names.length, 'population')}` : '';
  return [
    ...sentence(describeInput(result, input, files)),
    ...sentence(mind < 1 && `Samples with more than ${asPercent(mind)} missing calls were removed (${dropped}).`),
    ...sentence(
      applied.length > 0 && `Among the samples that stayed, SNPs were removed that had ${listed(applied, 'or')}.`,
      ...(hwe > 0 && hweTest === 'exact' ? (['wigginton2005'] as const) : []),
    ),
    ...sentence(describeUntested(result)),
    ...sentence(`This left ${counted(snps.after, 'SNP')} and ${counted(dataset.samples.length, 'sample')}${groups}.`),
  ];
}

export function unlabelledMethods({ dataset }: Filtering): Method[] {
  const count = dataset.populations.ofSample.filter((population) => population === UNLABELLED).length;
  return sentence(
    count > 0 &&
      `Of these samples, ${grouped(count)} had no population and ${were(count)} used only in the analyses of individuals.`,
  );
}

export function accountViews(result: Filtering, input: InputValues): TableView[] {
  const { opened, dataset, tests, reading } = result;
  const { held, samples, snps, unread } = choicesOf(result, input);
  const skipped = describeTally(reading.tally, 'skipped').join('; ');
  const uncounted = `${skipped && ` Not counted: ${skipped}.`}${unread && ` SNPs ${unread} were left out without being counted.`}`;
  const ofSteps = `The rows between the first and the last count what was dropped. A SNP can fail several filters.${uncounted}`;
  const steps = STEPS.view(
    { id: 'data.steps', title: 'From the input to the analysis', caption: ofSteps, secondary: true },
    [
      ['In the input', held.samples, held.snps],
      ...samples.map(([count, reason]) => [`Left out: ${reason}`, count, 0]),
      ...snps.map(([count, reason]) => [`Left out: ${reason}`, 0, count]),
      ['Too many missing calls (--mind)', opened.samples.length - dataset.samples.length, 0],
      ...tests.map(({ parameter, flag, failed }) => [`${FAILURES[parameter]} (${flag})`, 0, failed]),
      ['Analysed', dataset.samples.length, result.snps.after],
    ],
  );
  if (!opened.populations.labelled) return [steps];
  const caption = 'Dropped samples lack too many calls. A population that loses many is measured less well.';
  const rows = countByPopulation(result).map(({ name, kept, total }) => [name, total, total - kept, kept]);
  return [
    steps,
    BY_POPULATION.view({ id: 'data.samples', title: 'Samples by population', caption, secondary: true }, rows),
  ];
}
