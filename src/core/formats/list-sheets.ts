/** Population files and lists that are Excel workbooks. */
import { statSync } from 'node:fs';
import { onFile } from '../errors.ts';
import { readBytes } from '../files.ts';
import { isWorkbook, readWorkbook, type Sheet } from '../text/workbook.ts';

/** Undefined for any other file. */
export async function sheetsOf(file: string): Promise<Sheet[] | undefined> {
  const isPlainFile = onFile(file, () => statSync(file)).isFile();
  return isPlainFile && isWorkbook(readBytes(file, 0, 4)) ? readWorkbook(file) : undefined;
}
