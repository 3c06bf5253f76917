import type { Head, OpenContext, ReadOptions, Source } from '../reader.ts';
import { tableHeaderOf } from '../snp-rows/header.ts';
import { openSnpTable } from '../snp-rows/source.ts';

export async function openText(head: Head, options: ReadOptions, context: OpenContext): Promise<Source | undefined> {
  const header = tableHeaderOf(head, 'peas');
  if (header?.layout !== 'samples') return header && openSnpTable(head.file, header, options, context);
  return (await import('./samples-in-rows.ts')).openTransposed(head.file, header, options, context);
}
