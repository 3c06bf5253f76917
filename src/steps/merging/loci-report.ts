/** The file, the facts and the table that tell what became of each locus. */

import { STATUSES } from '../../core/merging/loci.ts';
import { tableBytes } from '../../core/text/table.ts';
import type { TableView } from '../../figures/model.ts';
import { COLUMN, defineTable, defineTableFile } from '../../framework/table.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { withoutDetails } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Alignment } from './alignment.ts';
import locusRowsTask, { locusRow } from './locus-rows.task.ts';
import { type LocusCounts, noLoci } from './summary.ts';

const ROWS_A_WRITE = 8192;

export const LOCI = defineTableFile(
  {
    ending: '.loci.tsv',
    large: true,
    about: 'what became of each locus',
    help: (names) => `${names}: shared, swapped, flipped, absent, moved, mismatch or ambiguous`,
  },
  { snp: COLUMN.snp, chrom: COLUMN.chrom, pos: COLUMN.pos, status: 'Outcome' },
);

const OUTCOMES = defineTable({ status: 'Outcome', snps: COLUMN.snps });

export async function writeMatchedLoci(context: ToolContext, { loci, listed }: Alignment): Promise<void> {
  const file = context.outputs.create(LOCI);
  file.write(LOCI.header());
  for (let first = 0; first < listed.length; first += ROWS_A_WRITE) {
    const some = listed.subarray(first, first + ROWS_A_WRITE);
    file.write(tableBytes(Array.from(some, (locus) => locusRow(loci.snp(locus), loci.status(locus)))));
    await context.progress('Listing the loci', first / listed.length);
  }
}

/** For files that did not overlap. */
export async function writeAllLoci(context: ToolContext, dataset: Dataset): Promise<LocusCounts> {
  const { write } = context.outputs.create(LOCI);
  write(LOCI.header());
  const { snpCount } = await scan(context, withoutDetails(dataset), locusRowsTask, {}, write, {
    label: 'Listing the loci',
  });
  return { ...noLoci(), shared: snpCount, kept: snpCount };
}

export function statusFacts(counts: LocusCounts): Record<string, number> {
  return Object.fromEntries(STATUSES.map((status) => [status, counts[status]]));
}

export function statusView(counts: LocusCounts): TableView {
  const rows = STATUSES.map((status) => [status, counts[status]]);
  return OUTCOMES.view({ id: 'loci', title: 'Loci', secondary: true }, rows);
}
