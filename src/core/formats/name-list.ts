import { statSync } from 'node:fs';
import type { Check } from '../checks.ts';
import { dataError, type FailureDetails, type PeasError } from '../errors.ts';
import type { Sample } from '../genotypes/samples.ts';
import { checkSampleCount } from '../limits.ts';
import { fromTable } from '../text/escape.ts';
import { firstFew } from '../text/phrases.ts';
import { nameIn, type Row, readRowBatches } from '../text/rows.ts';
import { sheetsOf } from '../text/workbook.ts';
import { isFile } from './companions.ts';

/** Finds the samples that a list names. An accent may be stored as one character on one side and two on the other. */
export class SampleFinder {
  private readonly samples: readonly Sample[];
  private readonly names = new Map<string, number>();
  private readonly pairs = new Map<string, number>();

  constructor(samples: readonly Sample[]) {
    this.samples = samples;
    for (const [index, { name }] of samples.entries()) this.names.set(name.normalize('NFC'), index);
    for (const [index, { name, pedigree }] of samples.entries()) {
      this.names.set(name, index);
      if (pedigree) this.pairs.set(`${pedigree.family}\t${pedigree.individual}`, index);
    }
  }

  byName(cell: string): number | undefined {
    return this.names.get(cell) ?? this.names.get(fromTable(cell).normalize('NFC'));
  }

  /** PLINK's FID and IID. A family of 0 or equal to the IID says nothing, and then the IID alone decides. */
  byPair(family: string, individual: string): number | undefined {
    const exact = this.pairs.get(`${family}\t${individual}`) ?? this.byName(`${family}_${individual}`);
    if (exact !== undefined) return exact;
    const index = this.byName(individual);
    const ownFamily = index === undefined ? '0' : (this.samples[index].pedigree?.family ?? '0');
    return [family, ownFamily].some((each) => each === '0' || each === individual) ? index : undefined;
  }
}

export function noMatchError(listed: readonly string[], samples: readonly Sample[], place: FailureDetails): PeasError {
  const sides = `It has ${firstFew(listed) || 'none'}; the genotypes have ${firstFew(samples.map(({ name }) => name))}.`;
  return dataError(`none of its sample names is in the data. ${sides}`, place);
}

/** Every row of a file that lists samples. */
export async function readSampleRows(file: string): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const batch of readRowBatches(file)) {
    // A few rows may be titles and a header.
    for (const row of batch) checkSampleCount(rows.push(row) - 100, { file, line: row.line });
  }
  return rows;
}

/** Likewise, or of a workbook the first sheet that names a sample. Where it has several, `sheet` says which. */
export async function readRowsNaming(
  file: string,
  samples: readonly Sample[],
): Promise<{ rows: Row[]; sheet?: string }> {
  const sheets = await sheetsOf(file);
  if (!sheets) return { rows: await readSampleRows(file) };
  const finder = new SampleFinder(samples);
  const namesSample = ({ cells }: Row): boolean =>
    cells.some((cell) => finder.byName(cell) !== undefined) || finder.byPair(cells[0], cells[1] ?? '') !== undefined;
  const { name, rows } = sheets.find((sheet) => sheet.rows.some(namesSample)) ?? sheets[0];
  return { rows, sheet: sheets.length > 1 ? name : undefined };
}

const HEADER = /^#?\s*(FID|IID|ID|INDV|ind(ividual)?s?|samples?|names?|sample[ _.]?(id|name))$/i;

/** As opposed to one row of a table, or one FID with its IID. */
function isOneLineOfNames(rows: readonly Row[], finder: SampleFinder, samples: readonly Sample[]): boolean {
  if (rows.length !== 1) return false;
  const [family, individual] = rows[0].cells;
  if (samples.some(({ pedigree }) => pedigree?.family === family && pedigree.individual === individual)) return false;
  return [family, individual].every((cell) => cell !== undefined && finder.byName(cell) !== undefined);
}

/** A table of what a filter or a test decided names the rows of either verdict. */
export function verdictChecks(file: string, header: Row | undefined): Check[] {
  const title = header?.cells.slice(1).find((cell) => /^(kept|keep|outlier)$/i.test(cell));
  if (title === undefined) return [];
  const seen = `${file} is a table with a column ${title}, and not a list.`;
  const effect = `All its rows count as listed, whatever their ${title}.`;
  return [
    {
      code: 'unmatched-names',
      level: 'warning',
      seen,
      effect,
      advice: 'Give a file with only the names that you mean.',
    },
  ];
}

/** The samples that a --keep or --remove file names, and its lines that name none. */
export async function readSampleList(
  file: string,
  samples: readonly Sample[],
): Promise<{
  listed: Set<number>;
  unmatched: string[];
  sheet?: string;
  checks: Check[];
  reasons?: Map<number, string>;
}> {
  // As kinship writes it where it finds no relatives.
  if (isFile(file) && statSync(file).size === 0) return { listed: new Set(), unmatched: [], checks: [] };
  const finder = new SampleFinder(samples);
  const { rows: read, sheet } = await readRowsNaming(file, samples);
  const rows = isOneLineOfNames(read, finder, samples)
    ? read[0].cells.map((cell) => ({ ...read[0], cells: [cell] }))
    : read;
  const forms: ((row: Row) => number | undefined)[] = [
    ({ cells }) => (cells.length > 1 ? finder.byPair(cells[0], cells[1]) : undefined),
    (row) => finder.byName(nameIn(row, 0, file)),
  ];
  // One form holds for the whole file, lest a family ID be taken for the sample of the same name.
  const [byPairs, byNames] = forms.map((find) => new Set(rows.map(find)).add(undefined).size - 1);
  const findInTable = byPairs >= byNames ? forms[0] : forms[1];
  const listed = new Set<number>();
  const [reasons, reasonColumn] = [
    new Map<number, string>(),
    read[0]?.cells.findIndex((cell) => /^reason$/i.test(cell)),
  ];
  const unmatched: string[] = [];
  for (const row of rows) {
    const whole = row.cells.join(' ');
    const index = finder.byName(whole) ?? findInTable(row);
    if (index !== undefined && row.cells[reasonColumn]) reasons.set(index, fromTable(row.cells[reasonColumn]));
    if (index !== undefined) listed.add(index);
    else if (!row.commented && !HEADER.test(row.cells[0] ?? '')) unmatched.push(whole.slice(0, 80));
  }
  return { listed, unmatched, sheet, reasons, checks: verdictChecks(file, read[0]) };
}
