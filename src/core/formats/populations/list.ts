/** The population list of PEAS (manual, 6.4): a count, then each population's name, extra columns and sample size. */
import { readdirSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { dataError, type FailureDetails, onFile } from '../../errors.ts';
import { checkName } from '../../limits.ts';
import { counted, grouped, quoted } from '../../text/phrases.ts';
import type { Row } from '../../text/rows.ts';
import { companion } from '../companions.ts';
import { readSampleRows } from '../name-list.ts';
import type { Origin } from '../reader.ts';
import { formatNamed } from '../registry.ts';

export interface ListedPopulation {
  name: string;
  extraColumns: number;
  samples: number;
  files: string[];
  place: FailureDetails;
}

export function isCount({ cells }: Row): boolean {
  return cells.length === 1 && /^\d{1,9}$/.test(cells[0]);
}

/** The rows from the first count on, where no more than a few titles stand above it. */
export function afterTitles(rows: readonly Row[]): readonly Row[] {
  return rows.slice(Math.max(0, rows.slice(0, 4).findIndex(isCount)));
}

function isEntry({ cells }: Row): boolean {
  return cells.length >= 3 && cells.slice(-2).every((cell) => /^\d{1,9}$/.test(cell));
}

export function isPopulationList(rows: readonly Row[]): boolean {
  const [first, second] = afterTitles(rows);
  return second !== undefined && isCount(first) && isEntry(second) && second.cells.length < 6;
}

export function extraColumnsWarning(declaring: string, declared: number, origin: Origin): string[] {
  const found = origin.extraColumns.length;
  if (declared === found || !formatNamed(origin.format).holds.extraColumns) return [];
  return [
    `${declaring} declares ${counted(declared, 'extra column')}, but ${origin.path} has ${found} and was read as it is.`,
  ];
}

function filesOf(name: string, folder: string): string[] {
  const single = companion(isAbsolute(name) ? name : join(folder, name), '', '.inp', '.txt');
  if (single !== undefined) return [single];
  const chromosomeOf = (file: string): string => file.replace(/\d+/, (digits) => digits.padStart(9, '0'));
  const names = onFile(folder, () => readdirSync(folder));
  return names
    .filter((file) => /^chr/i.test(file) && file.replace(/^[^_]*/, '').replace(/\.gz$/, '') === `_${name}.txt`)
    .filter((file) => !(file.endsWith('.gz') && names.includes(file.slice(0, -3))))
    .sort((a, b) => (chromosomeOf(a) < chromosomeOf(b) ? -1 : 1))
    .map((file) => join(folder, file));
}

export async function readPopulationList(file: string): Promise<ListedPopulation[]> {
  const [first, ...entries] = afterTitles((await readSampleRows(file)).filter(({ commented }) => !commented));
  if (Number(first?.cells[0]) !== entries.length) {
    const problem = `the list declares ${counted(Number(first?.cells[0]), 'population')}, but has ${grouped(entries.length)}.`;
    throw dataError(problem, { file, line: first?.line });
  }
  const seen = new Set<string>();
  return entries.map((row) => {
    const place = { file, line: row.line };
    if (!isEntry(row)) throw dataError('expected a name, the number of extra columns and the sample size.', place);
    const name = checkName(row.cells.slice(0, -2).join(' '), place);
    if (seen.size === seen.add(name).size) throw dataError(`the population ${quoted(name)} is listed twice.`, place);
    const files = filesOf(name, dirname(file));
    if (files.length === 0) {
      throw dataError(`none of ${name}, ${name}.inp, ${name}.txt or chr*_${name}.txt lies beside the list.`, place);
    }
    const [extraColumns, samples] = row.cells.slice(-2).map(Number);
    return { name, extraColumns, samples, files, place };
  });
}
