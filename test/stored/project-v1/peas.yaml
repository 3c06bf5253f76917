# A sample of version 1, with every section. The data is simulated.
version: 1
seed: 1517762492
data:
  input: [in.vcf]
  pops: pops.tsv
  min-depth: 5
samples:
  leave-out:
    s7: duplicate of s8
  relabel:
    s1: South
  merge:
    Rest: [South, West]
populations:
  Rest: { name: "*T. c. carolina*", color: "#1b9e77" }
  North: {}
filters:
  geno: 0.2
  maf: 0.1
analyses:
  pca: { axes: 2 }
  fst-all: { tool: pop-dist, snps: all, measure: fst-wc }
figures:
  figure-1: { panels: [pca], width-mm: 170 }
robustness:
  geno: [0.1, 0.5]
