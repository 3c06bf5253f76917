/** One run at a time in a project. The lock is a folder named for its process, so a killed run blocks nobody. */
import { mkdirSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { onFile, runError } from '../../core/errors.ts';
import { type OwnedFolder, ownedFolderPath, ownedFolders, removeFolder } from '../../jobs/owned-folders.ts';
import { livenessOf, type ProcessIdentity } from '../../jobs/process-identity.ts';
import { ifPossible } from './contents.ts';
import { STATE_FOLDER } from './records.ts';

const HEARTBEAT_MS = 10_000;
/** A process on another host counts as dead after this long without a sign of life. */
const SILENCE_MS = 5 * 60_000;
const TRIES = 5;

/** With the inode of the state's folder, so that a copy of a running project is not locked. */
function prefixIn(state: string): string {
  return `_run-${statSync(state, { bigint: true, throwIfNoEntry: false })?.ino}-`;
}

function isHeld({ path, owner }: OwnedFolder): boolean {
  const liveness = livenessOf(owner);
  if (liveness !== 'elsewhere') return liveness === 'alive';
  return Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) < SILENCE_MS;
}

/** The process that is running the project, if one is. */
export function runningIn(folder: string): ProcessIdentity | undefined {
  const state = join(folder, STATE_FOLDER);
  return ownedFolders(state, prefixIn(state)).find(isHeld)?.owner;
}

export function busyError({ pid, host }: ProcessIdentity): Error {
  return runError(`Another run of this project is under way (process ${pid} on ${host}). Wait for it, or stop it.`);
}

/** `work` gets a folder of its own on the file system of the results, for files that are then moved into place. */
export async function withLock<T>(folder: string, work: (drafts: string) => Promise<T>): Promise<T> {
  const state = join(folder, STATE_FOLDER);
  onFile(state, () => mkdirSync(state, { recursive: true }));
  const prefix = prefixIn(state);
  const own = ownedFolderPath(state, prefix);
  const others = (): OwnedFolder[] => ownedFolders(state, prefix).filter(({ path }) => path !== own);
  // Each announces itself and then looks for others, so two never both go ahead. Chance parts those who meet.
  for (let tries = 1; ; tries++) {
    onFile(state, () => mkdirSync(own));
    const rival = others().find(isHeld);
    if (!rival) break;
    removeFolder(own);
    if (tries === TRIES) throw busyError(rival.owner);
    await pause(10 + Math.random() * 60);
  }
  for (const other of others()) if (!isHeld(other)) removeFolder(other.path);
  const heartbeat = setInterval(() => ifPossible(() => utimesSync(own, new Date(), new Date())), HEARTBEAT_MS).unref();
  try {
    return await work(own);
  } finally {
    clearInterval(heartbeat);
    removeFolder(own);
  }
}
