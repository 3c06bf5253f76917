/** Temporary folders that carry their process in their name, so that a later run can tell which are abandoned. */
import { lstatSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { interruption, runError, toFailure } from '../core/errors.ts';
import { identityOf, identityTag, livenessOf, type ProcessIdentity, parseIdentityTag } from './process-identity.ts';

export interface OwnedFolder {
  path: string;
  owner: ProcessIdentity;
}

const RANDOM_LETTERS = 6;

/** A new path in `parent` for this process. */
export function ownedFolderPath(parent: string, prefix: string): string {
  const random = Math.floor(Math.random() * 36 ** RANDOM_LETTERS).toString(36);
  return join(parent, `${prefix}${identityTag(identityOf())}-${random.padStart(RANDOM_LETTERS, '0')}`);
}

/** None where `parent` cannot be listed. */
export function ownedFolders(parent: string, prefix: string): OwnedFolder[] {
  try {
    return readdirSync(parent).flatMap((name) => {
      const owner = name.startsWith(prefix) && parseIdentityTag(name.slice(prefix.length, -RANDOM_LETTERS - 1));
      return owner ? [{ path: join(parent, name), owner }] : [];
    });
  } catch {
    return [];
  }
}

/** A real folder of this user's. What others have left in a shared place is not ours to touch. */
export function isOurs(path: string): boolean {
  const status = lstatSync(path, { throwIfNoEntry: false });
  return status?.isDirectory() === true && status.uid === (process.getuid?.() ?? status.uid);
}

/** Tidying up must not hide how a run ended; what cannot go now is cleared by a later run. */
export function removeFolder(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: 3, retryDelay: 20 });
  } catch {
    // See above.
  }
}

const PREFIX = 'peas-scratch-';

/** Removes what killed runs on this host have left under TMPDIR. */
export function clearAbandonedScratch(): void {
  for (const { path, owner } of ownedFolders(tmpdir(), PREFIX)) {
    if (livenessOf(owner) === 'dead' && isOurs(path)) removeFolder(path);
  }
}

function makeFolder(): string {
  const folder = ownedFolderPath(resolve(tmpdir()), PREFIX);
  try {
    mkdirSync(folder, { mode: 0o700 });
    return folder;
  } catch (error) {
    throw runError(`${toFailure(error).problem} Temporary files go here; set TMPDIR to move them.`, { file: tmpdir() });
  }
}

/** A run's folder under TMPDIR, made when it is first needed. */
export class ScratchFolder {
  private folder: string | undefined;
  private issued = 0;
  private removed = false;

  path(name: string): string {
    if (this.removed) throw interruption();
    this.folder ??= makeFolder();
    return join(this.folder, `${this.issued++}-${name}`);
  }

  remove(): void {
    this.removed = true;
    if (this.folder) removeFolder(this.folder);
  }
}
