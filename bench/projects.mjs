// The project that the benchmark runs: filters, statistics, FST, kinship and a pruned PCA.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FOLDER, OUT, PEAS, THREADS } from './measure.mjs';

export const STEPS = 'stats,pop-dist,kinship,pca';

/** Its results lie in OUT/KEY, which `inTurns` clears before each round; its file is kept beside that. */
export function writeProject(input) {
  mkdirSync(join(FOLDER, OUT), { recursive: true });
  const text = `data: { input: ../../${input}.bed, pops: ../../main.pops.tsv }
filters: { mind: 0.1, geno: 0.05, maf: 0.01 }
analyses:
  stats: {}
  pop-dist: { measure: fst-wc }
  kinship: { min-kinship: 0.02 }
  pca: {}
`;
  writeFileSync(join(FOLDER, OUT, `project-${input}.yaml`), text);
}

/** A first run, without the paper, which PLINK has nothing to set against. */
export function firstRun(input, ...flags) {
  const script = `mkdir -p ${OUT}/ours && cp ${OUT}/project-${input}.yaml ${OUT}/ours/peas.yaml && exec "$@"`;
  return [
    'sh',
    '-ec',
    script,
    'sh',
    process.execPath,
    PEAS,
    'run',
    `${OUT}/ours`,
    '--only',
    STEPS,
    '--threads',
    THREADS,
    ...flags,
  ];
}
