/** SHAPEIT's .haps: chromosome, ID, position, two alleles, then 0 or 1 for each haplotype of the .sample file. */

import { dataError } from '../../errors.ts';
import { checkSamples, type Sample } from '../../genotypes/samples.ts';
import { cellsOf } from '../../text/cells.ts';
import { firstFew } from '../../text/phrases.ts';
import { companion, prefixOf } from '../companions.ts';
import { widthError } from '../fields.ts';
import { readSampleRows } from '../name-list.ts';
import { sampleOf, withDistinctNames } from '../plink/pedigree.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import type { TableSettings } from '../snp-rows/read.ts';
import { tableSource } from '../snp-rows/source.ts';

function sampleFileOf(path: string): string | undefined {
  return companion(prefixOf(path), '.sample', '.samples');
}

/** A .ped may start in the same way, but has an even number of columns and no .sample. */
export function recognise({ file, lines }: Head): boolean {
  const first = lines.find(({ text }) => !text.startsWith('#'));
  const cells = first ? cellsOf(first.bytes, ' ', 41) : [];
  const fits = cells.length >= 7 && /^\d/.test(cells[2]) && cells.slice(5).every((cell) => /^[01?.-]$/.test(cell));
  if (!fits || /\.ped(\.gz)?$/i.test(file.path)) return false;
  return /^\D+$/.test(cells[3] + cells[4]) || sampleFileOf(file.path) !== undefined;
}

async function readSampleFile(file: string, context: OpenContext): Promise<Sample[]> {
  const [header, types, ...rows] = await readSampleRows(file);
  const titles = header?.cells.map((cell) => cell.toLowerCase()) ?? [];
  if (types?.cells[0] !== '0') {
    throw dataError(
      'a .sample file starts with a header such as "ID_1 ID_2 missing" and a row of types such as "0 0 0".',
      { file },
    );
  }
  const hasFamily = types.cells[1] === '0' && titles[1] !== 'missing';
  const unused = header.cells.filter(
    (_, at) => at > Number(hasFamily) && !/^(missing|father|mother|sex)$/.test(titles[at]),
  );
  if (unused.length > 0) context.say('Note', `Nothing is taken from these columns of ${file}: ${firstFew(unused, 6)}.`);
  const listed = rows.map(({ cells, line }) => {
    if (cells.length !== titles.length)
      throw widthError(cells.length, `the header has ${titles.length}`, { file, line });
    const known = ['father', 'mother', 'sex'].map((title) => (cells[titles.indexOf(title)] ?? '').replace(/^NA$/, ''));
    return sampleOf([hasFamily ? cells[0] : '0', cells[Number(hasFamily)], ...known]);
  });
  const samples = withDistinctNames(listed);
  checkSamples(samples, { file });
  return samples;
}

export async function openText({ file }: Head, _options: ReadOptions, context: OpenContext): Promise<Source> {
  const sampleFile = sampleFileOf(file.path);
  if (sampleFile === undefined) {
    throw dataError(
      `this looks like SHAPEIT haplotypes, whose samples are named in ${prefixOf(file.path)}.sample. That file is missing.`,
      { file: file.path },
    );
  }
  const samples = await readSampleFile(sampleFile, context);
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
  return { ...tableSource(settings, originOf(file, 'shapeit', sampleFile)), samples };
}
