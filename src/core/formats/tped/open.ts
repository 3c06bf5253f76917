/** PLINK's transposed text format: the four columns of a .map, then two alleles for each sample of the .tfam. */

import { companion, hasEnding, partOfSet, prefixOf } from '../companions.ts';
import { headCells, looseSeparatorOf, wholeLines } from '../first-lines.ts';
import { readFam } from '../plink/pedigree.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import type { TableSettings } from '../snp-rows/read.ts';
import { tableSource } from '../snp-rows/source.ts';

/** The first line with a genetic and a physical position in columns 3 and 4, or a number beside them and an allele. */
function firstRowOf(head: Head): Head['lines'][number] | undefined {
  const separator = looseSeparatorOf(head);
  return head.lines.find((line) => {
    const cells = headCells(line, separator, 6);
    const isNumber = cells.slice(1, 5).map((cell) => /^-?[\d.]/.test(cell));
    const isDamaged = isNumber.includes(true) && cells[5]?.length === 1;
    return !line.text.startsWith('#') && cells.length === 6 && ((isNumber[1] && isNumber[2]) || isDamaged);
  });
}

/** Its rows could be those of a .ped, so the name or the .tfam must tell. */
export function recognise(head: Head): boolean {
  const { path } = head.file;
  const isNamed =
    hasEnding(path, ['.tped']) ||
    (hasEnding(path, ['.txt', '.tsv']) && companion(prefixOf(path), '.tfam') !== undefined);
  return isNamed && firstRowOf(head) !== undefined;
}

export async function openText(head: Head, _options: ReadOptions, context: OpenContext): Promise<Source> {
  const { file } = head;
  const tfam = partOfSet(file.path, 'a .tped needs its .tfam', ['.tfam']);
  const samples = await readFam(tfam, context);
  const title = head.lines[head.lines.indexOf(firstRowOf(head) ?? head.lines[0]) - 1];
  const [above] = title ? await wholeLines(file, 1, title.number) : [];
  const settings: TableSettings = {
    file,
    bodyStart: above?.end ?? 0,
    separator: looseSeparatorOf(head),
    columns: ['chrom', 'id', 'centimorgans', 'pos'],
    sampleNames: samples.map(({ name }) => name),
    namedIn: tfam,
    coding: 'alleles',
    isPlink: true,
  };
  return { ...tableSource(settings, originOf(file, 'tped', tfam), above), samples };
}
