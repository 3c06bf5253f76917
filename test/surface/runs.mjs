// Commands that between them make every output of every tool. They run in turn, in one folder that holds samples/.
const HAPMAP = 'samples/hapmap-chr22/CEU.txt samples/hapmap-chr22/YRI.txt';
const FOUR = 'samples/simulated/four-pops.vcf.gz --pops samples/simulated/four-pops.pops.tsv';
const SIX = 'samples/simulated/six-pops.vcf.gz --pops samples/simulated/six-pops.pops.tsv';
const WRITTEN = ['peas', 'hapmap', 'vcf', 'vcf.gz', 'bed', 'ped'];
const EXPORTED = [
  ...'phase fastphase structure arlequin haploview ldhat frappe plink eigenstrat treemix genepop'.split(' '),
  ...'admixture fasta nexus phylip bayescan baypass'.split(' '),
];

/** By the prefix of their outputs. */
export const RUNS = {
  info: `info ${FOUR}`,
  stats: `stats ${HAPMAP}`,
  filter: `filter ${HAPMAP} --geno 0.05 --maf 0.05 --hwe 0.001 --mind 0.1`,
  ...Object.fromEntries(WRITTEN.map((format) => [`to-${format}`, `convert ${HAPMAP} --to ${format}`])),
  'split-pop': `split ${FOUR} --by pop`,
  'split-chr': `split ${FOUR} --by chr`,
  merge: `merge ${HAPMAP}`,
  shared: `shared ${HAPMAP}`,
  sample: `sample ${HAPMAP} --count 50 --replicates 2 --seed 1`,
  prune: `prune ${HAPMAP}`,
  ...Object.fromEntries(EXPORTED.map((target) => [`for-${target}`, `export ${FOUR} --to ${target}`])),
  simulate: 'simulate --samples 20 --snps 200 --seed 1',
  study: `study ${FOUR} --bootstrap 10 --seed 1`,
  'pop-dist': `pop-dist ${FOUR} --bootstrap 10 --block-kb auto --seed 1`,
  'ind-dist': `ind-dist ${FOUR} --bootstrap 3 --seed 1`,
  tree: 'tree pop-dist.fst.phy --boot-file pop-dist.fst.boot.phy',
  ld: `ld ${HAPMAP} --pairs`,
  'haplo-share': `haplo-share ${FOUR} --per-window --seed 1`,
  'fst-scan': `fst-scan ${HAPMAP}`,
  pbs: `fst-scan ${FOUR} --pbs pop1,pop2,pop3`,
  pca: `pca ${SIX} --prune --project pop6 --loadings`,
  qc: `qc ${SIX}`,
  kinship: `kinship ${SIX}`,
  ancestry: `ancestry ${FOUR} --k 1-3 --starts 2 --cv 2 --prune --seed 1`,
  amova: `amova ${SIX} --group-column region --permutations 19 --seed 1`,
  mantel: `mantel ${SIX} --permutations 19 --seed 1`,
  'mantel-samples': `mantel ${SIX} --level sample --permutations 19 --seed 1`,
  map: `map ${SIX} --color-by heterozygosity`,
  'mantel-paths': `mantel ${SIX} --by water --env lat --permutations 19 --seed 1`,
  diversity: `diversity ${SIX} --window-kb 2000 --callable 240000000`,
  sfs: `sfs ${SIX} --joint pop1,pop2`,
  'f-stats': `f-stats ${SIX} --f3 pop6,pop1,pop4 --f4 pop1,pop2,pop3,pop4`,
  roh: `roh ${SIX}`,
  dapc: `dapc ${SIX} --chr 1-4`,
  'dapc-find': `dapc ${FOUR} --find 1-5 --seed 1`,
  assign: `assign ${FOUR}`,
  outliers: `outliers ${SIX} --chr 1-4 --axes 4`,
  gea: `gea ${SIX} --chr 1-4 --env lat,lon --factors 4 --permutations 19 --seed 1`,
  ne: `ne ${FOUR} --max-snps 300 --seed 1`,
  'pop-dist-tests': `pop-dist ${FOUR} --measure fst-wg --permutations 19 --seed 1`,
  'stats-intervals': `stats ${FOUR} --bootstrap 10 --seed 1`,
  'filter-sequenced': `filter ${FOUR} --mac 3 --max-het 0.7 --one-per-locus best`,
  'study-six': `study ${SIX} --chr 1-6 --bootstrap 10 --permutations 19 --k 2-3 --starts 1 --cv 2 --seed 1`,
  plot: 'plot pca.pca.run.json --figure pca --format svg,pdf,png --dpi 72',
};
