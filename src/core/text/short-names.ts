import { tableBytes } from './table.ts';
import { textSetOf } from './text-set.ts';
import { odditiesOf } from './texts.kernel.ts';
import type { Texts } from './texts.ts';

/** What another program accepts as a name. Every target gets printable ASCII without spaces. */
export interface NameRules {
  maxLength?: number;
  /** Further characters that become underscores, as a pattern with the g flag. */
  forbidden?: RegExp;
  /** A cleaned name that still matches this gets an n in front. */
  badStart?: RegExp;
  /** The target takes names that differ only in letter case for the same. */
  ignoreCase?: boolean;
}

function cleaned(name: string, { maxLength, forbidden, badStart }: NameRules): string {
  const ascii = /^[!-~]*$/.test(name)
    ? name
    : name
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .replace(/[^!-~]/gu, '_');
  const allowed = forbidden ? ascii.replace(forbidden, '_') : ascii;
  return (allowed === '' || badStart?.test(allowed) ? `n${allowed}` : allowed).slice(0, maxLength);
}

/** True only if `shortNames` would change none. Millions of SNP names mostly pass so, without a string for any. */
export function plainlyAccepted(names: Texts, { maxLength, forbidden, badStart, ignoreCase }: NameRules): boolean {
  const { oddCharacter, empty } = odditiesOf(names);
  if (oddCharacter || empty || forbidden || badStart || ignoreCase) return false;
  return names.longest() <= (maxLength ?? Number.POSITIVE_INFINITY) && textSetOf(names).size === names.length;
}

/** A distinct name that the target accepts for each of `names`. Those that it accepts already stay as they are. */
export function shortNames(names: readonly string[], rules: NameRules): string[] {
  const { maxLength = Number.POSITIVE_INFINITY, ignoreCase } = rules;
  const taken = new Set<string>();
  const take = (name: string): boolean => taken.size < taken.add(ignoreCase ? name.toLowerCase() : name).size;
  const stems = names.map((name) => cleaned(name, rules));
  const kept = names.map((name, index) => name === stems[index] && take(name));

  const copies = new Map<string, number>();
  return stems.map((stem, index) => {
    if (kept[index] || take(stem)) return stem;
    // Stems that a number would cut to the same letters count together, or each would try all the others' numbers.
    const family = stem.slice(0, Math.max(1, maxLength - 2));
    for (let copy = (copies.get(family) ?? 1) + 1; ; copy++) {
      const numbered = `${stem.slice(0, Math.max(1, maxLength - 1 - String(copy).length))}_${copy}`;
      copies.set(family, copy);
      if (take(numbered)) return numbered;
    }
  });
}

export type NameKind = 'sample' | 'pop' | 'snp' | 'chrom';

interface KeyFile {
  path: string;
  write(content: Uint8Array): void;
}

export function nameKeyOutput(tool: string): { ending: string; kind: 'table'; about: string; when: 'data' } {
  return { ending: `.${tool}.names.tsv`, kind: 'table', about: 'the full name behind each short one', when: 'data' };
}

/** The part of a tool's context that the key needs. */
interface KeyContext {
  tool: string;
  outputs: { create(name: ReturnType<typeof nameKeyOutput>): KeyFile };
}

export interface Renaming {
  target: string;
  kind: NameKind;
  names: readonly string[];
  shorts: readonly string[];
}

const keyFiles = new WeakMap<KeyContext['outputs'], KeyFile>();

/**
 * Adds the names to PREFIX.TOOL.names.tsv, which a run has once, and returns its path. Where no name has changed it
 * writes nothing and returns undefined.
 */
export function writeNameKey(
  { tool, outputs }: KeyContext,
  { target, kind, names, shorts }: Renaming,
): string | undefined {
  if (names.every((name, index) => name === shorts[index])) return undefined;
  let file = keyFiles.get(outputs);
  if (!file) {
    file = outputs.create(nameKeyOutput(tool));
    file.write(tableBytes([['target', 'kind', 'name', 'short']]));
    keyFiles.set(outputs, file);
  }
  file.write(tableBytes(names.map((name, index) => [target, kind, name, shorts[index]])));
  return file.path;
}
