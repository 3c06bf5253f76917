/** Genotype files keep names exactly, except for the separators of their own format. */
import type { SnpColumns } from '../../genotypes/snp-columns.ts';
import { odditiesOf } from '../../text/texts.kernel.ts';
import { Texts } from '../../text/texts.ts';
import { type Changes, noteChange } from './changes.ts';

export const TABS = /[\t\r\n]/g;
export const WHITE_SPACE = /\s/g;

export function snpText(text: string, separators: RegExp, changes: Changes, snps = 1): string {
  if (text.search(separators) < 0) return text;
  noteChange(changes, 'renamedSnps', snps);
  return text.replace(separators, '_');
}

/** With a dot where there is none. */
export function idsWithoutSpaces({ ids }: SnpColumns, changes: Changes): Texts {
  const { oddCharacter, empty } = odditiesOf(ids);
  if (oddCharacter) return Texts.of(ids.all().map((id) => snpText(id || '.', WHITE_SPACE, changes)));
  return empty ? ids.withEmptyAs('.') : ids;
}

/** A changed name gets a number if it would equal another. */
export function sampleNames(names: readonly string[], separators: RegExp, changes: Changes): string[] {
  const taken = new Set(names);
  return names.map((name) => {
    const base = name.replace(separators, '_');
    if (base === name) return name;
    let written = base;
    for (let copy = 2; taken.has(written); copy++) written = `${base}_${copy}`;
    taken.add(written);
    noteChange(changes, 'renamedSamples');
    return written;
  });
}
