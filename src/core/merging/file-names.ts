/** Names for inputs and populations, made from the names of files. */
import { basename, dirname, resolve } from 'node:path';
import { FORMATS } from '../formats/registry.ts';

const KNOWN = FORMATS.flatMap(({ endings, companions = [] }) => [...endings, ...companions]).join('');
const ENDINGS = new RegExp(`(\\.(tsv|csv|dat|gz|bgz${KNOWN.replaceAll('.', '|')}))+$`, 'i');
const CHROMOSOME = /(^|[._-])chr(om)?_?(\d+[a-z]?|[XYZW]|XY|MT?|Un)(?=[._-]|$)/i;
/** HapMap names its dumps and phased files ...chr22_CEU, and then the release. */
const HAPMAP = /^(?:genotypes|hapmap)(?:.*[._])?chr[^._]+_([^._]+)/i;

/** The name of a file without its folder and endings. */
export function stemOf(path: string): string {
  return basename(path).replace(ENDINGS, '') || basename(path);
}

function withoutChromosome(path: string): string {
  const stem = stemOf(path);
  return HAPMAP.exec(stem)?.[1] ?? (stem.replace(CHROMOSOME, '').replace(/^[._-]+/, '') || stem);
}

/** What the names of a population's files have in common, as CEU_1 and CEU_2 have CEU. */
export function populationNameOf(paths: readonly string[]): string {
  const names = paths.map(withoutChromosome);
  if (names.every((name) => name === names[0])) return names[0];
  const [words, ...others] = names.map((name) => name.split(/[._-]/));
  return words.filter((word) => word && others.every((other) => other.includes(word))).join('_') || names[0];
}

/** Tells equal names apart by their files' folders, or else by number. */
export function distinctNames(names: readonly string[], paths: readonly string[]): string[] {
  const [seen, repeated] = [new Set<string>(), new Set<string>()];
  for (const name of names) (seen.has(name) ? repeated : seen).add(name);
  const folders = paths.map((path) => basename(dirname(resolve(path))));
  const taken = new Set(names.filter((name) => !repeated.has(name)));
  return names.map((name, at) => {
    if (!repeated.has(name)) return name;
    const elsewhere = names.some((other, place) => other === name && folders[place] !== folders[at]);
    const base = elsewhere ? `${folders[at]}_${name}` : name;
    let distinct = base;
    for (let copy = 2; taken.has(distinct); copy++) distinct = `${base}_${copy}`;
    taken.add(distinct);
    return distinct;
  });
}
