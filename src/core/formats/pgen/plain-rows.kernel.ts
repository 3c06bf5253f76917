import { kernels } from '../../wasm/machine.ts';
import { type Detail, type PlainOptions, type PlainSites, readPlainSites } from '../plain-sites/columns.ts';
import type * as Kernel from './plain-rows.kernel.as.ts';
import type { Pvar } from './pvar.ts';

const FIRST_TITLES = ['CHROM', 'POS', 'ID', 'REF', 'ALT'] as const;

/** The last column that is read. INFO is most often after it, and by far the longest. */
export function lastColumnOf(columns: Pvar['columns']): number {
  return Math.max(...Object.values({ ...columns, INFO: -1 }));
}

/** Every call of the block is A. Nothing is read unless the columns start as a VCF's do. */
export function readPlainRows(
  text: Buffer,
  options: PlainOptions,
  columns: Pvar['columns'],
  withDetails: boolean,
): PlainSites | undefined {
  if (FIRST_TITLES.some((title, column) => columns[title] !== column)) return undefined;
  const { FILTER, CM } = columns;
  const details: Detail[] = [];
  if (withDetails && FILTER >= 0) details.push('filters');
  if (withDetails && CM >= 0) details.push('centimorgans');
  return readPlainSites(text, options, {
    leastSiteBytes: 2 * FIRST_TITLES.length,
    details,
    withoutCalls: true,
    read: (work, source) =>
      kernels<typeof Kernel>().readPlainPvarRows(work, source, text.length, lastColumnOf(columns), FILTER, CM),
  });
}
