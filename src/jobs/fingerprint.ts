import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { dataError, onFile } from '../core/errors.ts';
import { readBytes, readInto } from '../core/files.ts';
import { MEGABYTE } from '../core/limits.ts';

export interface InputFingerprint {
  path: string;
  bytes: number;
  /** Milliseconds since 1970. */
  modified: number;
  /** `sha256:` of the whole file up to 4 MB; above that, `sampled-sha256:` of 64 evenly spaced pieces. */
  fingerprint: string;
}

const PIECES = 64;
const PIECE_BYTES = (4 * MEGABYTE) / PIECES;

export function fingerprintOf(path: string): InputFingerprint {
  const { size, mtimeMs } = onFile(path, () => statSync(path));
  const hash = createHash('sha256');
  const sampled = size > PIECES * PIECE_BYTES;
  if (!sampled && size > 0) hash.update(readBytes(path, 0, size));
  const bytes = Buffer.allocUnsafeSlow(sampled ? PIECE_BYTES : 0);
  for (let piece = 0; sampled && piece < PIECES; piece++) {
    hash.update(bytes.subarray(0, readInto(path, Math.floor(((size - PIECE_BYTES) * piece) / (PIECES - 1)), bytes)));
  }
  return {
    path,
    bytes: size,
    modified: mtimeMs,
    fingerprint: `${sampled ? 'sampled-' : ''}sha256:${hash.digest('hex')}`,
  };
}

/** Throws unless the file is as it was. `since` completes "it has changed since ...". */
export function checkUnchanged(then: InputFingerprint, since: string): void {
  const file = then.path;
  if (!existsSync(file)) throw dataError(`this input is gone since ${since}`, { file });
  const now = fingerprintOf(file);
  if (now.bytes !== then.bytes || now.fingerprint !== then.fingerprint) {
    throw dataError(`this input has changed since ${since}`, { file });
  }
  // A sampled fingerprint misses most small edits. Copies keep a file's time to the second at best.
  if (now.fingerprint.startsWith('sampled-') && Math.floor(now.modified / 1000) !== Math.floor(then.modified / 1000)) {
    throw dataError(`going by its date, this input has changed since ${since}`, { file });
  }
}

function stampOf(path: string): string | undefined {
  try {
    const status = statSync(path, { bigint: true });
    return status.isFile() ? `${status.ino} ${status.size} ${status.mtimeNs}` : undefined;
  } catch {
    return undefined;
  }
}

/** Notices a file that is written to, replaced or removed while a run reads it. */
export class InputWatch {
  private readonly stamps = new Map<string, string | undefined>();

  add(path: string): void {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
  }

  check(): void {
    for (const [file, stamp] of this.stamps) {
      if (stamp === undefined || stamp === stampOf(file)) continue;
      throw dataError('the file changed during the run. Nothing was written; run again once it is complete.', { file });
    }
  }
}
