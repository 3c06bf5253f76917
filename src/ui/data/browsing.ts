/** What typing does in the file browser, apart from its drawing. */
import { hasEnding } from '../../core/formats/companions.ts';
import { FORMATS } from '../../core/formats/registry.ts';
import { type Entry, expandHome, isFolder, matching, splitPath } from './paths.ts';

export interface Browsing {
  typed: string;
  /** Undefined until the cursor is moved: it then stands on the likeliest row. */
  cursor?: number;
  marks: string[];
}

export type ReadFolder = (folder: string) => Entry[] | undefined;

export function toggled(marks: string[], paths: string[]): string[] {
  const isMarked = paths.every((path) => marks.includes(path));
  return isMarked ? marks.filter((mark) => !paths.includes(mark)) : [...new Set([...marks, ...paths])];
}

/** The files that the typed text names by itself: one by its whole name, or many by a pattern. */
export function namedFiles(typed: string, read: ReadFolder): string[] {
  const [folder, start] = splitPath(typed);
  const found = matching(read(folder) ?? [], start).filter((entry) => !entry.isFolder);
  return found.filter(({ name }) => start.includes('*') || name === start).map(({ name }) => expandHome(folder) + name);
}

/** A path typed in full replaces the folder that the browser stood in. */
export function withCharacter(typed: string, character: string): string {
  const [folder, start] = splitPath(typed);
  if (start === '' && typed !== '~' && (character === '/' || character === '~')) return character;
  const isFromHere = character === '/' && !isFolder(expandHome(folder) + start) && isFolder(start);
  return (isFromHere ? start : typed) + character;
}

/** A space continues a name that has one there, and otherwise marks, so that "a.vcf b.vcf" works as in a shell. */
export function continuesName(typed: string, read: ReadFolder): boolean {
  const [folder, start] = splitPath(typed);
  return start !== '' && (read(folder) ?? []).some(({ name }) => name.startsWith(`${start} `));
}

const PLAIN_ENDINGS = ['.txt', '.csv', '.tsv', '.inp', '.xlsx'];
const GENOTYPE_ENDINGS = FORMATS.flatMap(({ endings }) => endings).filter((ending) => !PLAIN_ENDINGS.includes(ending));
export const POPULATION_FILE_NAME = /pop|sample|panel|group|label|breed|clst|clust|meta|strata|\.ind$/i;

/** By its name alone: 2 for the ending of a genotype format, 1 for a table that may be anything, 0 for the rest. */
export function genotypeLikelihood(name: string): number {
  if (hasEnding(name, GENOTYPE_ENDINGS)) return 2;
  return Number(hasEnding(name, PLAIN_ENDINGS) && !POPULATION_FILE_NAME.test(name) && !/readme|licen[cs]e/i.test(name));
}
