/** Tells files by their whole content, so that a copied project stays fresh and no edit goes unseen. */
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import * as z from 'zod/mini';
import { PeasError } from '../../core/errors.ts';
import { readInto } from '../../core/files.ts';
import { MEGABYTE } from '../../core/limits.ts';
import { readStored, type StoredFormat, writeStored } from '../../jobs/stored.ts';
import { STATE_FOLDER } from './records.ts';

type Known = Record<string, [stamp: string, digest: string]>;

const FILE = `${STATE_FOLDER}/_contents.json`;
const FORMAT: StoredFormat<{ files: Known }> = {
  name: "the list of a project's contents",
  version: 1,
  schema: z.object({ files: z.record(z.string(), z.tuple([z.string(), z.string()])) }),
};
/** A file that was written within a tick of the file system's clock could change again under the same stamp. */
const TICK_MS = 20;

export function digestOf(...parts: (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('hex');
}

/** For what only saves time, and for tidying after a failure. */
export function ifPossible<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (error instanceof PeasError || (error as NodeJS.ErrnoException).syscall) return undefined;
    throw error;
  }
}

/** A file is read again only when its size, times or inode have changed. */
export class Contents {
  private readonly folder: string;
  private readonly stored: Known;
  private readonly seen: Known = {};

  constructor(folder: string) {
    this.folder = folder;
    this.stored = ifPossible(() => readStored(resolve(folder, FILE), FORMAT))?.files ?? {};
  }

  /** Undefined where there is no such file. */
  of(path: string): string | undefined {
    const file = resolve(this.folder, path);
    const status = ifPossible(() => statSync(file, { bigint: true }));
    if (!status?.isFile()) return undefined;
    const stamp = [status.ino, status.size, status.mtimeNs, status.ctimeNs].join(' ');
    const known = this.seen[path] ?? this.stored[path];
    const isSettled = Date.now() - Number(status.ctimeMs) > TICK_MS;
    const digest = known?.[0] === stamp ? known[1] : this.read(file, Number(status.size));
    if (isSettled) this.seen[path] = [stamp, digest];
    return digest;
  }

  save(): void {
    if (Object.entries(this.seen).every(([path, [stamp]]) => this.stored[path]?.[0] === stamp)) return;
    ifPossible(() => writeStored(resolve(this.folder, FILE), FORMAT, { files: { ...this.stored, ...this.seen } }));
  }

  private read(file: string, size: number): string {
    const [hash, piece] = [createHash('sha1'), Buffer.allocUnsafe(Math.min(size, MEGABYTE))];
    for (let at = 0; at < size; at += piece.length) hash.update(piece.subarray(0, readInto(file, at, piece)));
    return hash.digest('hex');
  }
}
