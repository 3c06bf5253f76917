/** A table of calls as people keep it in a spreadsheet: one header, some leading columns, and the calls. */

import { dataError, usageError } from '../../errors.ts';
import { titleKey } from '../../genotypes/sample-columns.ts';
import { counted, firstFew } from '../../text/phrases.ts';
import { recognise as isPed } from '../ped/open.ts';
import { type Head, type OpenContext, type Origin, originOf, type ReadOptions, type Source } from '../reader.ts';
import type { Column } from '../snp-rows/read.ts';
import { reportedCoding, tableSource } from '../snp-rows/source.ts';
import { findGrid, type Grid } from './grid.ts';
import { type Layout, layoutOf } from './layout.ts';
import { openSampleRows } from './samples-in-rows.ts';
import { isNeutral, sampleColumns, snpField } from './titles.ts';

/** The rows of a .ped, which is tried later, can pass for those of a table without a header. */
export async function recognise(head: Head): Promise<boolean> {
  const grid = await findGrid(head);
  return grid !== undefined && (grid.header.line > 0 || !isPed(head));
}

/** Each field is taken from the first column that has it. */
function snpColumns(titles: readonly string[]): Column[] {
  // In PLINK's .traw the numbers count COUNTED, and ALT is the other allele.
  const hasCounted = titles.some((title) => titleKey(title) === 'counted');
  const fields = titles.map((title) => (hasCounted && titleKey(title) === 'alt' ? 'allele1' : snpField(title)));
  if (!fields.includes('id')) {
    const neutral = titles.findIndex(isNeutral);
    if (neutral >= 0 || fields[0] === undefined) fields[Math.max(0, neutral)] = 'id';
  }
  return fields.map((field, column) => (field && fields.indexOf(field) === column ? field : 'extra'));
}

function openSnpRows(
  { file, separator, leading, trailing, names, described, above, coding }: Layout,
  origin: Origin,
): Source {
  const misplaced = trailing.filter((title) => isNeutral(title) || (snpField(title) ?? 'extra') !== 'extra');
  if (misplaced.length > 0) {
    throw dataError(
      `with SNPs in rows, what describes them must stand before the calls. Move ${firstFew(misplaced)} there.`,
      { file: file.path },
    );
  }
  const columns = snpColumns(leading);
  const extraColumns = leading.filter((_, column) => columns[column] === 'extra');
  const settings = {
    file,
    bodyStart: above.end,
    separator,
    columns,
    trailing: trailing.length,
    sampleNames: names,
    coding,
  };
  const { sampleOf } = sampleColumns(described.map(({ label }) => label));
  const samples = names.map((name, column) =>
    sampleOf(
      described.map(({ cells }) => cells[column]),
      name,
    ),
  );
  return { ...tableSource(settings, { ...origin, extraColumns }, above), samples };
}

/** So much was worked out that the summary says it. */
function describeLayout(
  { file, rowsAre, leading, trailing, names, described }: Layout,
  { header, unread }: Grid,
): string {
  const [rows, columns] = rowsAre === 'snps' ? ['SNP', 'sample'] : ['sample', 'SNP'];
  if (header.line === 0) {
    const other = `If the rows are ${columns}s, give --in-layout ${columns.toLowerCase()}s.`;
    return `${file.path} has no header. Each row was taken for a ${rows}, and the ${columns}s are called ${firstFew(names, 2)}. ${other}`;
  }
  const titles = rowsAre === 'samples' ? [...leading, ...trailing] : described.map(({ label }) => label);
  const population = titles[sampleColumns(titles).population];
  const before = `${counted(leading.length, 'column')} (${firstFew(
    leading.map((title) => title || 'untitled'),
    8,
  )})`;
  const source = population === undefined ? '' : ` The populations come from ${population}.`;
  const unused =
    rowsAre === 'snps' ? leading.filter((_, column) => snpColumns(leading)[column] === 'extra').concat(trailing) : [];
  const rest = unused.length > 0 ? ` Nothing is taken from ${firstFew(unused, 6)}.` : '';
  const labels = described.map(({ label }) => label);
  const under =
    labels.length > 0 ? ` Under the header, ${firstFew(labels, 6)} describes the ${columns}s and is no ${rows}.` : '';
  const over = unread.length > 0 ? ` Line ${firstFew(unread.map(String))}, above the header, was not read.` : '';
  return `Each row of ${file.path} is a ${rows}, with ${before} before its calls. The first ${columns} is ${names[0]}, and the last ${names.at(-1)}.${source}${rest}${under}${over}`;
}

export async function openText(head: Head, options: ReadOptions, context: OpenContext): Promise<Source> {
  const { file } = head;
  const grid = await findGrid(head);
  if (!grid) {
    throw dataError(
      'no header with calls under it was found. A table needs a row of names, and letters or 0, 1 and 2 for calls.',
      { file: file.path },
    );
  }
  const layout = await layoutOf(file, grid, options, context);
  context.say('Note', describeLayout(layout, grid));
  const origin = {
    ...originOf(file, 'table', options.map),
    coding: reportedCoding(layout.coding),
    layout: layout.rowsAre,
    ...(grid.header.line === 0 && { hasMadeUpNames: options.map === undefined }),
  };
  if (layout.rowsAre === 'samples') return openSampleRows(layout, origin, options, context);
  if (options.map === undefined) return openSnpRows(layout, origin);
  throw usageError('--map is not used for a table with SNPs in rows. Give the table columns titled chrom and pos.', {
    parameter: 'map',
  });
}
