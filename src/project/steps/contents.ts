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
  private seen: Known = {};

  constructor(folder: string) {
    this.folder = folder;
    this.stored = ifPossible(() => readStored(resolve(folder, FILE), FORMAT))?.files ?? {};
  }

  /** Undefined where there is no such file. */
  of(path: string): string | undefined {
    const reading = this.reading(path);
    for (;;) {
      const { done, value } = reading.next();
      if (done) return value;
    }
  }

  /** Reads files ahead of `of`, with progress, since an input can take minutes. */
  async learn(paths: readonly string[], progress: (stage: string, fraction: number) => Promise<void>): Promise<void> {
    for (const path of paths) for (const fraction of this.reading(path)) await progress(`Checking ${path}`, fraction);
  }

  save(): void {
    if (Object.keys(this.seen).length === 0) return;
    Object.assign(this.stored, this.seen);
    this.seen = {};
    ifPossible(() => writeStored(resolve(this.folder, FILE), FORMAT, { files: this.stored }));
  }

  /** Yields the share that it has read, now and then. */
  private *reading(path: string): Generator<number, string | undefined> {
    const file = resolve(this.folder, path);
    const status = ifPossible(() => statSync(file, { bigint: true }));
    if (!status?.isFile()) return undefined;
    const stamp = [status.ino, status.size, status.mtimeNs, status.ctimeNs].join(' ');
    const known = this.seen[path] ?? this.stored[path];
    if (known?.[0] === stamp) return known[1];
    const isSettled = Date.now() - Number(status.ctimeMs) > TICK_MS;
    const size = Number(status.size);
    const [hash, piece] = [createHash('sha1'), Buffer.allocUnsafe(Math.min(size, MEGABYTE))];
    for (let at = 0; at < size; at += piece.length) {
      if (at > 0 && at % (64 * MEGABYTE) === 0) yield at / size;
      hash.update(piece.subarray(0, readInto(file, at, piece)));
    }
    const digest = hash.digest('hex');
    if (isSettled) this.seen[path] = [stamp, digest];
    return digest;
  }
}
