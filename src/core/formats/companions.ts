/** Files that belong together by their names. */

import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { dataError } from '../errors.ts';
import type { ReadOptions } from './reader.ts';
import { FORMATS } from './registry.ts';

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The path without its last ending, and without .gz after that. */
export function prefixOf(path: string): string {
  return path.replace(/\.b?gz$/i, '').replace(/\.[^./\\]*$/, '');
}

/** The first file that has the prefix and one of the endings, in either case, compressed or not. */
export function companion(prefix: string, ...endings: string[]): string | undefined {
  const spellings = endings.flatMap((ending) => [ending, `${ending}.gz`, ending.toUpperCase()]);
  return spellings.map((ending) => prefix + ending).find(isFile);
}

/** A file that must lie beside `path`. `need` is a clause that says which do; the first stem is the usual one. */
export function partOfSet(path: string, need: string, endings: string[], stems = [prefixOf(path), path]): string {
  const found = stems.map((stem) => companion(stem, ...endings)).find(Boolean);
  if (found) return found;
  throw dataError(`${need} beside it, and ${stems[0]}${endings[0]} is missing.`, { file: path });
}

/** In either case, compressed or not. */
export function hasEnding(path: string, endings: readonly string[]): boolean {
  const name = path.toLowerCase().replace(/\.b?gz$/, '');
  return endings.some((ending) => name.endsWith(ending));
}

/** The file that holds the genotypes, where `path` is another file of its set, their prefix, or lacks PEAS's .inp. */
export function mainFile(path: string): string {
  const sets = FORMATS.filter(({ companions }) => companions);
  // Where sets share a prefix, PLINK's is as a rule the one that the others were made from.
  sets.sort((a, b) => Number(!a.outputs) - Number(!b.outputs));
  if (!isFile(path)) return companion(path, ...sets.flatMap(({ endings }) => endings), '.inp') ?? path;
  for (const { endings, companions = [] } of sets) {
    const ending = companions.find((each) => hasEnding(path, [each]));
    const main = ending && companion(path.replace(/\.b?gz$/i, '').slice(0, -ending.length), ...endings);
    if (main) return main;
  }
  return path;
}

/** For formats that name none: the chromosome in the file's name, such as chr22, or else the only one asked for. */
export function impliedChromosome(path: string, { chr }: ReadOptions): string | undefined {
  const named = /chr(\d+|XY|X|Y|MT?)(?![a-z])/i.exec(basename(path))?.[0];
  return named ?? (chr?.length === 1 && !/\d-\d/.test(chr[0]) ? chr[0] : undefined);
}
