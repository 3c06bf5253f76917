import { companion, hasEnding, prefixOf } from '../companions.ts';
import { headCells, looseSeparatorOf } from '../first-lines.ts';
import type { Head } from '../reader.ts';

/** The first line with a genetic and a physical position in columns 3 and 4, and alleles after them. */
export function firstRowOf(head: Head): Head['lines'][number] | undefined {
  const separator = looseSeparatorOf(head);
  return head.lines.find((line) => {
    const cells = headCells(line, separator, 6);
    return !line.text.startsWith('#') && cells.length === 6 && cells.slice(2, 4).every((cell) => /^-?[\d.]/.test(cell));
  });
}

/** Its rows could be those of a .ped, so the name or the .tfam must tell. */
export function isTped(head: Head): boolean {
  const { path } = head.file;
  const isNamed =
    hasEnding(path, ['.tped']) ||
    (hasEnding(path, ['.txt', '.tsv']) && companion(prefixOf(path), '.tfam') !== undefined);
  return isNamed && firstRowOf(head) !== undefined;
}
