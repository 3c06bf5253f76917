/** The paper's tables, which join the results of several analyses. */

import { mean, range, sum } from 'd3-array';
import { forTable } from '../../core/text/escape.ts';
import { counted, grouped, listed } from '../../core/text/phrases.ts';
import type { Cell } from '../../core/text/table.ts';
import { withLabels } from '../../figures/looks.ts';
import type { Heading, Swatch, TableView } from '../../figures/model.ts';
import { plainText, typeset } from '../../figures/styled.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import type { Json, ToolResult } from '../../framework/tool.ts';
import { MEASURES } from '../../steps/pair-terms/method.ts';
import { fixedNumber, numberInPrint, printedColumns } from '../../steps/report/printed-table.ts';
import { withoutFlags } from '../../steps/report/wording.ts';
import type { Findings, FinishedAnalysis } from './findings.ts';

export interface PaperTable {
  /** Names its file. */
  name: string;
  /** Such as "Table S1". */
  label: string;
  view: TableView;
  /** The analyses' own views that it stands for. */
  sources: TableView[];
}

type Row = Record<string, Cell | undefined>;

export function rowsIn(fact: Json | undefined): Row[] {
  return Array.isArray(fact) ? (fact as Row[]) : [];
}

function rowsOf(view: TableView | undefined): Row[] {
  return view?.rows.map((row) => Object.fromEntries(view.columns.map((name, at) => [name, row[at]]))) ?? [];
}

const tablesIn = ({ views }: ToolResult): TableView[] => views.filter((view) => view.kind === 'table');
const snpsOf = ({ facts }: ToolResult): string => counted(Number(facts.snps), 'SNP');

/** A column that no analysis has filled is left out. */
function tableOf(
  about: Pick<TableView, 'id' | 'title' | 'caption'>,
  columns: Record<string, string | Heading>,
  rows: Row[],
): TableView {
  const filled = Object.entries(columns).filter(([name]) => rows.some((row) => (row[name] ?? null) !== null));
  const cells = rows.map((row) => filled.map(([name]) => row[name] ?? null));
  return defineTable(Object.fromEntries(filled)).view(about, cells);
}

function withLimits(name: string, title: string, decimals: number): Record<string, Heading> {
  return {
    [name]: { title, decimals },
    [`${name}_low`]: { title: `${title}, lower limit`, decimals },
    [`${name}_high`]: { title: `${title}, upper limit`, decimals },
  };
}

function diversityTable(
  stats: FinishedAnalysis | undefined,
  diversity: FinishedAnalysis | undefined,
  rank: Ranking,
): TableView[] {
  const sources = [diversity?.facts.pi, diversity?.facts.richness, stats?.facts.diversity].flatMap(rowsIn);
  const names = [...new Set(sources.map(({ pop }) => pop as string))].sort((a, b) => rank(a) - rank(b));
  if (names.length === 0) return [];
  const intervals = rowsIn(stats?.facts.intervals);
  const limits = (pop: string | null): Row =>
    Object.fromEntries(
      intervals
        .filter((row) => row.pop === pop)
        .flatMap((row) => ['low', 'high'].map((end) => [`${row.measure}_${end}`, row[end]])),
    );
  const rows: Row[] = names.map((pop) => Object.assign({}, ...sources.filter((row) => row.pop === pop), limits(pop)));
  if (rows.length > 1) {
    const over = (name: string, join: typeof mean = mean): Row => {
      const values = rows.flatMap((row) => (typeof row[name] === 'number' ? row[name] : []));
      return { [name]: values.length > 0 ? join(values) : null };
    };
    const totals = {
      ...over('samples', sum),
      ...over('private', sum),
      ...over('pi'),
      ...over('richness'),
      ...over('private_rarefied'),
    };
    rows.push({ ...(stats?.facts.overall as Row | undefined), ...limits(null), ...totals, pop: 'Overall' });
  }
  const per = diversity?.facts.per === 'snp' ? 'SNP' : 'base';
  const { rarefied_to: alleles, richness_snps: richSnps } = diversity?.facts ?? {};
  const terms = {
    obs_het: 'observed heterozygosity (Ho)',
    hs: 'unbiased expected heterozygosity (He)',
    fis: 'the inbreeding coefficient (FIS)',
  };
  const defined = Object.entries(terms).flatMap(([name, term]) =>
    rows.some((row) => typeof row[name] === 'number') ? term : [],
  );
  const notes = [
    'n is the number of samples.',
    defined.length > 0 &&
      stats &&
      `${listed(defined)} ${defined.length > 1 ? 'are' : 'is'} over ${snpsOf(stats)}.`.replace(/^./, (letter) =>
        letter.toUpperCase(),
      ),
    intervals.length > 0 &&
      'The 95% confidence intervals (CI) are from a bootstrap, and allow for the choice of SNPs but not of individuals.',
    diversity && `π is nucleotide diversity per ${per}.`,
    Number(richSnps) > 0 &&
      `Allelic richness is that expected in ${counted(Number(alleles), 'allele')} drawn from each population, at ${counted(Number(richSnps), 'SNP')}.`,
    Number(richSnps) > 0 &&
      rows.length > 1 &&
      'So is the rarefied number of private alleles, which can therefore pass the count.',
    rows.length > 1 &&
      `The last row has the ${diversity ? 'sums of n and of the counted private alleles' : 'sum of n'}, and otherwise gives each population the same weight.`,
  ];
  const columns = {
    pop: COLUMN.pop,
    samples: 'n',
    ...withLimits('obs_het', 'Ho', 3),
    ...withLimits('hs', 'He', 3),
    ...withLimits('fis', 'FIS', 3),
    pi: 'π',
    richness: { title: 'Allelic richness', decimals: 3 },
    private: 'Private alleles',
    private_rarefied: { title: 'Private alleles, rarefied', decimals: 1 },
  };
  const caption = notes.filter(Boolean).join(' ');
  return [
    tableOf(
      { id: 'diversity', title: `Genetic diversity${rows.length > 1 ? ' of each population' : ''}`, caption },
      columns,
      rows,
    ),
  ];
}

