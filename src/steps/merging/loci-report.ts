/** The file, the facts and the table that tell what became of each locus. */
import { STATUSES } from '../../core/merging/loci.ts';
import { LOCUS_COLUMNS, locusRow } from '../../core/merging/locus-rows.ts';
import { tableBytes } from '../../core/text/table.ts';
import type { TableView } from '../../figures/model.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { OutputFile } from '../../jobs/outputs.ts';
import type { Alignment } from './alignment.ts';
import locusRowsTask from './locus-rows.task.ts';
import { LOCI } from './parameters.ts';
import { type LocusCounts, noLoci } from './summary.ts';

const ROWS_A_WRITE = 8192;

function createReport({ outputs }: ToolContext): OutputFile {
  const file = outputs.create(LOCI);
  file.write(tableBytes([LOCUS_COLUMNS]));
  return file;
}

export async function writeMatchedLoci(context: ToolContext, { loci, listed }: Alignment): Promise<void> {
  const file = createReport(context);
  for (let first = 0; first < listed.length; first += ROWS_A_WRITE) {
    const some = listed.subarray(first, first + ROWS_A_WRITE);
    file.write(tableBytes(Array.from(some, (locus) => locusRow(loci.snp(locus), loci.status(locus)))));
    await context.progress('Listing the loci', first / listed.length);
  }
}

/** For files that did not overlap. */
export async function writeAllLoci(context: ToolContext, dataset: Dataset): Promise<LocusCounts> {
  const { write } = createReport(context);
  const bare = { ...dataset, plan: { ...dataset.plan, withDetails: false } };
  const { snpCount } = await scan(context, bare, locusRowsTask, {}, write, { label: 'Listing the loci' });
  return { ...noLoci(), shared: snpCount, kept: snpCount };
}

export function statusFacts(counts: LocusCounts): Record<string, number> {
  return Object.fromEntries(STATUSES.map((status) => [status, counts[status]]));
}

export function statusView(counts: LocusCounts): TableView {
  const rows = STATUSES.map((status) => [status, counts[status]]);
  return { kind: 'table', id: 'loci', title: 'Loci', secondary: true, columns: ['status', 'snps'], rows };
}
