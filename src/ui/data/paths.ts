import { readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { hasEnding } from '../../core/formats/companions.ts';
import { FORMATS } from '../../core/formats/registry.ts';

export interface Entry {
  name: string;
  isFolder: boolean;
}

export function expandHome(path: string): string {
  return path === '~' || path.startsWith('~/') ? homedir() + path.slice(1) : path;
}

/** Relative where the path lies under the current folder, and absolute elsewhere. */
export function fromHere(path: string): string {
  const inside = relative('.', path);
  return inside === '..' || inside.startsWith('../') ? resolve(path) : inside || '.';
}

export function withTilde(path: string): string {
  const home = `${homedir()}/`;
  return isAbsolute(path) && home !== '//' && path.startsWith(home) ? `~/${path.slice(home.length)}` : path;
}

export function folderOf(path: string | undefined): string {
  const folder = dirname(path ?? '.');
  return folder === '.' ? '' : withTilde(`${folder}/`.replace('//', '/'));
}

export function sizeOf(path: string): number | undefined {
  try {
    const status = statSync(path);
    return status.isFile() ? status.size : undefined;
  } catch {
    return undefined;
  }
}

export function changedAt(path: string): number | undefined {
  try {
    return statSync(path).mtimeMs;
  } catch {
    return undefined;
  }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export function splitPath(typed: string): [folder: string, start: string] {
  const cut = typed.lastIndexOf('/') + 1;
  return typed === '~' ? ['~/', ''] : [typed.slice(0, cut), typed.slice(cut)];
}

/** Folders first, then by name with numbers in their order, so that chr2 comes before chr10. */
export function readFolder(folder: string): Entry[] | undefined {
  const path = expandHome(folder) || './';
  try {
    return readdirSync(path, { withFileTypes: true })
      .map((entry) => {
        const holdsFiles = entry.isSymbolicLink() ? isFolder(path + entry.name) : entry.isDirectory();
        const name = entry.name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(12, '0'));
        return { name: entry.name, isFolder: holdsFiles, order: `${holdsFiles ? 0 : 1}${name}` };
      })
      .sort((a, b) => (a.order < b.order ? -1 : Number(a.order > b.order)));
  } catch {
    return undefined;
  }
}

/** Whether the name is the pattern with any text for each star. */
function fitsPattern(name: string, pattern: string): boolean {
  const [first, ...middle] = pattern.split('*');
  const last = middle.pop() ?? '';
  let from = first.length;
  for (const piece of middle) {
    const found = name.indexOf(piece, from);
    if (found < 0) return false;
    from = found + piece.length;
  }
  return name.startsWith(first) && name.endsWith(last) && from + last.length <= name.length;
}

/** The entries that begin with `start`, the exact one first; failing that, those that contain it in any case. */
export function matching(entries: readonly Entry[], start: string): Entry[] {
  const shown = entries.filter(({ name }) => !name.startsWith('.') || start.startsWith('.'));
  if (start.includes('*')) return shown.filter((entry) => !entry.isFolder && fitsPattern(entry.name, start));
  const begun = shown.filter(({ name }) => name.startsWith(start));
  if (begun.length > 0) return begun.sort((a, b) => Number(b.name === start) - Number(a.name === start));
  return shown.filter(({ name }) => name.toLowerCase().includes(start.toLowerCase()));
}

/** As a shell does on Tab: as far as all matches agree. */
export function completePath(typed: string): string {
  const [folder, start] = splitPath(typed);
  const found = start.includes('*') ? [] : matching(readFolder(folder) ?? [], start);
  if (start === '..') return `${typed}/`;
  if (found.length === 0) return folder + start;
  if (found.length === 1) return folder + found[0].name + (found[0].isFolder ? '/' : '');
  let common = [...found[0].name];
  for (const { name } of found) while (!name.startsWith(common.join(''))) common = common.slice(0, -1);
  return folder + (common.length > start.length ? common.join('') : start);
}

export function parentFolder(folder: string): string {
  const parent = fromHere(resolve(expandHome(folder), '..'));
  if (parent === '.') return '';
  return parent === '/' ? parent : withTilde(`${parent}/`);
}

export function describeSize(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const value = bytes / 1000 ** power;
  return `${value.toFixed(power > 0 && value < 9.95 ? 1 : 0)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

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
