/** From what the input held to what was analysed: as a paper's methods, and as tables. */

import { sum } from 'd3-array';
import { type CounterName, describeTally, isUncounted, tallyTotal } from '../../core/formats/tally.ts';
import { populationOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import type { Method, Reference } from '../../core/references.ts';
import { counted, grouped, listed, rounded } from '../../core/text/phrases.ts';
import type { TableView } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import { formatValue } from '../../framework/parameters.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import { INBRED_FIS } from '../checks/inbred.ts';
import type { AppliedTest, Filtering } from './analyse.ts';
import { LOCUS_RULES } from './loci.ts';
import { AUTO, BIT, FREQUENCY_BITS, type Test } from './method.ts';
import { PARALOG } from './paralogs.ts';
import { countByPopulation, unchosenSamples } from './samples.ts';
import { SEX_FDR } from './sex-linked.ts';

/** More names than this would drown the paragraph. */
const MOST_NAMES = 8;
const STEPS = defineTable({ step: 'Step', samples: 'Samples', snps: COLUMN.snps });
const BY_POPULATION = defineTable({ pop: COLUMN.pop, samples: 'Samples', dropped: 'Dropped', kept: 'Kept' });
const LEFT_OUT = defineTable({ sample: COLUMN.sample, pop: COLUMN.pop, reason: 'Reason' });
const MOST_SAMPLES_LISTED = 200;
const CITATIONS: Partial<Record<Test, Reference>> = {
  hwe: 'wigginton2005',
  paralog: 'mckinney2017',
  'sex-linked': 'robledoruiz2023',
};
const SAMPLE_REASONS: Record<string, string> = {
  missing: 'Too many missing calls',
  keep: 'Not on the list of samples to keep',
  remove: 'On the list of samples to leave out',
  pop: 'Not in the chosen populations',
  where: 'Not among the chosen values of a column',
};

/** Which analyses the filters of frequency and of loci were for, where not for all: "For the analyses of structure". */
export type FilterScopes = Record<'frequency' | 'locus', string>;

const asPercent = (fraction: number): string => `${Number((fraction * 100).toPrecision(12))}%`;
const were = (count: number): string => (count === 1 ? 'was' : 'were');
const sentence = (text: string | false, ...citations: Reference[]): Method[] => (text ? [{ text, citations }] : []);

/** What the user left out before the filters. A reason is such as "on chromosome 2". */
interface Choices {
  held: { samples: number; snps: number };
  samples: [count: number, reason: string][];
  snps: [count: number, reason: string][];
  /** The reasons for which an index spared reading SNPs. */
  unread: string;
  choosesRows: boolean;
}

function choicesOf({ reading: { tally, snpCount }, opened }: Filtering, values: InputValues): Choices {
  const { passOnly, extract, exclude, chr, notChr, region, autosomes, pop = [] } = values;
  const chromosomes = (names: string[]): string =>
    `chromosome${/^\w+$/.test(names.join()) ? '' : 's'} ${listed(names)}`;
  const [onList, notOnList] = ['listed for removal', 'not on our list to keep'];
  const ofSamples: Record<string, string> = {
    leaveOut: 'for the reasons given in the table of samples',
    keep: notOnList,
    remove: onList,
    pop: `outside ${listed(pop)}`,
  };
  const ofSnps = Object.entries({
    notPassed: passOnly && "that failed the VCF's own filters",
    extract: extract && notOnList,
    exclude: exclude && onList,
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
    samples: unchosen.map(({ parameter, samples }) => [
      samples,
      ofSamples[parameter] ?? 'by their values in the table of samples',
    ]),
    snps: ofSnps.filter(([name]) => !isUncounted(tally, name)).map(([name, reason]) => [tally[name] ?? 0, reason]),
    unread: listed(
      ofSnps.flatMap(([name, reason]) => (isUncounted(tally, name) ? reason : [])),
      'or',
    ),
    choosesRows: ofSnps.some(([name]) => name !== 'notPassed'),
  };
}

/** The calls that were set to missing as they were read. */
export function describeMasking(result: Filtering, values: InputValues): string {
  const { tally } = result.reading;
  const { lowDepth = 0, noDepth = 0, lowQuality = 0, noQuality = 0 } = tally;
  const masked = (measure: string, limit: number | undefined, calls: number, without: number): string | false => {
    const unjudged =
      without > 0 ? `; ${counted(without, 'call')} had no ${measure.split(' ')[1]} and ${were(without)} kept` : '';
    // A paper does not tell of a limit on a field that the input lacks.
    const isRead = result.opened.origins.some(({ vcfHeader }) => vcfHeader) && (calls > 0 || without === 0);
    return (
      isRead &&
      limit !== undefined &&
      `Calls with a ${measure} below ${limit} were set to missing (${counted(calls, 'call')}${unjudged}).`
    );
  };
  const { haploid } = result.opened.plan;
  const haploids = Array.isArray(haploid) ? haploid.filter(Boolean).length : Number(haploid);
  const sentences = [
    masked('read depth', values.minDepth, lowDepth, noDepth),
    masked('genotype quality', values.minGq, lowQuality, noQuality),
    haploids > 0 &&
      `${haploid === true ? 'Every sample was' : `${counted(haploids, 'sample')} ${were(haploids)}`} taken as haploid, and heterozygous calls were set to missing (${counted(tally.notHaploid ?? 0, 'call')}).`,
  ];
  return sentences.filter(Boolean).join(' ');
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
  const { lowDepth, noDepth, lowQuality, noQuality, comment, ...others } = tally;
  const sentences = [
    `${subject} held ${counted(held.samples, 'sample')} and ${counted(held.snps, 'SNP')}${besides}.`,
    unread && `That is apart from any SNPs ${unread}, which we left out without counting them.`,
    leftOut && `We left out ${leftOut}.`,
    describeMasking(result, values),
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

/** What a SNP had that failed each test, or false where the limit lets all pass. */
function causesOf({ rules, values, measured, sex }: Filtering): Record<Test, string | false> {
  const {
    geno = 1,
    maf = 0,
    hwe = 0,
    mac = 0,
    maxHet = 1,
    maxDepth = 0,
    minRepeat = 0,
    sparesLocal,
  } = rules.thresholds;
  const scope = values.eachPop ? ' in any population' : '';
  const local = sparesLocal ? ` over all samples and below ${AUTO.localMaf} in every population` : scope;
  const test = values.hweTest === 'exact' ? 'the exact test' : "Pearson's chi-square test";
  const [females = [], males = []] = sex?.groups ?? [];
  const uneven = `, or heterozygotes in which one allele had under ${asPercent(PARALOG.leastShare)} of the reads and |D| was above ${PARALOG.deviation}`;
  return {
    'sex-linked': `a call rate or a heterozygosity that differed between the ${counted(females.length, 'female')} and the ${counted(males.length, 'male')}, by Fisher's exact test at a false discovery rate of ${SEX_FDR}`,
    missing: geno < 1 && `more than ${asPercent(geno)} missing calls${scope}`,
    repeat: minRepeat > 0 && `a reproducibility (RepAvg) below ${minRepeat}`,
    depth:
      values.maxDepth === 'auto'
        ? `a mean read depth above ${rounded(maxDepth, 3)}, twice the median`
        : `a mean read depth above ${maxDepth}`,
    het: maxHet < 1 && `more than ${asPercent(maxHet)} heterozygous calls`,
    paralog: `the marks of paralogs: more than ${asPercent(PARALOG.het)} heterozygous calls and significantly more than half (p < 0.01)${measured.balance ? uneven : ''}`,
    hwe: hwe > 0 && `a Hardy-Weinberg p-value below ${formatValue(hwe)} in any population by ${test}`,
    mac: mac > 0 && `fewer than ${counted(mac, 'copy', 'copies')} of the minor allele`,
    maf: maf > 0 && `a minor allele frequency below ${formatValue(maf)}${local}`,
    locus: false,
  };
}

export function filterMethods(result: Filtering, input: InputValues, files: number, scopes?: FilterScopes): Method[] {
  const { opened, dataset, snps, values, loci } = result;
  const causes = causesOf(result);
  const tests = result.tests.filter(({ reason }) => causes[reason]);
  const removal = (start: string, some: AppliedTest[]): Method[] => {
    const each = some.map(({ reason, dropped }) => `${causes[reason]} (${counted(dropped, 'SNP')})`);
    const cited = some.flatMap(({ reason }) =>
      reason === 'hwe' && values.hweTest !== 'exact' ? [] : (CITATIONS[reason] ?? []),
    );
    const all = each.length > 3 ? `${each.slice(0, -1).join('; ')}; or ${each.at(-1)}` : listed(each, 'or');
    return sentence(
      some.length > 0 && `${start} removed${some.length > 1 ? ', in this order,' : ''} that had ${all}.`,
      ...cited,
    );
  };
  const early = tests.filter(({ reason }) => result.first && reason === 'missing');
  const late = tests.filter(({ reason }) => scopes && BIT[reason] & FREQUENCY_BITS);
  const { mind = 1 } = values;
  const dropped = counted(opened.samples.length - dataset.samples.length, 'sample');
  const { names, labelled } = dataset.populations;
  const samples = `${counted(dataset.samples.length, 'sample')}${labelled ? ` in ${counted(names.length, 'population')}` : ''}`;
  const which =
    values.onePerLocus === 'random'
      ? `drawn at random (seed ${values.seed})`
      : 'that with the fewest missing calls and then the highest minor allele frequency';
  const thinning = (start: string): Method[] =>
    sentence(
      loci !== undefined &&
        `${start} SNP of each locus was kept, ${which}, which removed ${counted(snps.common - snps.after, 'SNP')}; loci were told by ${LOCUS_RULES[loci.rule]}.`,
    );
  const left = (count: number, applies: boolean): Method[] =>
    sentence(applies && `This left ${counted(count, 'SNP')}.`);
  return [
    ...sentence(describeInput(result, input, files)),
    ...removal('First, SNPs were', early),
    ...sentence(
      mind < 1 &&
        `Samples with more than ${asPercent(mind)} missing calls${early.length > 0 ? ' at the other SNPs' : ''} were removed (${dropped}).`,
    ),
    ...removal(
      mind < 1 ? 'Among the samples that stayed, SNPs were' : 'SNPs were',
      tests.filter((test) => !early.includes(test) && !late.includes(test)),
    ),
    ...sentence(describeUntested(result)),
    ...(scopes ? [] : thinning('One')),
    ...sentence(`This left ${counted(scopes ? snps.sound : snps.after, 'SNP')} and ${samples}.`),
    ...(scopes ? [...removal(`${scopes.frequency}, SNPs were also`, late), ...left(snps.common, late.length > 0)] : []),
    ...(scopes ? [...thinning(`${scopes.locus}, one`), ...left(snps.after, loci !== undefined)] : []),
  ];
}

export function unlabelledMethods({ dataset }: Filtering): Method[] {
  const count = dataset.populations.ofSample.filter((population) => population === UNLABELLED).length;
  return sentence(
    count > 0 &&
      `Of these samples, ${grouped(count)} had no population and ${were(count)} used only in the analyses of individuals.`,
  );
}

/** A short name for what each test drops. */
export const FAILURES: Record<Test, string> = {
  'sex-linked': 'Sex-linked',
  missing: 'Too many missing calls',
  repeat: 'Poorly reproducible',
  depth: 'Too deep',
  het: 'Too many heterozygotes',
  paralog: 'Likely paralogs',
  hwe: 'Far from Hardy-Weinberg proportions',
  mac: 'Too few copies of the minor allele',
  maf: 'Minor allele too rare',
  locus: 'Further SNPs of a locus',
};

/** With `scopes`, a row tells the SNPs that pass before the filters that they name. */
export function accountViews(result: Filtering, input: InputValues, scopes?: FilterScopes): TableView[] {
  const { opened, dataset, tests, reading, rules } = result;
  const { held, samples, snps, unread } = choicesOf(result, input);
  const skipped = describeTally(reading.tally, 'skipped').join('; ');
  const uncounted = `${skipped && ` Not counted: ${skipped}.`}${unread && ` SNPs ${unread} were left out without being counted.`}`;
  const rowOf = ({ reason, parameter, dropped }: AppliedTest) => {
    const limit = rules.thresholds[parameter];
    return [
      `${FAILURES[reason]}${typeof limit === 'number' ? ` (limit ${formatValue(Number(limit.toPrecision(4)))})` : ''}`,
      0,
      dropped,
    ];
  };
  const late = tests.filter(({ reason }) => scopes && (BIT[reason] & FREQUENCY_BITS || reason === 'locus'));
  const { mind } = result.values;
  const stay = dataset.samples.length;
  const about = (id: string, title: string, caption: string) => ({ id, title, caption, secondary: true });
  const ofSteps = `The rows between count what was dropped. A SNP is counted for the first filter that it fails.${uncounted}`;
  const steps = STEPS.view(about('data.steps', 'From the input to the analysis', ofSteps), [
    ['In the input', held.samples, held.snps],
    ...samples.map(([count, reason]) => [`Left out: ${reason}`, count, 0]),
    ...snps.map(([count, reason]) => [`Left out: ${reason}`, 0, count]),
    ...(mind === undefined
      ? []
      : [[`Samples with too many missing calls (limit ${mind})`, opened.samples.length - stay, 0]]),
    ...tests.filter((test) => !late.includes(test)).map(rowOf),
    ...(late.length > 0 ? [['Of good quality', stay, result.snps.sound], ...late.map(rowOf)] : []),
    ['Analysed', stay, result.snps.after],
  ]);

  const unchosen = unchosenSamples(opened);
  const sparse = opened.samples.flatMap(({ name }, at) =>
    result.kept[at] ? [] : { sample: name, pop: populationOf(opened.populations, at), reason: 'missing' },
  );
  const gone = [...unchosen, ...sparse].map(({ sample, pop = null, reason }) => [
    sample,
    pop,
    SAMPLE_REASONS[reason] ?? reason,
  ]);
  const cut =
    gone.length > MOST_SAMPLES_LISTED ? ` These are the first ${MOST_SAMPLES_LISTED} of ${grouped(gone.length)}.` : '';
  const leftOut = LEFT_OUT.view(
    about('data.left-out', 'Samples left out', `They are in no result.${cut}`),
    gone.slice(0, MOST_SAMPLES_LISTED),
  );
  const counts = new Map(countByPopulation(result).map((count) => [count.name, count]));
  for (const { pop: name = 'no population' } of unchosen) {
    const { kept = 0, total = 0 } = counts.get(name) ?? {};
    counts.set(name, { name, kept, total: total + 1 });
  }
  const caption =
    'Dropped samples were left out by choice, or lack too many calls. A population that loses many is measured less well.';
  const rows = [...counts.values()].map(({ name, kept, total }) => [name, total, total - kept, kept]);
  const byPopulation = BY_POPULATION.view(about('data.samples', 'Samples by population', caption), rows);
  return [steps, ...(opened.populations.labelled ? [byPopulation] : []), ...(gone.length > 0 ? [leftOut] : [])];
}
