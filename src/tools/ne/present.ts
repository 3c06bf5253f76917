import { extent } from 'd3-array';
import type { Method } from '../../core/references.ts';
import { counted, firstFew, grouped, rounded } from '../../core/text/phrases.ts';
import { orNull } from '../../core/text/table.ts';
import type { IntervalsView } from '../../figures/model.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { describeLeftOut, type Sizes } from './analyse.ts';
import { SMALL_SAMPLE } from './method.ts';

const MOST_DRAWN = 60;
const MOST_HEADLINES = 4;
/** An upper limit that is farther than this above every estimate would squeeze them into a corner. */
const FARTHEST_LIMIT = 2;
/** Of the number of samples. */
const SUSPECT_SIZE = 1 / 3;

const SIZES = defineTableFile(
  {
    ending: '.ne.tsv',
    about: 'the effective size of each population',
    help: (names) => `${names}, with Inf for infinite`,
  },
  {
    pop: COLUMN.pop,
    samples: 'Samples',
    snps: COLUMN.snps,
    pairs: 'Pairs of SNPs',
    r2: { title: 'Mean r²', decimals: 5 },
    expected: { title: 'r² from sampling', decimals: 5 },
    ne: { title: 'Ne', decimals: 1 },
    low: { title: COLUMN.low, decimals: 1 },
    high: { title: COLUMN.high, decimals: 1 },
  },
);

export const SIZE_OUTPUTS = [
  SIZES,
  { ...figureOutput('ne', 'the finite estimates, with their intervals'), when: 'data' as const },
];

const inWords = (size: number): string =>
  Number.isFinite(size) ? grouped(size < 10 ? Number(size.toFixed(1)) : Math.round(size)) : 'infinite';

function checkSizes(context: ToolContext, { estimates, leftOut, units, isFragmented, bias, options }: Sizes): void {
  for (const code of ['small-samples', 'haploid', 'few-snps']) {
    const own = leftOut.filter(
      ({ cause }) => ({ samples: 'small-samples', haploid: 'haploid', pairs: 'few-snps' })[cause] === code,
    );
    if (own.length > 0)
      context.check({ code, level: 'warning', seen: describeLeftOut(own), effect: 'Those have no estimate.' });
  }
  const tiny = estimates
    .filter(({ ne, samples }) => ne < SUSPECT_SIZE * samples)
    .map(({ pop, ne }) => `${pop} (${inWords(ne)})`);
  if (tiny.length > 0) {
    context.check({
      code: 'tiny-ne',
      level: 'warning',
      title: 'Ne is very small',
      seen: `Ne is far below the number of samples in ${firstFew(tiny)}.`,
      effect: 'So much LD comes more often from pooled sites or one family than from so few breeders.',
      advice: 'Look at a PCA of each such population alone, and split it if it has groups.',
    });
  }
  // A note, since the interval shows it.
  const small = estimates
    .filter(({ samples }) => samples < SMALL_SAMPLE)
    .map(({ pop, samples }) => `${pop} (${samples})`);
  if (small.length > 0) {
    context.check({
      code: 'small-samples',
      level: 'note',
      seen: `Ne rests on fewer than ${SMALL_SAMPLE} samples in ${firstFew(small)}.`,
      effect:
        'Such an estimate is rough unless the population is very small: report its interval, and trust the lower limit most.',
    });
  }
  if (isFragmented && !bias) {
    context.check({
      code: 'linked-contigs',
      level: 'warning',
      title: 'Chromosomes are not known',
      seen: `The SNPs lie on ${grouped(units)} contigs or tags, of which some must share a chromosome.`,
      effect: 'Their linkage lowers Ne: by about a quarter with 20 chromosomes, and by more than half with 4.',
      advice: 'Give the number of chromosomes in a gamete with --chromosomes.',
    });
  } else if (options.chromosomes && !bias) {
    context.say(
      'Note',
      `No correction for linkage was needed, since the SNPs lie on just ${counted(units, 'chromosome')}.`,
    );
  }
}

