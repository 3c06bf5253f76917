/** Where the workbench puts what it writes: under peas-results, in a folder named after the input and the tool. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { onFile } from '../../core/errors.ts';
import { prefixOf } from '../../core/formats/companions.ts';
import { fileNamer } from '../../core/text/escape.ts';
import type { BackgroundJob } from '../../framework/background/job.ts';
import { isProjectSet } from '../data/open-data.ts';
import { readFolder } from '../data/paths.ts';

const RESULTS = 'peas-results';
const LONGEST_NAME = 32;

/** "wolves" for data/wolves.vcf.gz, and "CEU+1" for two files. */
export function nameOfInputs(inputs: readonly string[]): string | undefined {
  if (inputs.length === 0) return undefined;
  if (isProjectSet({ inputs: [...inputs] })) return 'project';
  const bare = prefixOf(basename(inputs[0]).replace(/\.run\.json$/, '')).replace(/\.hmp$/, '');
  const name = [...fileNamer()(bare)].slice(0, LONGEST_NAME).join('').replace(/^-/, '_');
  return inputs.length > 1 ? `${name}+${inputs.length - 1}` : name;
}

/** A script that was saved for a run does not take the run's folder from it. */
function isFree(folder: string, running: readonly BackgroundJob[]): boolean {
  if (running.some(({ directory, out }) => dirname(resolve(directory, out)) === resolve(folder))) return false;
  return !existsSync(folder) || (readFolder(`${folder}/`)?.every(({ name }) => name.endsWith('.sh')) ?? false);
}

/** The --out of a new run, such as peas-results/wolves-study-2/wolves. */
export function ownPrefix(inputs: readonly string[], tool: string, running: readonly BackgroundJob[]): string {
  const name = nameOfInputs(inputs);
  const stem = `${RESULTS}/${name === undefined ? tool : `${name}-${tool}`}`;
  for (let copy = 1; ; copy++) {
    const folder = copy > 1 ? `${stem}-${copy}` : stem;
    if (isFree(folder, running)) return `${folder}/${name ?? tool}`;
  }
}

export function editsFolder(inputs: readonly string[]): string {
  return `${RESULTS}/${nameOfInputs(inputs)}-samples`;
}

/**
 * Writes STEM.ENDING, or STEM-2.ENDING and so on where that holds something else, and returns the path. No file is ever
 * changed, so a command that names one keeps giving the same result.
 */
export function saveBeside(stem: string, ending: string, text: string, mode = 0o666): string {
  for (let copy = 1; ; copy++) {
    const path = `${stem}${copy > 1 ? `-${copy}` : ''}${ending}`;
    const isOurs = onFile(path, () => {
      if (existsSync(path)) return readFileSync(path, 'utf8') === text;
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text, { mode, flag: 'wx' });
      return true;
    });
    if (isOurs) return path;
  }
}

/** A new folder for a run that is repeated, named like the one that `out` lies in if the workbench made that. */
export function folderToRepeatIn(
  inputs: readonly string[],
  tool: string,
  out: string,
  running: readonly BackgroundJob[],
): string {
  const [old, start] = [basename(dirname(out)), `${nameOfInputs(inputs)}-`];
  const isOurs = basename(dirname(dirname(out))) === RESULTS && old.startsWith(start);
  return dirname(ownPrefix(inputs, isOurs ? old.slice(start.length).replace(/-\d+$/, '') : tool, running));
}
