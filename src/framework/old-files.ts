/** A run replaces only the files that it writes, so that a loop over K keeps them all. The others are named. */
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Check } from '../core/checks.ts';
import { counted, firstFew } from '../core/text/phrases.ts';
import type { RunRecord } from './run-record.ts';

/** The names of the files beside `record` that the run there wrote or named, but not those `inUse` by the new one. */
export function oldFilesBeside(record: string, inUse: readonly string[]): string[] {
  try {
    const { outputs, oldFiles = [] }: RunRecord = JSON.parse(readFileSync(record, 'utf8'));
    const taken = new Set(inUse.map((path) => basename(path)));
    const names = new Set([...outputs, ...oldFiles].map((path) => basename(path)));
    return [...names].filter((name) => !taken.has(name) && existsSync(join(dirname(record), name)));
  } catch {
    // Without an earlier record that can be read, nothing is known of earlier files.
    return [];
  }
}

export function oldFilesCheck(names: readonly string[]): Check {
  return {
    code: 'old-files',
    level: 'warning',
    seen: `${counted(names.length, 'file of an earlier run lies', 'files of an earlier run lie')} among the new ones: ${firstFew(names)}.`,
    effect: 'Such a file may rest on other samples, SNPs or settings. The run record lists them as oldFiles.',
    advice: 'Delete what you no longer need, or give each run its own --out.',
  };
}
