/** For each sharded tool, values that use all its stages and outputs, on the files of `copySample`. */
export const SHARDED_RUNS = {
  stats: { bootstrap: 5 },
  filter: { mind: 0.5, maf: 0.1, geno: 0.1, snpsFirst: true, onePerLocus: 'random', to: 'vcf.gz' },
  'pop-dist': { bootstrap: 5, blockKb: 1000, permutations: 9 },
  'ind-dist': { bootstrap: 4 },
  kinship: {},
  ancestry: { k: '2-3', starts: 2, cv: 2, region: '1:1-500k' },
  ld: { maxKb: 20, pairs: true },
  'fst-scan': { windowKb: 100, stepKb: 40, pbs: ['pop1', 'pop2', 'pop3'] },
  diversity: { windowKb: 400, stepKb: 150, pop: ['pop1', 'pop2'] },
  sfs: { joint: ['pop1', 'pop2'], project: 20 },
  'f-stats': { blockKb: 150 },
  roh: { windowSnps: 20, minSnps: 20, minKb: 30 },
  'haplo-share': { windowKb: [20, 50], draw: 20, repeats: 2, perWindow: true },
};
