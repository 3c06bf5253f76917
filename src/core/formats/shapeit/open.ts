/** SHAPEIT's .haps: chromosome, ID, position, two alleles, then 0 or 1 for each haplotype of the .sample file. */
import { dataError } from '../../errors.ts';
import { checkSamples, type Sample } from '../../genotypes/samples.ts';
import { counted } from '../../text/phrases.ts';
import { prefixOf } from '../companions.ts';
import { readSampleRows } from '../name-list.ts';
import { sampleOf, withDistinctNames } from '../plink/pedigree.ts';
import { type Head, originOf, type Source } from '../reader.ts';
import type { TableSettings } from '../snp-rows/rows.ts';
import { tableSource } from '../snp-rows/source.ts';
import { sampleFileOf } from './layout.ts';

async function readSampleFile(file: string): Promise<Sample[]> {
  const [header, types, ...rows] = await readSampleRows(file);
  const titles = header?.cells.map((cell) => cell.toLowerCase()) ?? [];
  if (types?.cells[0] !== '0') {
    throw dataError(
      'a .sample file starts with a header such as "ID_1 ID_2 missing" and a row of types such as "0 0 0".',
      { file },
    );
  }
  const hasFamily = types.cells[1] === '0' && titles[1] !== 'missing';
  const listed = rows.map(({ cells, line }) => {
    if (cells.length !== titles.length) {
      throw dataError(`the row has ${counted(cells.length, 'column')}, but the header has ${titles.length}.`, {
        file,
        line,
      });
    }
    const known = ['father', 'mother', 'sex'].map((title) => (cells[titles.indexOf(title)] ?? '').replace(/^NA$/, ''));
    return sampleOf([hasFamily ? cells[0] : '0', cells[Number(hasFamily)], ...known]);
  });
  const samples = withDistinctNames(listed);
  checkSamples(samples, { file });
  return samples;
}

export async function openText({ file }: Head): Promise<Source> {
  const sampleFile = sampleFileOf(file.path);
  if (sampleFile === undefined) {
    throw dataError(
      `this looks like SHAPEIT haplotypes, whose samples are named in ${prefixOf(file.path)}.sample. That file is missing.`,
      { file: file.path },
    );
  }
  const samples = await readSampleFile(sampleFile);
  const settings: TableSettings = {
    file,
    bodyStart: 0,
    separator: ' ',
    columns: ['chrom', 'id', 'pos', 'allele1', 'allele2'],
    sampleNames: samples.map(({ name }) => name),
    coding: 'binary',
    phased: true,
    namedIn: sampleFile,
  };
  return { ...tableSource(settings, { ...originOf(file, 'shapeit'), files: [file.path, sampleFile] }), samples };
}
