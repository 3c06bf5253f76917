import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/workspace.ts';

export const read = (page) => readFileSync(join(ROOT, page), 'utf8');

/** The fenced blocks of a page that name their language, in order. */
export const blocksOf = (page) =>
  [...read(page).matchAll(/^```(\w+)\n([^`]*)^```/gm)].map(([, language, text]) => ({ language, text }));
