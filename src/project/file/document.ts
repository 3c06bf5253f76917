/** peas.yaml as a tree of texts, each with its line. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import type { Document, LineCounter } from 'yaml';
import { onFile, type PeasError, usageError } from '../../core/errors.ts';
import { packagePath } from '../../core/installation.ts';
import { didYouMean } from '../../core/text/nearest.ts';
import { firstFew, quoted } from '../../core/text/phrases.ts';
import { PROJECT_FILE } from '../project.ts';

let loaded: typeof import('./yaml.ts') | undefined;

export function yaml(): typeof import('./yaml.ts') {
  loaded ??= createRequire(import.meta.url)(packagePath('dist', 'yaml.cjs')) as typeof import('./yaml.ts');
  return loaded;
}

export function isProjectFolder(folder: string): boolean {
  return existsSync(join(folder, PROJECT_FILE));
}

/** A project may be named by its folder or by its file. */
export function projectFile(place: string): string {
  const folder = basename(place) === PROJECT_FILE ? dirname(place) : place;
  if (isProjectFolder(folder)) return join(folder, PROJECT_FILE);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw usageError(`this is not the folder of a project, which holds a ${PROJECT_FILE}.`, { file: place });
  const here = folder === '.' ? 'this folder' : folder;
  throw usageError(`There is no ${PROJECT_FILE} in ${here}. Start a project with: peas init GENOTYPES --pops FILE`);
}

export function readText(file: string): string {
  return onFile(file, () => readFileSync(file, 'utf8'));
}

const NEEDS_QUOTES = 'Put quotes round a value that starts with *, # or another sign, or that holds a colon.';
const SYNTAX_PROBLEMS: Record<string, string> = {
  DUPLICATE_KEY: 'this key stands twice. Join the two, or rename one.',
  TAB_AS_INDENT: 'this line is indented with a tab. Use spaces.',
  MULTIPLE_DOCS: 'the file holds several documents. Remove the line of three dashes.',
};

/** A key with what stands under it. */
export class Entry {
  readonly key: string;
  readonly line: number;
  private readonly node: unknown;
  private readonly source: { file: string; document: Document; lines: LineCounter };

  constructor(source: Entry['source'], key: string, line: number, node: unknown) {
    [this.source, this.key, this.line] = [source, key, line];
    this.node = yaml().isAlias(node) ? node.resolve(source.document) : node;
    if (yaml().isAlias(node) && this.node === undefined) throw this.mistake(NEEDS_QUOTES);
  }

  mistake(problem: string): PeasError {
    return usageError(problem, { file: this.source.file, line: this.line });
  }

  get isEmpty(): boolean {
    return !this.node || (yaml().isScalar(this.node) && !this.node.value);
  }

  get isList(): boolean {
    return yaml().isSeq(this.node);
  }

  text(): string {
    if (this.isEmpty) {
      const isCut = yaml().isScalar(this.node) && /^\S/.test(this.node.comment ?? '');
      throw this.mistake(`${this.key} has no value. ${isCut ? NEEDS_QUOTES : 'Give it one, or remove the line.'}`);
    }
    if (!yaml().isScalar(this.node)) throw this.mistake(`${this.key} takes one value, as in "${this.key}: VALUE".`);
    return String(this.node.value);
  }

  /** A single value is a list of one, and a list of lists is one list. */
  texts(depth = 2): string[] {
    if (!yaml().isSeq(this.node) || depth === 0) return [this.text()];
    return this.node.items.flatMap((item) => this.child(this.key, item, item).texts(depth - 1));
  }

  /** With `known`, any other key is refused; `what` completes "is not". */
  entries(known?: readonly string[], what = `a key of ${this.key}`): Entry[] {
    if (this.isEmpty) return [];
    if (!yaml().isMap(this.node)) throw this.mistake(`${this.key} takes lines of the form "KEY: VALUE".`);
    return this.node.items.map(({ key, value }) => {
      const entry = this.child(this.child('a key', key, key).text(), key, value);
      if (!known || known.includes(entry.key)) return entry;
      const advice = didYouMean(entry.key, known) || ` It has ${firstFew(known, 12)}.`;
      throw entry.mistake(`${quoted(entry.key)} is not ${what}.${advice}`);
    });
  }

  get(key: string): Entry | undefined {
    return yaml().isMap(this.node) ? this.entries().find((entry) => entry.key === key) : undefined;
  }

  private child(key: string, placed: unknown, node: unknown): Entry {
    const start = yaml().isNode(placed) ? placed.range?.[0] : undefined;
    return new Entry(this.source, key, start === undefined ? this.line : this.source.lines.linePos(start).line, node);
  }
}

/** The failsafe schema leaves every value text, so that a population may be called NO or 007. */
export function parseDocument(text: string, file: string): { document: Document; root: Entry } {
  const lines = new (yaml().LineCounter)();
  const document = yaml().parseDocument(text, { schema: 'failsafe', lineCounter: lines, prettyErrors: false });
  const [error] = document.errors;
  if (!error) return { document, root: new Entry({ file, document, lines }, PROJECT_FILE, 1, document.contents) };
  const problem =
    SYNTAX_PROBLEMS[error.code] ??
    `this cannot be read (${error.message}). Lines of one level must be indented alike. ${NEEDS_QUOTES}`;
  throw usageError(problem, { file, line: lines.linePos(error.pos[0]).line });
}
