import type { ExportOptions, Target } from './target.ts';

export const TARGET_NAMES = [
  'phase',
  'fastphase',
  'structure',
  'arlequin',
  'haploview',
  'ldhat',
  'frappe',
  'plink',
  'eigenstrat',
  'treemix',
  'genepop',
] as const;

const targets = import.meta.glob<{ default: Target | ((options: ExportOptions) => Target) }>('./targets/*.ts');

/** A target is the default export of the file of its name in targets/, or is made by it from the options. */
export async function targetNamed(name: (typeof TARGET_NAMES)[number], options: ExportOptions): Promise<Target> {
  const target = (await targets[`./targets/${name}.ts`]()).default;
  return typeof target === 'function' ? target(options) : target;
}
