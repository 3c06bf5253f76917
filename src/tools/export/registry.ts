import type { ExportOptions, Listing, Target } from './target.ts';

interface TargetFile {
  /** The target, or what makes it from the options. */
  default: Target | ((options: ExportOptions) => Target);
  listing: Listing;
}

const files = import.meta.glob<TargetFile>('./targets/*.ts', { eager: true });

/** A target has the name of its file in targets/. */
function listedBy(rank: 'helpRank' | 'menuRank'): (Listing & { name: string })[] {
  const place = (listing: Listing): number => listing[rank] ?? Number.MAX_SAFE_INTEGER;
  return Object.entries(files)
    .map(([path, { listing }]) => ({ ...listing, name: path.slice('./targets/'.length, -'.ts'.length) }))
    .sort((first, second) => place(first) - place(second));
}

export const TARGET_NAMES = listedBy('helpRank').map(({ name }) => name);
export const TARGET_MENU = listedBy('menuRank');

export const ALIGNMENTS = TARGET_MENU.filter(({ alignment }) => alignment).map(({ name }) => name);

export function comparesPopulations(target: unknown): boolean {
  return TARGET_MENU.some((each) => each.name === target && each.comparesPopulations);
}

export function targetNamed(name: string, options: ExportOptions): Target {
  const target = files[`./targets/${name}.ts`].default;
  return typeof target === 'function' ? target(options) : target;
}
