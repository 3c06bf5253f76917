/** Binary files as plink2 and bcftools wrote them; see scripts/references/binary.mjs. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { bgzf } from '../support/inputs.ts';
import { ROOT } from '../support/workspace.ts';

const stored = (name) => readFileSync(join(ROOT, 'test/reference/binary', name));
const set = (...names) => Object.fromEntries(names.map((name) => [name, stored(name)]));
const BCF = gunzipSync(stored('x.bcf'));

export const BINARY_TARGETS = {
  BCF: { files: { x: BCF } },
  'BCF inside BGZF, with --min-depth': {
    files: { x: BCF },
    stored: (bytes) => bgzf(bytes, 300),
    values: { minDepth: 5 },
  },
  '.pgen': { files: set('x.pgen', 'x.pvar', 'x.psam') },
  '.pgen records': { files: set('x.pgen', 'x.pvar', 'x.psam'), only: ['x.pgen'] },
  '.pvar.zst': { files: set('x.pgen', 'x.pvar.zst', 'x.psam'), only: ['x.pvar.zst'] },
};
