/** PLINK's .raw: the six columns of a .fam, then copies of the allele that each title names, as in rs1_A or rs1_A(/G). */

import { dataError, type FailureDetails } from '../../errors.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { CellCursor, SEPARATORS, type Separator } from '../../text/cells.ts';
import { quoted } from '../../text/phrases.ts';
import { readLines } from '../../text/text-file.ts';
import { knownAllele } from '../calls/alleles.ts';
import { codingNamed } from '../calls/codings.ts';
import { companion, prefixOf } from '../companions.ts';
import { rowLengthError } from '../fields.ts';
import { wholeLines } from '../first-lines.ts';
import { inBatches, matchMap, placeSnps, remainingTitles, snpsNamed } from '../named-snps.ts';
import { sampleOf, withDistinctNames } from '../plink/pedigree.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import type { SampleRow } from '../sample-rows/table.ts';
import { cellReader } from '../sample-rows/table.ts';
import { openSampleTable } from '../sample-rows/transpose.ts';
import { namingComments } from '../totals.ts';
import { isRawHeader } from './format.ts';

const CODING = codingNamed('012');
const PEDIGREE_TITLES = ['FID', 'IID', 'PAT', 'MAT', 'SEX', 'PHENOTYPE'];

function parseTitle(title: string, place: FailureDetails): { id: string; counted: string; other: string } {
  const [, id, counted, other = ''] = /^(.*)_([^_(]+)(?:\(\/([^()]*)\))?$/.exec(title) ?? [];
  if (id === undefined)
    throw dataError(`the title ${quoted(title)} is not a SNP and its counted allele, such as rs1_A.`, place);
  return { id, counted: knownAllele(counted), other: knownAllele(other) };
}

/** The .bim or .map that the file was made from is used if it has every SNP. */
async function placeByCompanion(
  snps: Snp[],
  path: string,
  context: OpenContext,
): Promise<{ snps: Snp[]; map?: string }> {
  const map = companion(prefixOf(path), '.bim', '.map');
  const placed = [...snps];
  if (
    map === undefined ||
    new Set(snps.map(({ id }) => id)).size < snps.length ||
    (await matchMap(placed, map)).length > 0
  )
    return { snps };
  context.say('Note', `The positions of the SNPs come from ${map}.`);
  return { snps: placed, map };
}

/** Without `AD`'s second column for each SNP, which only repeats whether the call is heterozygous. */
function additiveCells(cursor: CellCursor, leading: number, width: number, place: FailureDetails): CellCursor {
  const kept = Buffer.allocUnsafe(cursor.lineEnd + 2);
  let [length, column] = [0, 0];
  for (; leading + column < width && cursor.next(); column++) {
    if (column % 2 === 1) continue;
    for (let at = cursor.start; at < cursor.end; at++) kept[length++] = cursor.text[at];
    kept[length++] = 9;
  }
  const found = leading + column + cursor.countRest();
  if (found !== width) throw rowLengthError(found, width, place);
  return new CellCursor('\t').open(kept, 0, Math.max(0, length - 1));
}

export async function openText(
  { file, lines }: Head,
  options: ReadOptions,
  context: OpenContext,
): Promise<Source | undefined> {
  const found = lines.find(({ text }) => isRawHeader(text));
  if (!found) return undefined;
  const [header] = await wholeLines(file, 1, found.number);
  const place = { file: file.path, line: header.number };
  const separator: Separator = SEPARATORS.find((each) => found.text.slice(0, 12).includes(each)) ?? ' ';
  const all = remainingTitles(new CellCursor(separator).open(header.bytes), context);
  const leading = all.slice(0, 8).map((title) => title.toUpperCase().replace(/^#/, ''));
  const leadingCount = leading.indexOf('PHENOTYPE') + 1;
  const titles = all.slice(leadingCount);
  const hasDominance =
    titles.length % 2 === 0 && titles.every((title, column) => /_HET$/i.test(title) === (column % 2 === 1));
  const columns = titles
    .filter((_, column) => !hasDominance || column % 2 === 0)
    .map((title) => parseTitle(title, place));
  const named = snpsNamed(
    columns.map(({ id }) => id),
    place,
  );
  const { snps, map } =
    options.map === undefined
      ? await placeByCompanion(named, file.path, context)
      : { snps: await placeSnps(named, options.map, context), map: options.map };
  const listed = (index: number): string[] => {
    const [{ counted, other }, { allele1, allele2 }] = [columns[index], snps[index]];
    return [other || (counted === allele2 ? allele1 : counted === allele1 ? allele2 : ''), counted];
  };

  const comments = namingComments(file.path, separator, all.length, context);
  async function* rows(): AsyncGenerator<SampleRow> {
    for await (const { bytes, number, progress } of readLines(file, comments)) {
      if (number <= header.number) continue;
      const cursor = new CellCursor(separator === '\t' && !bytes.includes(9) ? ' ' : separator).open(bytes);
      const cells = cursor.take(leadingCount);
      const sample = sampleOf(PEDIGREE_TITLES.map((title) => cells[leading.indexOf(title)] ?? ''));
      const row = { sample, place: { file: file.path, line: number }, progress };
      yield {
        ...row,
        read: cellReader(
          hasDominance ? additiveCells(cursor, leadingCount, all.length, row.place) : cursor,
          CODING,
          row,
          snps,
        ),
      };
    }
  }
  const origin = { ...originOf(file, 'raw', map), layout: 'samples' as const };
  const table = { origin, snpCount: snps.length, coding: CODING, rows, snps: () => inBatches(snps, listed) };
  return openSampleTable(table, context, withDistinctNames);
}
