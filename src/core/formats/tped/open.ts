/** PLINK's transposed text format: the four columns of a .map, then two alleles for each sample of the .tfam. */
import { dataError } from '../../errors.ts';
import { companion, prefixOf } from '../companions.ts';
import { looseSeparatorOf, wholeLines } from '../first-lines.ts';
import { readFam } from '../plink/pedigree.ts';
import { type Head, originOf, type Source } from '../reader.ts';
import type { TableSettings } from '../snp-rows/rows.ts';
import { tableSource } from '../snp-rows/source.ts';
import { firstRowOf } from './layout.ts';

export async function openText(head: Head): Promise<Source> {
  const { file } = head;
  const tfam = companion(prefixOf(file.path), '.tfam');
  if (tfam === undefined) {
    throw dataError(`the samples of a .tped are named in ${prefixOf(file.path)}.tfam, which is missing.`, {
      file: file.path,
    });
  }
  const samples = await readFam(tfam);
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
  return { ...tableSource(settings, { ...originOf(file, 'tped'), files: [file.path, tfam] }, above), samples };
}
