/** Writes the rows of each test as it is done, and keeps what its figures need. */
import { forTable } from '../../core/text/escape.ts';
import { snpLabels } from '../../core/text/snp-labels.ts';
import { codedColumns, formatColumns } from '../../core/text/table.kernel.ts';
import type { Cell } from '../../core/text/table.ts';
import type { Figure, ScatterView, TableView } from '../../figures/model.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { OutputFile } from '../../jobs/outputs.ts';
import { strongestSnps } from '../../steps/selection/present.ts';
import { type TestedSnps, testedBlocks } from '../../steps/selection/tested-snps.ts';
import { manhattanPlot, pValueHistogram, quantilePlot, quantilePoints } from '../../steps/selection/views.ts';
import type { Association } from './analyse.ts';

export const ASSOCIATIONS = defineTableFile(
  {
    ending: '.gea.tsv',
    about: 'the tests of each SNP',
    help: (names) => `${names}; for rda, stat is D² and the variable is the one closest to the SNP; for lfmm it is t`,
    large: true,
  },
  {
    snp: COLUMN.snp,
    chrom: COLUMN.chrom,
    pos: COLUMN.pos,
    method: 'Method',
    variable: 'Variable',
    stat: { title: 'D² or t', decimals: 2 },
    p: 'p-value',
    q: 'q-value',
  },
);

/** Fit for a file's name, and no other variable's. */
function idOf(titles: readonly string[], variable: number): string {
  const ids = titles.map((title) =>
    title
      .toLowerCase()
      .replace(/[^a-z\d_]+/g, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 40),
  );
  return ids.includes('') || new Set(ids).size < ids.length ? String(variable + 1) : ids[variable];
}

export function associationWriter(context: ToolContext, fdr: number) {
  let file: OutputFile | undefined;
  const [manhattans, histograms]: Figure[][] = [[], []];
  const quantiles: ScatterView['points'] = [];
  const strongest: Cell[][] = [];

  async function add(test: Association, tested: TestedSnps): Promise<void> {
    const { method, titles, statistics, p, q } = test;
    const variables = test.method === 'rda' ? test.closest : new Uint8Array(p.length).fill(test.variable);
    const named = codedColumns(titles.map((title) => `${method}\t${forTable(title)}`));
    file ??= ASSOCIATIONS.create(context.outputs);
    for (const { snps, first } of testedBlocks(tested)) {
      const end = first + snps.length;
      const numbers = [statistics, p, q].map((column) => column.subarray(first, end));
      file.write(
        formatColumns(snps.length, [
          ...snpLabels(snps, ['chrom', 'pos']),
          named(variables.subarray(first, end)),
          ...numbers,
        ]),
      );
      await context.progress('Listing the SNPs', end / p.length);
    }
    const [id, name] =
      test.method === 'rda'
        ? ['rda', 'RDA']
        : [`lfmm-${idOf(titles, test.variable)}`, `LFMM of ${titles[test.variable]}`];
    const isMarked = (snp: number): boolean => q[snp] < fdr;
    const about = {
      id: `gea-${id}`,
      title: `Associations by ${name}`,
      secondary: method === 'rda' || manhattans.length > 0,
    };
    manhattans.push(manhattanPlot(about, tested, test, { fdr, isMarked, marks: 'pass it' }));
    histograms.push(pValueHistogram(`gea-p-${id}`, name, p));
    quantiles.push(...quantilePoints(name, p));
    for (const { snp, cells } of strongestSnps(tested, p))
      if (isMarked(snp)) strongest.push([...cells, method, titles[variables[snp]], statistics[snp], p[snp], q[snp]]);
  }

  return {
    add,
    figures: (): Figure[] => [...manhattans, quantilePlot('gea-qq', quantiles), ...histograms],
    tables: (): TableView[] =>
      strongest.length > 0
        ? [ASSOCIATIONS.view({ id: 'gea.table', title: 'The strongest associations', secondary: true }, strongest)]
        : [],
  };
}
