/** The folder of packed copies: a file an entry, its data, a description, that description's length, and a digest of them all. */

import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { sum } from 'd3-array';
import { appendBytes, readBytes } from '../core/files.ts';
import { MEGABYTE } from '../core/limits.ts';
import { cacheFolder } from './user-folders.ts';

/** Home folders on clusters are small. */
const DEFAULT_CAP_MB = 2048;
const TOUCH_INTERVAL_MS = 30_000;
/** A process that uses an entry keeps touching it, so one that is older than this is not being read on any node. */
const IDLE_MS = 4 * TOUCH_INTERVAL_MS;

const inUse = new Set<string>();

export function cacheCapBytes(): number {
  const megabytes = Number(process.env.PEAS_CACHE_MB || Number.NaN);
  return (megabytes >= 0 ? megabytes : DEFAULT_CAP_MB) * MEGABYTE;
}

export function entryPath(key: string): string {
  return join(cacheFolder(), `${key}.packed`);
}

function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // An entry that is gone needs no protection.
  }
}

export function keepInUse(path: string): void {
  touch(path);
  if (inUse.size === 0) setInterval(() => inUse.forEach(touch), TOUCH_INTERVAL_MS).unref();
  inUse.add(path);
}

const DIGEST_BYTES = 20;

/** Damaged calls would still be calls, so only a digest can tell. */
function digestOf(path: string, length: number): Buffer {
  const hash = createHash('sha1');
  for (let at = 0; at < length; at += MEGABYTE) hash.update(readBytes(path, at, Math.min(MEGABYTE, length - at)));
  return hash.digest();
}

/** The description of an entry, unless it is absent or damaged. */
export function describeEntry<Description>(path: string): Description | undefined {
  try {
    const end = statSync(path).size - DIGEST_BYTES - 4;
    if (!digestOf(path, end + 4).equals(readBytes(path, end + 4, DIGEST_BYTES))) return undefined;
    const length = readBytes(path, end, 4).readUInt32LE();
    return deserialize(readBytes(path, end - length, length));
  } catch {
    return undefined;
  }
}

/** Where to write an entry's data before `completeEntry`. */
export function draftPath(path: string): string {
  mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 });
  return `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.part`;
}

/** Removes idle files, the least recently used first, until the folder fits its cap; false if it cannot. */
function makeRoom(draft: string): boolean {
  const files = readdirSync(cacheFolder())
    .filter((name) => /\.(packed|part)$/.test(name))
    .map((name) => join(cacheFolder(), name))
    .map((path) => ({ path, size: 0, mtimeMs: 0, ...statSync(path, { throwIfNoEntry: false }) }))
    .sort((a, b) => a.mtimeMs - b.mtimeMs);
  let excess = sum(files, ({ size }) => size) - cacheCapBytes();
  for (const { path, size, mtimeMs } of files) {
    const isAbandoned = path.endsWith('.part');
    if (path === draft || Date.now() - mtimeMs < IDLE_MS || (excess <= 0 && !isAbandoned)) continue;
    rmSync(path, { force: true });
    excess -= size;
  }
  return excess <= 0;
}

/** False where there is no room for it. */
export function completeEntry(draft: string, path: string, description: unknown): boolean {
  const described = serialize(description);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(described.length);
  appendBytes(draft, Buffer.concat([described, length]));
  appendBytes(draft, digestOf(draft, statSync(draft).size));
  rmSync(path, { force: true });
  if (!makeRoom(draft)) return false;
  renameSync(draft, path);
  return true;
}