type Ranking = (name: Cell | undefined) => number;

function distanceTable(distances: FinishedAnalysis, rank: Ranking): TableView[] {
  const tables = tablesIn(distances);
  const all = rowsIn(distances.facts.distances);
  // The leading measure has the first figure or the intervals. Two populations may have neither.
  const ids = distances.views.map(({ id }) => id.replace(/\.\w+$/, ''));
  const measure = [...ids, 'fst-wc', ...Object.keys(all[0] ?? {})].find(
    (name) => name in MEASURES && name in (all[0] ?? {}),
  );
  if (measure === undefined) return [];
  const { title } = MEASURES[measure as keyof typeof MEASURES];
  const pairOf = ({ pop1, pop2 }: Row): Cell[] => [pop1 as Cell, pop2 as Cell].sort((a, b) => rank(a) - rank(b));
  const byPair = (rows: Row[]): Map<string, Row> => new Map(rows.map((row) => [pairOf(row).join('\t'), row]));
  const bootstrap = tables.find(({ id }) => id === `${measure}.intervals`);
  const [intervals, tests] = [rowsOf(bootstrap), rowsIn(distances.facts.tests)].map(byPair);
  const rows = [...byPair(all)]
    .map(([key, row]): Row => {
      const [[pop1, pop2], interval, test] = [pairOf(row), intervals.get(key), tests.get(key)];
      return {
        pop1,
        pop2,
        value: row[measure],
        value_low: interval?.low,
        value_high: interval?.high,
        p: test?.p,
        q: test?.q,
      };
    })
    .sort((a, b) => rank(a.pop1) - rank(b.pop1) || rank(a.pop2) - rank(b.pop2));
  const overall = distances.facts.overall_fst;
  const notes = [
    `Each pair is compared at those of ${snpsOf(distances)} that are called in both.`,
    typeof overall === 'number' && `Over all populations, Weir & Cockerham's FST is ${overall.toFixed(3)}.`,
    bootstrap?.caption && `CI: ${bootstrap.caption}`,
    tests.size > 0 &&
      "The p-value tests Weir & Cockerham's FST by permuting samples between the two, and the q-value allows for the number of pairs.",
  ];
  const columns = {
    pop1: COLUMN.pop1,
    pop2: COLUMN.pop2,
    ...withLimits('value', title.replace(/ \(.*\)$/, ''), rows.some(({ value }) => Number(value) >= 0.05) ? 3 : 4),
    p: COLUMN.p,
    q: { title: 'q-value', decimals: 3 },
  };
  return [
    tableOf(
      { id: 'distances', title: `${title} between populations`, caption: notes.filter(Boolean).join(' ') },
      columns,
      rows,
    ),
  ];
}

function samplesTable({ data }: Findings): TableView {
  const rows = data.samples.map((fate) => ({ ...fate, kept: fate.kept ? 'Kept' : 'Left out' }));
  const kept = data.samples.filter((fate) => fate.kept).length;
  const caption =
    kept === rows.length ? 'Every sample was kept.' : `Of ${counted(rows.length, 'sample')}, we kept ${grouped(kept)}.`;
  const columns = { sample: COLUMN.sample, pop: COLUMN.pop, kept: 'Fate', reason: 'Reason' };
  return tableOf({ id: 'samples', title: 'Every sample of the input', caption }, columns, rows);
}

function usageTable({ analyses }: Findings): TableView[] {
  const count = (fact: Json | undefined): Cell => (typeof fact === 'number' ? fact : null);
  const rows = analyses.map((each) => ({ analysis: titleOf(each), snps: count(each.facts.snps), seed: each.seed }));
  const about = { id: 'analyses', title: 'The SNPs that each analysis used' };
  return rows.length > 0 ? [tableOf(about, { analysis: 'Analysis', snps: COLUMN.snps, seed: 'Seed' }, rows)] : [];
}

export function titleOf({ name, tool, title }: FinishedAnalysis): string {
  return name === tool ? title : `${title} (${name})`;
}

