import { mean, sum } from 'd3-array';
import { kilobases } from '../../core/genome/kilobases.ts';
import type { Method } from '../../core/references.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import type { CurvesView, HistogramView } from '../../figures/model.ts';
import type { Values } from '../../framework/parameters.ts';
import { COLUMN, defineTable, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { unlisted } from '../../framework/tool-outputs.ts';
import type { Job } from '../../jobs/job.ts';
import { SectionedFile } from '../../jobs/sectioned-file.ts';
import { HISTOGRAM_BINS } from '../../steps/linkage/kernel.ts';
import { warnOfUnequalSizes } from '../../steps/linkage/populations.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { describeNoPairs, type Linkage, type LinkageOptions, type LinkageSink, MORE_PAIRS } from './analyse.ts';
import { type LinkageTotals, midpoint } from './method.ts';

const MEASURES = [
  { key: 'r2', symbol: 'r²' },
  { key: 'dprime', symbol: "|D'|" },
] as const;
const EDGES = Array.from({ length: HISTOGRAM_BINS + 1 }, (_, edge) => edge / HISTOGRAM_BINS);
/** More points than this add nothing to a chart. */
const MOST_POINTS = 2000;

const { pop, chrom, snps, pos } = COLUMN;
const inBases = (title: string) => ({ title, unit: 'bp', decimals: 0 });
const means = {
  pairs: 'Pairs',
  mean_r2: { title: 'Mean r²', decimals: 3 },
  mean_dprime: { title: "Mean |D'|", decimals: 3 },
};
const summary = {
  snps,
  ...means,
  half_decay_bp: inBases('Half-decay distance'),
  r2_02_bp: inBases('Distance at r² 0.2'),
};
const DECAY = defineTableFile(
  {
    ending: '.ld-decay.tsv',
    about: "mean r² and |D'| by distance",
    help: () => "mean r² and |D'| by population, chromosome and distance",
  },
  { pop, chrom, from: inBases('From'), to: inBases('To'), ...means },
);
const HISTOGRAM = defineTableFile(
  { ending: '.ld-hist.tsv', about: "pairs by r² and by |D'|", help: () => "how many pairs have which r² and |D'|" },
  { pop, measure: 'Measure', from: 'From', to: 'To', pairs: 'Pairs' },
);
const SUMMARY = defineTableFile(
  {
    ending: '.ld-summary.tsv',
    about: 'means and decay distances',
    help: () => 'means, and the distances at which r² has fallen to half its start and to 0.2',
  },
  { pop, chrom, ...summary },
);
const PAIRS = defineTableFile(
  {
    ending: '.ld-pairs.tsv',
    large: '--min-r2 lists fewer pairs.',
    about: 'each pair of SNPs',
    help: () => 'with --pairs, each pair',
    when: ({ pairs }: Values) => pairs === true,
  },
  { pop, chrom, snp1: 'First SNP', pos1: pos, snp2: 'Second SNP', pos2: pos, r2: 'r²', dprime: "|D'|" },
);
const OVERALL = defineTable({ pop, ...summary });
const DPRIME_CURVES = figureOutput('ld-decay-dprime', "the decay curves of |D'|");
const CURVES = figureOutput('ld-decay', `the decay curves of r²; PREFIX${DPRIME_CURVES.ending} has those of |D'|`);
export const LINKAGE_OUTPUTS = [DECAY, HISTOGRAM, SUMMARY, PAIRS, CURVES, ...unlisted([DPRIME_CURVES])];

function histogramOf({ histograms }: LinkageTotals, measure: number): number[] {
  return [...histograms.subarray(measure * HISTOGRAM_BINS, (measure + 1) * HISTOGRAM_BINS)];
}

export function openLinkageTables(
  context: ToolContext,
  options: LinkageOptions,
): LinkageSink & { finish(result: Linkage): Promise<void> } {
  const pairs = options.pairs ? new SectionedFile(context, PAIRS.create(context.outputs)) : undefined;
  const [decayFile, histograms, summaryFile] = [DECAY, HISTOGRAM, SUMMARY].map((table) =>
    table.create(context.outputs),
  );
  const [decay, summaries] = [decayFile, summaryFile].map((file) => new SectionedFile(context, file));
  return {
    pairs: (rows) => pairs?.append(rows),
    chromosomes(parts) {
      const points = parts.map((own) =>
        own.flatMap((each) => each.curve.map((point) => ({ pop: each.pop, chrom: each.chrom, ...point }))),
      );
      decay.append(points.map(DECAY.body));
      summaries.append(parts.map(SUMMARY.body));
    },
    async finish({ populations }) {
      for (const own of populations) {
        const rows = MEASURES.flatMap(({ key }, measure) =>
          histogramOf(own, measure).map((count, bin) => [own.pop, key, EDGES[bin], EDGES[bin + 1], count]),
        );
        histograms.write(HISTOGRAM.body(rows));
      }
      for (const table of [pairs, decay, summaries]) await table?.finish();
    },
  };
}

function decayViews(drawn: Linkage['populations']): CurvesView[] {
  return MEASURES.map(({ key, symbol }) => ({
    kind: 'curves',
    id: key === 'r2' ? 'ld-decay' : `ld-decay-${key}`,
    title: `Decay of ${symbol} with distance`,
    caption: 'A higher curve means longer haplotypes, as after a bottleneck or recent mixing, or a smaller sample.',
    secondary: key !== 'r2',
    xLabel: 'Distance (kb)',
    yLabel: `Mean ${symbol}`,
    series: drawn.map(({ pop: name, curve }) => ({
      name,
      points: curve
        .filter((_, index) => index % Math.ceil(curve.length / MOST_POINTS) === 0)
        .map((point) => [kilobases(midpoint(point)), point[`mean_${key}`] as number]),
    })),
  }));
}

function histogramViews(drawn: Linkage['populations']): HistogramView[] {
  const fileName = fileNamer();
  return drawn.flatMap((result) =>
    MEASURES.map(
      ({ key, symbol }, measure): HistogramView => ({
        kind: 'histogram',
        id: `ld-hist-${key}_${fileName(result.pop)}`,
        title: `${symbol} in ${result.pop}`,
        secondary: true,
        xLabel: symbol,
        yLabel: 'pairs',
        edges: EDGES,
        counts: histogramOf(result, measure),
      }),
    ),
  );
}

function describeMethod({ survey: { phasedHeterozygotes, heterozygotes }, setup, options }: Linkage): string {
  if (setup.phased) return 'haplotypes counted from phased data';
  const method = 'maximum likelihood from unphased genotypes (Hill 1974)';
  if (options.unphased || phasedHeterozygotes === 0) return method;
  const unphased = heterozygotes - phasedHeterozygotes;
  return `${method}, since ${grouped(unphased)} of the heterozygotes (${percent(unphased / heterozygotes)}) lack phase`;
}

/** A pair of SNPs is measured in the samples that have both, so from here on in under three quarters of them. */
const MANY_MISSING = 0.15;

function checkMissingCalls(job: Job, { survey, sampleCount }: Linkage): void {
  const share = survey.missingCalls / survey.snpCount / sampleCount;
  if (share <= MANY_MISSING) return;
  job.check({
    code: 'missing-calls',
    level: 'warning',
    seen: `${percent(share)} of the calls are missing.`,
    effect: 'Each pair of SNPs then rests on fewer samples, which raises r² at every distance.',
    advice: 'Drop the worst SNPs first, with peas filter --geno 0.1.',
    remedy: { set: { geno: 0.1 } },
  });
}

/** Says what took part and what did not. */
function reportPairs(job: Job, { populations, survey, setup, options }: Linkage): { pairs: number; listed: number } {
  const without = firstFew(populations.filter(({ pairs }) => pairs === 0).map((own) => own.pop));
  const empty = { code: 'empty-result', level: 'warning' } as const;
  if (without)
    job.check({ ...empty, seen: `No pair in range in ${without}: ${describeNoPairs(options)}`, advice: MORE_PAIRS });
  const placed = survey.snpCount - survey.withoutPosition;
  const dropped = firstFew(
    populations.map((own) => `${grouped(placed - own.snps)} in ${own.pop}`),
    8,
  );
  if (populations.some((own) => own.snps < placed))
    job.say('Left out', `SNPs that do not vary or are below --maf ${options.maf}: ${dropped}`);
  const [pairs, inRange, listed] = (['pairs', 'pairsInRange', 'pairsListed'] as const).map((key) =>
    sum(populations, (own) => own[key]),
  );
  const invariant = `${counted(inRange - pairs, 'pair')} in which a SNP does not vary among the samples called at both`;
  if (inRange > pairs) job.say('Left out', invariant);
  job.say('Pairs', `${grouped(pairs)} within ${kilobases(setup.reach)} kb`);
  if (options.pairs) job.say('Listed', `${counted(listed, 'pair')} with r² of at least ${options.minR2}`);
  if (options.pairs && listed === 0)
    job.check({
      ...empty,
      seen: `No pair reaches an r² of ${options.minR2}, so the table of pairs has only its header.`,
    });
  return { pairs, listed };
}

function method({ survey, setup, options: { maf, maxKb, binKb } }: Linkage): Method {
  const how = setup.phased ? 'counted from the phased data' : 'estimated from the genotypes by maximum likelihood';
  return {
    text: `Linkage disequilibrium (r² and |D'|) was measured within each population, among those of ${counted(survey.snpCount - survey.withoutPosition, 'SNP')} that ${maf > 0 ? `had a minor allele frequency of at least ${maf}` : 'varied'} there, for pairs up to ${grouped(maxKb)} kb apart, and averaged in bins of ${grouped(binKb)} kb. Haplotype frequencies were ${how}.`,
    citations: setup.phased ? [] : ['hill1974'],
  };
}

export async function presentLinkage(context: ToolContext, result: Linkage): Promise<ToolResult> {
  const { populations, setup, survey } = result;
  context.say('Method', describeMethod(result));
  warnOfUnequalSizes(context, setup.populations, setup.phased && survey.heterozygotes > 0);
  checkMissingCalls(context, result);
  const { pairs, listed } = reportPairs(context, result);
  const drawn = populations.filter(({ curve }) => curve.length > 0);
  const curves = decayViews(drawn);
  for (const figure of curves) await writeFigure(context, figure);
  const caption =
    'Compare populations by the distance at which mean r² falls to 0.2; there is none for a curve that starts lower or stays higher. ' +
    "Half-decay is relative to each curve's own start, so a lower curve can have the longer one.";
  const table = OVERALL.view({ id: 'ld-summary', title: 'LD over all chromosomes', caption }, populations);
  return {
    facts: {
      method: setup.phased ? 'phased' : 'unphased',
      snps: survey.snpCount,
      pairs,
      pairs_listed: setup.listsPairs ? listed : null,
      populations: OVERALL.json(populations).map((row, at) => ({
        ...row,
        samples: setup.populations[at].members.length,
      })),
    },
    views: [...curves, table, ...histogramViews(drawn)],
    methods: [method(result)],
    headlines: [{ label: 'Mean r²', value: mean(populations, (own) => own.mean_r2) ?? null, decimals: 3 }],
  };
}
