/** Says what a text file that holds no readable genotypes seems to be, and what to do. */
import { dataError, type PeasError } from '../errors.ts';
import { quoted } from '../text/phrases.ts';
import type { Row } from '../text/rows.ts';
import { hasEnding, prefixOf } from './companions.ts';
import { isSampleInformation } from './populations/sample-information.ts';
import type { Head } from './reader.ts';
import { FORMATS } from './registry.ts';

const BY_CONTENT: [RegExp, string][] = [
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer, not the data. Fetch the file with git lfs pull.'],
  [/^<(!doctype|html|\?xml)/i, 'this is a web page or XML, perhaps from a failed download.'],
  [/^\{\\rtf/, 'this is rich text. Save it as plain text.'],
  [/^>/, 'this looks like FASTA sequences. Call SNPs from them first, and give the VCF.'],
  [/^@(HD|SQ)\t|^@.*\n[ACGTN]+\n\+/, 'these are sequencing reads. Call genotypes first, and give the VCF.'],
  [/^#(NEXUS|mega)/i, 'this is a NEXUS or MEGA file, which is not read as genotypes.'],
  [/^\d+\n\d+\n(P |S+$)/m, 'this is the input of PHASE or fastPHASE. Give the output, and this file as --map.'],
  [
    /^(\S+\s+\S+\s+\d+\s+\w\s+\w\n){3}/,
    'this looks like a map of SNPs. Give the haplotypes first, and this file after --map.',
  ],
  [/^\S+\s+\d+(\s+\S+){6}\s+GT\b/, 'this looks like a VCF without its header. Add at least the #CHROM line.'],
  [
    /^\S+\s+\S+\s+\d+\s+\w\/\w\s+\S(\s|$)/,
    'this looks like a PEAS table without its header, SNPID Chrom Position AlleleState Strand and the samples.',
  ],
];

function byName(path: string): string | undefined {
  const prefix = prefixOf(path);
  const ending = path.slice(prefix.length).toLowerCase().replace(/\.gz$/, '');
  if (ending === '.bim' || ending === '.fam') return `this is part of a PLINK set, but ${prefix}.bed is missing.`;
  if (ending === '.map') return `this is a map of SNPs, but ${prefix}.ped with the genotypes is missing.`;
  const set = FORMATS.find(({ companions }) => companions && hasEnding(path, companions));
  if (set && ending !== '.info')
    return `by its name, this belongs to a set of files (${set.title}) whose ${set.endings[0]} with the genotypes is missing.`;
  if (ending === '.bed') return 'this is text, perhaps a list of regions, and no PLINK .bed.';
  return undefined;
}

/** A few columns, of which one names each row and another puts the rows in groups. */
function isPopulationTable(rows: readonly Row[]): boolean {
  const width = rows.at(-1)?.cells.length ?? 0;
  const full = rows.filter(({ cells }) => cells.length === width);
  if (width < 2 || width > 6 || full.length < Math.max(2, 0.8 * rows.length)) return false;
  const columns = Array.from({ length: width }, (_, column) => full.map(({ cells }) => cells[column]));
  const areWords = (cells: string[]): boolean =>
    cells.every((cell) => cell.length <= 60 && !/^[ACGT012/|-]{8,}$/.test(cell));
  const isGrouping = (cells: string[]): boolean => new Set(cells).size < Math.max(3, cells.length);
  return (
    columns.every(areWords) &&
    columns.slice(0, 2).some((cells) => new Set(cells).size === cells.length) &&
    (width <= 3 ? columns.some(isGrouping) : /^pop/im.test(full[0].cells.join('\n')))
  );
}

export function notGenotypes({ file, lines }: Head, rows: readonly Row[]): PeasError {
  const refusal = (problem: string): PeasError => dataError(problem, { file: file.path });
  if (lines.length === 0) return refusal('the file has only blank lines.');
  if (lines.some(({ bytes }) => bytes.includes(0)))
    return refusal('this is a binary file of a kind that cannot be read.');
  const start = lines.map(({ text }) => text.slice(0, 200)).join('\n');
  const known = byName(file.path) ?? BY_CONTENT.find(([pattern]) => pattern.test(start))?.[1];
  if (known) return refusal(known);
  if (isSampleInformation(rows) || isPopulationTable(rows)) {
    return refusal(
      'this looks like a population file, not genotypes. Give the genotypes first, and this file after --pops.',
    );
  }
  const names = FORMATS.map(({ name }) => name).join(', ');
  return dataError(
    `the format was not recognised; the file starts with ${quoted(lines[0].text)}. If it is one of these, name it with --in-format to learn what is amiss: ${names}.`,
    {
      file: file.path,
      line: lines[0].number,
    },
  );
}
