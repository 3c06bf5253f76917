import { group, mean, sort } from 'd3-array';
import type { Check } from '../../core/checks.ts';
import { pairCount, pairIndex } from '../../core/matrices/triangle.ts';
import type { Method } from '../../core/references.ts';
import { counted, grouped, listed, rounded } from '../../core/text/phrases.ts';
import { orNull } from '../../core/text/table.ts';
import type { View } from '../../figures/model.ts';
import { COLUMN, defineTable, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { givenReplicates, treeMethods } from '../../steps/matrices/build-tree.ts';
import { matrixOutputs } from '../../steps/matrices/outputs.ts';
import type { MatrixValues } from '../../steps/matrices/parameters.ts';
import { writeMatrix } from '../../steps/matrices/write-matrix.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';
import { MEASURES, type MeasureName } from '../../steps/pair-terms/method.ts';
import { SIGNIFICANT } from '../../steps/populations/permutations.ts';
import { type PopulationDistances, triangleOf } from './analyse.ts';
import { checkDistances } from './checks.ts';

type Values = MatrixValues & {
  measure: MeasureName[];
  keepNegative: boolean;
  permutations?: number;
  /** The replicates give intervals and support, but no file. */
  noReplicates?: boolean;
};

const MOST_PAIRS_LISTED = 5000;
/** With more pairs, a heat map is easier to read than a row for each. */
const MOST_PAIRS_PRINTED = 10;
const ANY_MEASURE = '<measure>';
const SHORT_TITLES: Partial<Record<MeasureName, string>> = { nei: "Nei's D", dc: 'Chord distance' };

const { pop1, pop2 } = COLUMN;
const decimals = 3;
const intervalsTable = (measure: string, title = measure) =>
  defineTableFile(
    {
      ending: `.${measure}.ci.tsv`,
      about: `${title}, 95% intervals`,
      help: (names) => `with --bootstrap: ${names}`,
      when: ({ bootstrap }: Values) => Boolean(bootstrap),
    },
    {
      pop1,
      pop2,
      value: { title: 'Estimate', decimals },
      low: { title: COLUMN.low, decimals },
      high: { title: COLUMN.high, decimals },
    },
  );

export const PAIR_TESTS = defineTableFile(
  {
    ending: '.fst-p.tsv',
    about: 'FST, tested by permutation',
    help: (names) => `with --permutations: ${names}`,
    when: ({ permutations }: Values) => Boolean(permutations),
  },
  { pop1, pop2, fst: { title: MEASURES['fst-wc'].title, decimals }, p: COLUMN.p, q: { title: 'q-value', decimals } },
);

export const POPULATION_OUTPUTS: Output<Values>[] = [
  ...matrixOutputs('pop-dist', ANY_MEASURE),
  intervalsTable(ANY_MEASURE),
].map((output) => ({
  ...output,
  endings: ({ measure, noReplicates }) =>
    noReplicates && output.ending.endsWith('.boot.phy')
      ? []
      : measure.map((name) => output.ending.replace(ANY_MEASURE, name)),
}));

type PairRow = [pop1: string, pop2: string, value: number, low: number, high: number];

function describeRange(rows: PairRow[]): string {
  const defined = sort(
    rows.filter(([, , value]) => !Number.isNaN(value)),
    ([, , value]) => value,
  );
  const ends = defined
    .filter((_, at) => at === 0 || at === defined.length - 1)
    .map(([first, second, value, low, high]) => {
      const interval =
        rows.length === 1 && !Number.isNaN(low) ? `, 95% interval ${rounded(low)} to ${rounded(high)}` : '';
      return `${rounded(value)} (${first} and ${second})${interval}`;
    });
  return (ends.length > 1 ? 'from ' : '') + ends.join(' to ');
}

function methodsOf(
  { populations, bootstrap, snpCount, tests }: PopulationDistances,
  { measure, keepNegative }: Values,
  seed: number,
): Method[] {
  const measures = measure.map((name) => MEASURES[name]);
  const relative = measures.filter(({ dependsOnSnpSet }) => dependsOnSnpSet).map(({ title }) => title);
  const notes = [
    `Each pair was compared at the SNPs called in both, by sums over SNPs${keepNegative ? '' : ', and any negative estimate was set to 0'}.`,
    relative.length > 0 &&
      `The scale of ${listed(relative)} depends on the share of rare and monomorphic SNPs, so values compare only within this SNP set.`,
    bootstrap &&
      `The 95% percentile intervals come from a bootstrap with ${bootstrap.description} (seed ${bootstrap.resampling.seed}).`,
  ];
  return [
    {
      text: `Distances between ${populations.names.length} populations were measured at ${counted(snpCount, 'SNP')} as ${listed(measures.map(({ title }) => title))}.`,
      citations: measures.map(({ citation }) => citation),
    },
    { text: notes.filter(Boolean).join(' '), citations: [] },
    ...(populations.names.length > 2
      ? [
          {
            text: 'The overall FST was estimated for all populations at once.',
            citations: ['weir1984'],
          } satisfies Method,
        ]
      : []),
    ...(tests
      ? [
          {
            text: `Each pair was tested with ${counted(tests.permutations, 'permutation')} of individuals between its two populations (seed ${seed}), and q-values control the false discovery rate over the pairs.`,
            citations: ['benjamini1995'],
          } satisfies Method,
        ]
      : []),
  ];
}

export async function presentDistances(
  context: ToolContext,
  result: PopulationDistances,
  values: Values,
): Promise<ToolResult & { methods: Method[] }> {
  const { populations, estimates, leading, bootstrap, tests } = result;
  const { names } = populations;
  const pairs = pairCount(names.length);
  const shown = (triangle: Float64Array): Float64Array => {
    const own = triangle.slice();
    for (let at = 0; at < own.length && !values.keepNegative; at++) own[at] = Math.max(0, own[at]);
    return own;
  };
  function* shownReplicates(all: Iterable<Float64Array>): Generator<Float64Array> {
    for (const triangle of all) yield shown(triangle);
  }
  const rowsOf = (...triangles: Float64Array[]): [string, string, ...number[]][] =>
    pairsOf(names.length).map(([a, b]) => [names[a], names[b], ...triangles.map((each) => each[pairIndex(b, a)])]);

  const views: View[] = [];
  // A pair without a distance mostly lacks several, which is one cause and so one warning.
  const lacks: { measure: string; found: Check }[] = [];
  for (const own of estimates) {
    const { measure } = own;
    const check = (found: Check): void => {
      if (found.code === 'undefined-distances') lacks.push({ measure, found });
      else context.check(found);
    };
    const [{ title }, distances, leads] = [MEASURES[measure], shown(own.values), own === leading];
    const { heatMap, tree } = await writeMatrix({ ...context, check }, values, {
      measure,
      label: title,
      kind: 'pop',
      names,
      distances,
      replicates: bootstrap && givenReplicates(context, shownReplicates(own.replicates())),
      dropsReplicates: values.noReplicates,
    });
    const drawn: View[] = [];
    if (heatMap && pairs > 1) drawn.push({ ...heatMap, secondary: !leads || pairs <= MOST_PAIRS_PRINTED });
    if (tree) drawn.push({ ...tree, secondary: !leads });
    const [table, rows] = [intervalsTable(measure, title), rowsOf(distances, own.low, own.high) as PairRow[]];
    const range = leads && describeRange(rows);
    if (range) context.say(measure.startsWith('fst') ? measure.toUpperCase() : measure, range);
    if (bootstrap) table.write(context.outputs, rows);
    if (bootstrap && leads && pairs <= MOST_PAIRS_LISTED) {
      const caption = `95% percentile intervals from ${bootstrap.description}.`;
      drawn.push(
        table.view({ id: `${measure}.intervals`, title: `${title} with intervals`, caption, secondary: true }, rows),
      );
    }
    views.splice(leads ? 0 : views.length, 0, ...drawn);
  }
  for (const [{ found }, ...others] of group(lacks, ({ found }) => found.effect).values()) {
    const also =
      others.length > 0
        ? ` ${listed(others.map(({ measure }) => measure))} also ${others.length > 1 ? 'lack' : 'lacks'} a value.`
        : '';
    context.check({ ...found, seen: found.seen + also });
  }
  const overall = orNull(shown(Float64Array.of(result.overallFst))[0]);
  if (pairs > 1 && overall !== null)
    context.say('Overall FST', `${rounded(overall)} among ${grouped(names.length)} populations, by Weir & Cockerham`);
  const tested = tests ? rowsOf(shown(triangleOf(result, 'fst-wc')), tests.p, tests.q) : [];
  if (tests) {
    PAIR_TESTS.write(context.outputs, tested);
    const how = `${counted(tests.permutations, 'permutation')}, seed ${context.seed}`;
    const found = tests.q.filter((q) => q <= SIGNIFICANT).length;
    context.say(
      'Test',
      `${grouped(found)} of ${counted(pairs, 'pair')} differ${found === 1 ? 's' : ''} beyond chance, with q of ${SIGNIFICANT} or less (${how})`,
    );
    const caption = `From ${how}. p cannot be below ${rounded(1 / (tests.permutations + 1), 2)}; q allows for the number of pairs.`;
    if (pairs <= MOST_PAIRS_LISTED)
      views.push(
        PAIR_TESTS.view(
          { id: 'fst-p', title: 'FST and its test', caption, secondary: pairs > MOST_PAIRS_PRINTED },
          tested,
        ),
      );
  }
  checkDistances(
    context,
    result,
    values.keepNegative,
    views.some(({ kind }) => kind === 'tree'),
  );

  const table = defineTable({ pop1, pop2 }).plus(
    estimates.map(({ measure }) => [measure, { title: SHORT_TITLES[measure] ?? MEASURES[measure].title, decimals }]),
  );
  const rows = rowsOf(...estimates.map((own) => shown(own.values)));
  const about = {
    id: 'distances.table',
    title: 'Distances between populations',
    secondary: pairs > MOST_PAIRS_PRINTED,
  };
  const drawing = bootstrap?.resampling;
  return {
    facts: {
      samples: populations.ofSample.length,
      snps: result.snpCount,
      populations: names,
      distances: table.json(rows),
      bootstrap: drawing
        ? { replicates: drawing.replicates, units: drawing.unitCount, block_bp: drawing.windows?.basePairs ?? null }
        : null,
      overall_fst: overall,
      ...(tests && { tests: PAIR_TESTS.json(tested) }),
    },
    views: pairs <= MOST_PAIRS_LISTED ? [table.view(about, rows), ...views] : views,
    methods: [...methodsOf(result, values, context.seed), ...treeMethods('populations', views, values.outgroup)],
    headlines: [
      { label: 'Overall FST', value: overall, decimals },
      { label: `Mean ${MEASURES[leading.measure].title}`, value: mean(shown(leading.values)) ?? null, decimals },
    ],
  };
}
