/** For each sharded tool, values that use all its stages and outputs, on the files of `copySample`. */
export const SHARDED_RUNS = {
  stats: {},
  filter: { mind: 0.5, maf: 0.1, to: 'vcf.gz' },
  'pop-dist': { bootstrap: 5, blockKb: 'auto' },
  'ind-dist': { bootstrap: 4 },
  kinship: {},
  ld: { maxKb: 20, pairs: true },
  'fst-scan': { windowKb: 100, stepKb: 40 },
  'haplo-share': { windowKb: [20, 50], draw: 20, repeats: 2, perWindow: true },
};
