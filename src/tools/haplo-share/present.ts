import { mean } from 'd3-array';
import type { Method } from '../../core/references.ts';
import { counted, grouped, listed } from '../../core/text/phrases.ts';
import { type Cell, orNull } from '../../core/text/table.ts';
import { inTreeOrder } from '../../figures/arrange.ts';
import type { CurvesView, HeatMapView, Series, TableView } from '../../figures/model.ts';
import type { Values } from '../../framework/parameters.ts';
import { COLUMN, defineTable, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Outputs } from '../../jobs/outputs.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import type { HaplotypeSharing, SizeSharing } from './analyse.ts';
import { PRIVATE, reportGroups, reportWindows } from './checks.ts';
import type { Share, Sharing } from './method.ts';

/** With more groups, a curve for each ordered pair could not be told from the rest. */
const MOST_GROUPS_FOR_PAIR_CURVES = 4;

const [window_kb, focal, other] = [{ title: 'Window', unit: 'kb' }, 'Group', 'Other group'];
const shares = {
  by_type: { title: 'Share of haplotypes', decimals: 3 },
  by_copy: { title: 'Share of copies', decimals: 3 },
};
const PAIRS = defineTableFile(
  {
    ending: '.sharing-pairs.tsv',
    about: "the share of a group's haplotypes found in another",
    help: () => "the share of each group's haplotypes found in each other group",
  },
  { window_kb, focal, other, ...shares },
);
const PATTERNS = defineTableFile(
  {
    ending: '.sharing-patterns.tsv',
    about: 'private haplotypes and each pattern of sharing',
    help: () => 'the share that is private, or found in just which other groups',
  },
  { window_kb, focal, also_in: 'Also in', ...shares },
);
export const WINDOWS = defineTableFile(
  {
    ending: '.sharing-windows.tsv',
    large: true,
    about: 'each window',
    help: () => 'with --per-window, the pair values of each window',
    when: ({ perWindow }: Values) => perWindow === true,
  },
  { window_kb, chrom: COLUMN.chrom, from: 'From', to: 'To', snps: COLUMN.snps, focal, other, ...shares },
);
export const SHARING_OUTPUTS = [
  PAIRS,
  PATTERNS,
  WINDOWS,
  figureOutput('sharing', 'sharing against window size'),
  figureOutput('sharing-pairs_<size>kb', 'the pair matrix of each window size'),
  {
    ...figureOutput('sharing-by-pair', 'with three or four groups, each pair against window size'),
    when: 'data' as const,
  },
];

function writeTables(outputs: Outputs, { sizes, names }: HaplotypeSharing): void {
  const [pairFile, patternFile] = [PAIRS.create(outputs), PATTERNS.create(outputs)];
  for (const { kilobases, byGroup } of sizes) {
    for (const [focal, sharing] of byGroup.entries()) {
      const labels = [kilobases, names[focal]];
      const row = (label: string, { byType, byCopy }: Share): Cell[] => [...labels, label, byType, byCopy];
      const pairs = sharing.pairs.map((share, other) => row(names[other], share));
      pairFile.write(PAIRS.body(pairs.toSpliced(focal, 1)));
      const shared = sharing.patterns
        .filter(({ others }) => others.length > 0)
        .map((pattern) => row(pattern.others.map((other) => names[other]).join('+'), pattern));
      patternFile.write(PATTERNS.body([row(PRIVATE, sharing.private), ...shared]));
    }
  }
}

/** A matrix for each window size, of which the middle one is the main view. */
function matrixViews({ sizes, names }: HaplotypeSharing): HeatMapView[] {
  return sizes.map(({ kilobases, byGroup }, size) =>
    inTreeOrder({
      kind: 'heat-map',
      id: `sharing-pairs_${kilobases}kb`,
      title: `Haplotype sharing in ${kilobases} kb windows`,
      caption: "The share of the row's distinct haplotypes that the column also has.",
      secondary: size !== Math.floor((sizes.length - 1) / 2),
      valueLabel: "Row's haplotypes in column",
      names,
      values: byGroup.map(({ pairs }, focal) =>
        pairs.map(({ byType }, other) => (other === focal ? null : orNull(byType))),
      ),
    }),
  );
}

