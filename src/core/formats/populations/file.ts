import type { Check } from '../../checks.ts';
import { dataError } from '../../errors.ts';
import type { Sample } from '../../genotypes/samples.ts';
import { firstFew } from '../../text/phrases.ts';
import { readRowsNaming } from '../name-list.ts';
import type { Origin } from '../reader.ts';
import { isPopulationList } from './list.ts';
import { isSampleInformation, labelByPosition } from './sample-information.ts';
import { labelByName } from './table.ts';

export interface Labelling {
  /** For each sample, in order. A table of coordinates alone gives none. */
  labels?: (string | undefined)[];
  /** Where they were taken from, as --pop-column names it. */
  column?: string;
  /** Of a workbook with several. */
  sheet?: string;
  /** For each sample that a table lists, its cells by title. */
  columns?: Sample['columns'][];
  /** Samples that the file labels but the data lacks. */
  unmatched: string[];
  checks: Check[];
}

function caseChecks(labels: Labelling['labels'], file: string): Check[] {
  const spellings = new Map<string, string[]>();
  for (const label of new Set(labels)) {
    if (label !== undefined) spellings.set(label.toLowerCase(), [...(spellings.get(label.toLowerCase()) ?? []), label]);
  }
  const alike = [...spellings.values()].filter((names) => names.length > 1).map((names) => names.join(' and '));
  const seen = `${file} has populations that differ only in letter case: ${firstFew(alike)}.`;
  return alike.length > 0 ? [{ code: 'similar-names', level: 'warning', seen }] : [];
}

/** `column` is --pop-column; `origin` is the genotype file, of which a PEAS sample information file speaks too. */
export async function readPopulationFile(
  file: string,
  samples: readonly Sample[],
  { column, origin }: { column?: string; origin?: Origin } = {},
): Promise<Labelling> {
  const { rows, sheet } = await readRowsNaming(file, samples);
  const content = rows.filter(({ commented }) => !commented);
  if (isPopulationList(content)) {
    const problem = 'this is a PEAS population list, which names genotype files. Give it as the input, without --pops.';
    throw dataError(problem, { file, parameter: 'pops' });
  }
  const labelling = isSampleInformation(content)
    ? labelByPosition(content, samples.length, file, origin)
    : labelByName(rows, samples, file, column);
  return { ...labelling, sheet, checks: [...labelling.checks, ...caseChecks(labelling.labels, file)] };
}
