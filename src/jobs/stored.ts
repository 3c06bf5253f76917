/** JSON files that are kept for the user and carry a `formatVersion`. */
import { chmodSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import type { ZodMiniType } from 'zod/mini';
import { dataError, onFile, PeasError, systemCode, toFailure } from '../core/errors.ts';

export interface StoredFormat<T> {
  /** Completes "this is not ...". */
  name: string;
  /** The newest that this release knows. */
  version: number;
  schema: ZodMiniType<T>;
}

/** Replaces the file in one step, so that a reader on any host sees the old or the new whole. */
export function writeWhole(path: string, text: string, keepsMode = false): void {
  const temporary = `${path}.${Math.random().toString(36).slice(2)}.part`;
  onFile(path, () => {
    try {
      writeFileSync(temporary, text);
      if (keepsMode) chmodSync(temporary, statSync(path).mode);
      renameSync(temporary, path);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    }
  });
}

export function writeStored<T>(path: string, { version }: StoredFormat<T>, content: T): void {
  writeWhole(path, `${JSON.stringify({ formatVersion: version, ...content }, null, 2)}\n`);
}

function parseStored<T>(file: string, text: string, { name, version, schema }: StoredFormat<T>): T {
  let content: { formatVersion?: unknown } | null;
  try {
    content = JSON.parse(text);
  } catch {
    throw dataError(`this is not ${name}: it is not JSON, or it is cut off.`, { file });
  }
  const found = content?.formatVersion;
  if (typeof found !== 'number') throw dataError(`this is not ${name}: it has no formatVersion.`, { file });
  if (found > version) {
    const problem = `its format is version ${found}, and this release reads up to ${version}. Use a newer PEAS Workbench.`;
    throw dataError(problem, { file });
  }
  const result = schema.safeParse(content);
  if (result.success) return result.data;
  throw dataError(`this is not ${name}: "${result.error.issues[0].path.join('.')}" is missing or wrong.`, { file });
}

/** Undefined where there is no such file. */
export function readStored<T>(path: string, format: StoredFormat<T>): T | undefined {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    // On NFS, a file that another host replaces in this instant is stale.
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ESTALE') return undefined;
    throw new PeasError(toFailure(error, path));
  }
  return parseStored(path, text, format);
}