function seriesOf(name: string, sizes: readonly SizeSharing[], shareOf: (byGroup: Sharing[]) => number): Series {
  const points = sizes.map(({ kilobases, byGroup }): [number, number] => [kilobases, shareOf(byGroup)]);
  return { name, points: points.filter(([, share]) => !Number.isNaN(share)).sort(([a], [b]) => a - b) };
}

function sizeViews({ sizes, names }: HaplotypeSharing): CurvesView[] {
  const axes = { kind: 'curves', xLabel: 'Window (kb)', yLabel: 'Share of distinct haplotypes', logX: true } as const;
  const drawn = (series: Series[]): Series[] => series.filter(({ points }) => points.length > 0);
  const withAny: CurvesView = {
    ...axes,
    id: 'sharing',
    title: 'Haplotypes shared with any other group',
    caption: 'The rest are private. Long haplotypes are young, so sharing in long windows shows recent common history.',
    secondary: sizes.length < 2,
    series: drawn(names.map((name, focal) => seriesOf(name, sizes, (byGroup) => 1 - byGroup[focal].private.byType))),
  };
  if (names.length === 2 || names.length > MOST_GROUPS_FOR_PAIR_CURVES) return [withAny];
  const series = names.flatMap((name, focal) =>
    names
      .map((otherName, other) =>
        seriesOf(`${name} in ${otherName}`, sizes, (byGroup) => byGroup[focal].pairs[other].byType),
      )
      .toSpliced(focal, 1),
  );
  const title = 'Haplotypes of one group found in another';
  return [withAny, { ...axes, id: 'sharing-by-pair', title, secondary: true, series: drawn(series) }];
}

function privateView({ sizes, names }: HaplotypeSharing): TableView {
  const columns = sizes.map(({ kilobases }) => [`${kilobases} kb`, { title: `${kilobases} kb`, decimals: 3 }] as const);
  const rows = names.map((name, at) => [name, ...sizes.map(({ byGroup }) => orNull(byGroup[at].private.byType))]);
  const table = defineTable({ group: 'Group' }).plus(columns);
  return table.view({ id: 'sharing-private', title: 'Private share of distinct haplotypes' }, rows);
}

function method({ survey, sizes, names, options: { draw, repeats, seed, minSnps, stepKb } }: HaplotypeSharing): Method {
  const windows = `windows of ${listed(sizes.map(({ kilobases }) => grouped(kilobases)))} kb${stepKb ? `, in steps of ${grouped(stepKb)} kb,` : ''} that held at least ${counted(minSnps, 'SNP')}`;
  const drawn = draw
    ? ` Shares are means over ${counted(repeats, 'draw')} of ${counted(draw, 'chromosome')} from each group (seed ${seed}).`
    : '';
  return {
    text: `Private and shared haplotypes of ${names.length} groups were counted at ${counted(survey.snpCount - survey.withoutPosition, 'SNP')}, in ${windows}; haplotypes with a missing or unphased call were left out.${drawn}`,
    citations: ['xu2009'],
  };
}

export async function presentSharing(context: ToolContext, result: HaplotypeSharing): Promise<ToolResult> {
  const { survey, groups, sizes, names } = result;
  reportGroups(context, result);
  reportWindows(context, result);
  writeTables(context.outputs, result);
  const figures = [...matrixViews(result), ...sizeViews(result)];
  for (const figure of figures) await writeFigure(context, figure);
  const meanPrivate = mean(sizes.flatMap(({ byGroup }) => byGroup.map((own) => own.private.byType))) ?? null;
  return {
    facts: {
      snps: survey.snpCount,
      groups: groups.map(({ name, chromosomes }) => ({ group: name, chromosomes: chromosomes.length })),
      window_sizes: sizes.map(({ kilobases, windows, byGroup }) => ({
        window_kb: kilobases,
        windows,
        private: byGroup.map((sharing, focal) => ({
          group: names[focal],
          by_type: orNull(sharing.private.byType),
          by_copy: orNull(sharing.private.byCopy),
        })),
      })),
    },
    views: [...figures, privateView(result)],
    methods: [method(result)],
    headlines: [{ label: 'Mean private share', value: meanPrivate, decimals: 3 }],
  };
}