function sizeFigure({ estimates }: Sizes): IntervalsView | undefined {
  const finite = estimates.filter(({ ne }) => Number.isFinite(ne)).slice(0, MOST_DRAWN);
  if (finite.length === 0) return undefined;
  const farthest = FARTHEST_LIMIT * Math.max(...finite.map(({ ne }) => ne));
  const infinite = estimates.filter(({ ne }) => !Number.isFinite(ne)).map(({ pop }) => pop);
  const notes = [
    'Lines are 95% jackknife intervals.',
    finite.some(({ high }) => high > farthest) && 'Where one is cut off, its upper limit stands beside the name.',
    infinite.length > 0 && `The estimate is infinite for ${firstFew(infinite, 8)}.`,
  ];
  return {
    kind: 'intervals',
    id: 'ne',
    title: 'Effective population size',
    caption: notes.filter(Boolean).join(' '),
    xLabel: 'Effective population size (Ne)',
    rows: finite.map(({ pop, ne, low, high }) =>
      high > farthest
        ? { name: `${pop} (to ${inWords(high)})`, value: ne, low, high: farthest }
        : { name: pop, value: ne, low, high },
    ),
  };
}

function methods({ options, estimates, isDrawn, isFragmented, bias }: Sizes): Method[] {
  const snps = [...new Set(extent(estimates, ({ snps }) => snps))].map((count) => grouped(count ?? 0)).join(' to ');
  const [drawn, apart] = [
    isDrawn ? `, drawn at random (seed ${options.seed})` : '',
    isFragmented ? 'contigs or tags' : 'chromosomes',
  ];
  const mating = options.mating === 'random' ? 'random mating' : 'monogamy';
  const correction: Method = {
    text: `Estimates were divided by ${rounded(bias ?? 1, 3)} to allow for linkage on ${counted(options.chromosomes ?? 0, 'chromosome')}.`,
    citations: ['waples2016'],
  };
  return [
    {
      text: `Effective population size was estimated from linkage disequilibrium under ${mating}, with ${snps} ${isFragmented ? '' : 'autosomal '}SNPs a population${drawn}, from the pairs on different ${apart} that had minor allele frequencies of at least ${options.maf} and no singleton.`,
      citations: ['waples2006', 'waples2008'],
    },
    { text: '95% intervals come from a jackknife over samples.', citations: ['jones2016'] },
    ...(bias ? [correction] : []),
  ];
}

export async function presentSizes(context: ToolContext, result: Sizes): Promise<ToolResult> {
  const { estimates, nonAutosomal, units, bias } = result;
  if (nonAutosomal > 0) context.say('Left out', `${counted(nonAutosomal, 'SNP')} on sex chromosomes or mitochondria`);
  const described = estimates.map(
    ({ pop, ne, low, high }) =>
      `${pop} ${inWords(ne)} (${Number.isFinite(low) ? `${inWords(low)} to ${inWords(high)}` : 'no limit'})`,
  );
  context.say('Ne', firstFew(described, 6));
  if (estimates.some(({ ne }) => !Number.isFinite(ne)))
    context.say(
      'Note',
      'Infinite means that these samples show no more LD than sampling gives. Report the lower limit.',
    );
  checkSizes(context, result);

  const rows = estimates.map((each) => {
    const [ne, low, high] = [each.ne, each.low, each.high].map((size) => orNull(size) ?? 'Inf');
    return { ...each, ne, low, high };
  });
  SIZES.write(context.outputs, rows);
  const figure = sizeFigure(result);
  if (figure) await writeFigure(context, figure);
  return {
    facts: { populations: SIZES.json(rows), chromosomes_or_contigs: units, linkage_correction: bias ?? null },
    views: [SIZES.view({ id: 'ne.table', title: 'Effective size from LD' }, rows), ...(figure ? [figure] : [])],
    methods: methods(result),
    headlines: estimates
      .slice(0, MOST_HEADLINES)
      .map(({ pop, ne, low }) =>
        Number.isFinite(ne)
          ? { label: `Ne of ${pop}`, value: ne, decimals: 0 }
          : { label: `Lower limit of the infinite Ne of ${pop}`, value: orNull(low), decimals: 0 },
      ),
  };
}
