import { cellsOf } from '../../text/cells.ts';
import { companion, prefixOf } from '../companions.ts';
import type { Head } from '../reader.ts';

export function sampleFileOf(path: string): string | undefined {
  return companion(prefixOf(path), '.sample', '.samples');
}

/** A .ped may start in the same way, but has an even number of columns and no .sample. */
export function isShapeit({ file, lines }: Head): boolean {
  const first = lines.find(({ text }) => !text.startsWith('#'));
  const cells = first ? cellsOf(first.bytes, ' ', 41) : [];
  const fits = cells.length >= 7 && /^\d/.test(cells[2]) && cells.slice(5).every((cell) => /^[01?.-]$/.test(cell));
  if (!fits || /\.ped(\.gz)?$/i.test(file.path)) return false;
  return /^\D+$/.test(cells[3] + cells[4]) || sampleFileOf(file.path) !== undefined;
}
