/** STRUCTURE's mainparams, which states the layout that the data file does not. */
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readBytes } from '../../files.ts';
import { isFile, prefixOf } from '../companions.ts';

export interface MainParameters {
  path: string;
  text: string;
  number(key: string): number | undefined;
}

/** PREFIX.mainparams or mainparams beside the file, if its INFILE is this file. */
export function mainParametersOf(data: string): MainParameters | undefined {
  for (const path of [`${prefixOf(data)}.mainparams`, join(dirname(data), 'mainparams')].filter(isFile)) {
    const text = readBytes(path, 0, Math.min(statSync(path).size, 1 << 16)).toString();
    const values = new Map(
      [...text.matchAll(/^[ \t]*#define[ \t]+(\w+)[ \t]+(\S+)/gm)].map(([, key, value]) => [key, value]),
    );
    if (basename(values.get('INFILE') ?? '') !== basename(data).replace(/\.gz$/, '')) continue;
    const number = (key: string): number | undefined =>
      /^-?\d{1,9}$/.test(values.get(key) ?? '') ? Number(values.get(key)) : undefined;
    return { path, text, number };
  }
  return undefined;
}
