import { closeSync, lstatSync, openSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { interruption, onFile, runError, usageError } from '../core/errors.ts';
import { writeAll } from '../core/files.ts';
import { firstFew } from '../core/text/phrases.ts';
import { Staging } from './staging.ts';

/** Each piece of this size is a gzip member of its own, so the bytes do not depend on how the text arrived. */
const MEMBER_BYTES = 1 << 20;
/** The thread that merges results does this too, so it must be quick. */
const LEVEL = 1;

class GzipFile {
  private readonly store: (bytes: Uint8Array) => void;
  private readonly text = Buffer.allocUnsafe(MEMBER_BYTES);
  private filled = 0;

  constructor(store: (bytes: Uint8Array) => void) {
    this.store = store;
  }

  write(bytes: Uint8Array): void {
    for (let taken = 0; taken < bytes.length; ) {
      if (this.filled === MEMBER_BYTES) this.flush();
      const piece = bytes.subarray(taken, taken + MEMBER_BYTES - this.filled);
      this.text.set(piece, this.filled);
      this.filled += piece.length;
      taken += piece.length;
    }
  }

  flush(): void {
    this.store(gzipSync(this.text.subarray(0, this.filled), { level: LEVEL }));
    this.filled = 0;
  }
}

/** `genotypes`, `populations` and `matrix` files can be sent on to another tool; a `table` can be browsed. */
export type FileKind = 'genotypes' | 'populations' | 'matrix' | 'table' | 'figure' | 'other';

export interface OutputName {
  /** All that follows the prefix. */
  ending: string;
  kind: FileKind;
  /** For the list of files that were written. */
  about: string;
  /** A table that grows with the SNPs, and that --gzip compresses. A sentence here says how to do without it. */
  large?: true | string;
}

export interface WrittenFile {
  path: string;
  kind: FileKind;
  about: string;
}

export interface OutputFile {
  readonly path: string;
  /** Where the run itself can read what it has written so far. */
  readonly draft?: string;
  write(content: Uint8Array | string): void;
  /** Tells of bytes that wait elsewhere to be written, or, when negative, that wait no longer. */
  expect?(bytes: number): void;
}

/** Splitting into thousands of scaffolds must not use up the process's file handles. */
const MOST_OPEN_FILES = 32;

function identity(path: string): string | undefined {
  const status = onFile(path, () => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return status && `${status.dev}:${status.ino}`;
}

/** The folder that holds every output of a prefix. */
export function outputFolder(prefix: string): string {
  return dirname(`${prefix}.`);
}

/** What follows the prefix in a run with or without --gzip. */
export function endingOf({ ending, large }: Pick<OutputName, 'ending' | 'large'>, gzip: boolean): string {
  return large && gzip ? `${ending}.gz` : ending;
}

/** The files of one run. They are written in a hidden folder beside their places and moved together at the end. */
export class Outputs {
  readonly prefix: string;
  readonly gzip: boolean;
  /** By path, the text that each has been given so far. */
  readonly largeTables = new Map<string, { bytes: number; advice?: string }>();
  private readonly compressing: GzipFile[] = [];
  private readonly force: boolean;
  private readonly inputs = new Set<string | undefined>();
  private readonly pending = new Map<string, WrittenFile>();
  private readonly descriptors = new Map<string, number>();
  private staging: Staging | undefined;
  private discarded = false;

  constructor(prefix: string, force: boolean, gzip = false) {
    this.prefix = prefix;
    this.gzip = gzip;
    this.force = force;
  }

  get files(): WrittenFile[] {
    return [...this.pending.values()];
  }

  /** Keeps an input from being replaced, under any name or link. */
  protect(input: string): void {
    this.inputs.add(identity(input));
  }

  /** Stops now if any of these files could not take its place at the end. */
  claim(endings: readonly string[]): void {
    const existing = endings
      .map((ending) => this.prefix + ending)
      .filter((path) => onFile(path, () => lstatSync(path, { throwIfNoEntry: false })));
    for (const file of existing) {
      const id = identity(file);
      if (id && this.inputs.has(id)) {
        throw usageError('this output would replace an input. Choose another --out.', { file, parameter: 'out' });
      }
      if (lstatSync(file).isDirectory()) throw runError('a folder is in the way. Choose another --out.', { file });
    }
    if (existing.length === 0 || this.force) return;
    const subject =
      existing.length === 1 ? 'exists. Give --force to replace it' : 'exist. Give --force to replace them';
    throw runError(`${firstFew(existing)} already ${subject}, or choose another --out.`, {
      parameter: 'out',
      existing,
    });
  }

  create(name: OutputName): OutputFile {
    const ending = endingOf(name, this.gzip);
    const path = this.prefix + ending;
    if (this.pending.has(path)) throw runError('two outputs of this run would have this name.', { file: path });
    this.claim([ending]);
    if (this.discarded) throw interruption();
    this.staging ??= new Staging(outputFolder(this.prefix));
    const temporary = this.staging.pathFor(basename(path));
    const isCompressed = ending !== name.ending;
    // A compressed table cannot be browsed by pages.
    this.pending.set(path, { path, kind: isCompressed ? 'other' : name.kind, about: name.about });
    onFile(path, () => this.descriptor(temporary, 'wx'));
    const store = (bytes: Uint8Array): void => onFile(path, () => writeAll(this.descriptor(temporary, 'a'), bytes));
    const compressed = isCompressed ? new GzipFile(store) : undefined;
    if (compressed) this.compressing.push(compressed);
    const size = { bytes: 0, advice: name.large === true ? undefined : name.large };
    if (name.large) this.largeTables.set(path, size);
    return {
      path,
      draft: temporary,
      write(content) {
        const bytes = typeof content === 'string' ? Buffer.from(content) : content;
        size.bytes += bytes.length;
        if (compressed) compressed.write(bytes);
        else store(bytes);
      },
      expect(bytes) {
        size.bytes += bytes;
      },
    };
  }

  /** Writes a whole file, and returns its final path. */
  write(name: OutputName, content: Uint8Array | string): string {
    const file = this.create(name);
    file.write(content);
    return file.path;
  }

  /** Takes back the files that were created after the first `count`, none of them a table, so that they can be made anew. */
  withdrawAfter(count: number): void {
    this.closeAll();
    for (const path of [...this.pending.keys()].slice(count)) {
      this.pending.delete(path);
      onFile(path, () => this.staging && rmSync(this.staging.pathFor(basename(path))));
    }
  }

  async commit(): Promise<void> {
    for (const file of this.compressing.splice(0)) file.flush();
    this.closeAll();
    const paths = [...this.pending.keys()];
    const names = paths.map((path) => basename(path));
    await this.staging?.commit(names, () => this.claim(paths.map((path) => path.slice(this.prefix.length))));
  }

  /** Leaves things as they were before the run, also after a commit that failed. */
  discard(): void {
    this.discarded = true;
    try {
      this.closeAll();
    } catch {
      // NFS reports a full disk on closing, which no longer matters.
    }
    this.staging?.discard();
    if (this.staging?.firstNewFolder === undefined) return;
    const outermost = resolve(this.staging.firstNewFolder);
    try {
      for (let folder = resolve(outputFolder(this.prefix)); folder.startsWith(outermost); folder = dirname(folder)) {
        rmdirSync(folder);
      }
    } catch {
      // Another run has put files there since.
    }
  }

  private descriptor(temporary: string, mode: 'wx' | 'a'): number {
    let descriptor = this.descriptors.get(temporary);
    if (descriptor === undefined) {
      if (this.descriptors.size >= MOST_OPEN_FILES) this.closeAll();
      descriptor = openSync(temporary, mode);
      this.descriptors.set(temporary, descriptor);
    }
    return descriptor;
  }

  private closeAll(): void {
    const descriptors = [...this.descriptors.values()];
    this.descriptors.clear();
    for (const descriptor of descriptors) onFile(this.prefix, () => closeSync(descriptor));
  }
}

/** For a process that replays a tool only to do a share of its work. Whatever the tool writes is dropped. */
export class DroppedOutputs extends Outputs {
  override create({ ending }: OutputName): OutputFile {
    return { path: this.prefix + ending, write() {} };
  }
}
