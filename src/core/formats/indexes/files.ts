import { isFile } from '../companions.ts';

/** The indexes that lie beside a file, in the order in which htslib tries them. */
export function indexesOf(path: string): string[] {
  return ['.csi', '.tbi'].map((ending) => path + ending).filter(isFile);
}