/** With the project's names and order of populations, and its words as in print. */
export function tableForPrint(table: TableView, populations: Swatch[]): TableView {
  const rank = rankingOf(populations);
  const rows = table.columns[0] === 'pop' ? table.rows.toSorted((a, b) => rank(a[0]) - rank(b[0])) : table.rows;
  const symbols = table.columns.indexOf('statistic');
  const set = rows.map((row) =>
    row.map((cell, at) => (at === symbols && typeof cell === 'string' ? typeset(cell) : cell)),
  );
  const view = withLabels({ ...table, rows: set }, populations);
  return { ...view, title: typeset(view.title), caption: typeset(withoutFlags(view.caption ?? '')) };
}

function rankingOf(populations: readonly Swatch[]): Ranking {
  const ranks = new Map<Cell | undefined, number>(populations.map(({ name }, rank) => [name, rank]));
  return (name) => ranks.get(name) ?? ranks.size;
}

/** Where a tool runs twice, its first analysis fills Tables 1 and 2. `more` end the supplement. */
export function paperTables(findings: Findings, more: TableView[]): PaperTable[] {
  const { analyses, populations, data } = findings;
  const rank = rankingOf(populations);
  const first = (tool: string): FinishedAnalysis | undefined => analyses.find((each) => each.tool === tool);
  const [stats, diversity, distances, amova] = ['stats', 'diversity', 'pop-dist', 'amova'].map(first);
  type Draft = Pick<PaperTable, 'view' | 'sources'>;
  const draft = (views: TableView[], ...from: (FinishedAnalysis | undefined)[]): Draft[] =>
    views.map((view) => ({ view, sources: from.flatMap((each) => (each ? tablesIn(each).slice(0, 1) : [])) }));
  const own = (analysis: FinishedAnalysis): Draft[] => {
    const drafts =
      analysis.tool === 'pop-dist'
        ? draft(distanceTable(analysis, rank), analysis)
        : tablesIn(analysis).flatMap((view) => (view.secondary ? [] : { view, sources: [view] }));
    const which = analysis.name === analysis.tool ? '' : ` (${analysis.name})`;
    return drafts.map(({ view, sources }) => ({ view: { ...view, title: view.title + which }, sources }));
  };
  const others = analyses.filter((each) => ![stats, diversity, distances, amova].includes(each));
  const main = [
    ...draft(diversityTable(stats, diversity, rank), stats, diversity),
    ...[distances, amova].flatMap((each) => (each ? own(each) : [])),
  ];
  const supplement = [
    ...draft([samplesTable(findings), data.filters, ...usageTable(findings)]),
    // What the methods name and Table 1 has no room for.
    ...(diversity ? tablesIn(diversity) : []).map((view) => ({ view, sources: [view] })),
    ...others.flatMap(own),
    ...draft(more),
  ];
  return [main, supplement].flatMap((drafts, part) =>
    drafts
      .filter(({ view }) => view.rows.length > 0)
      .map(({ view, sources }, index) => {
        const number = `${part > 0 ? 'S' : ''}${index + 1}`;
        return {
          name: `table-${number.toLowerCase()}`,
          label: `Table ${number}`,
          view: tableForPrint(view, populations),
          sources,
        };
      }),
  );
}

/** Table 2 as a square, with each estimate below the diagonal and its q-value above, in blocks of so many columns. */
export function matrixBlocks(view: TableView, mostColumns: number): TableView[] {
  const columns = printedColumns(view);
  const [first, second, value, q] = ['pop1', 'pop2', 'value', 'q'].map((name) =>
    columns.find((column) => column.name === name),
  );
  if (!first || !second || !value) return [];
  const names = [...new Set([...first.cells, ...second.cells])];
  const square = names.map((_, row) => names.map((_, column): string => (row === column ? '–' : '')));
  for (const pair of view.rows.keys()) {
    const [a, b] = [first, second].map(({ cells }) => names.indexOf(cells[pair])).sort((x, y) => x - y);
    square[b][a] = numberInPrint(value.cells[pair], value);
    if (q) square[a][b] = numberInPrint(q.cells[pair], q);
  }
  const width = Math.ceil(names.length / Math.ceil(names.length / mostColumns));
  const places = [...names.keys()];
  return range(0, names.length, width).map((from) => ({
    ...view,
    headings: undefined,
    columns: ['Population', ...places.slice(from, from + width).map((place) => String(place + 1))],
    rows: places
      .slice(q ? 0 : from)
      .map((row) => [`${row + 1}  ${names[row]}`, ...square[row].slice(from, from + width)]),
    caption: [
      `${value.title} is below the diagonal${q ? typeset(', and its q-value above') : ''}. The workbook of tables has a row for each pair, with any interval and test.`,
      view.caption,
    ].join(' '),
  }));
}

export function tsvOf(view: TableView): string {
  const columns = printedColumns(view);
  const text = (cell: string): string => forTable(plainText(cell));
  const rows = view.rows.map((row) =>
    row.map((cell, at) => (typeof cell === 'number' ? fixedNumber(cell, columns[at]) : text(cell ?? 'NA'))),
  );
  return [columns.map(({ title }) => text(title)), ...rows].map((row) => `${row.join('\t')}\n`).join('');
}
