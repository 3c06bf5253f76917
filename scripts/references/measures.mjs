// The distances and inbreeding coefficients of three simulated populations of unequal size, one of them inbred.
// Needs scikit-allel and hierfstat: name the programs that have them in PEAS_PYTHON and PEAS_RSCRIPT.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomBeta, randomLcg } from 'd3-random';
import { runPeer } from '../peer-input.mjs';

const POPULATIONS = [
  { name: 'P1', size: 20, drift: 0.05, inbreeding: 0 },
  { name: 'P2', size: 11, drift: 0.2, inbreeding: 0.5 },
  { name: 'P3', size: 5, drift: 0.1, inbreeding: 0 },
];
const LABELS = POPULATIONS.flatMap(({ name, size }) => new Array(size).fill(name));

/** Copies of allele 2, a row for each SNP, with Balding-Nichols frequencies. */
function simulate(random) {
  const beta = randomBeta.source(random);
  return Array.from({ length: 200 }, () => {
    const ancestral = 0.1 + 0.8 * random();
    return POPULATIONS.flatMap(({ size, drift, inbreeding }) => {
      const p = beta((ancestral * (1 - drift)) / drift, ((1 - ancestral) * (1 - drift)) / drift)();
      const copy = () => Number(random() < p);
      return Array.from({ length: size }, () => (random() < inbreeding ? 2 * copy() : copy() + copy()));
    });
  });
}

function vcf(calls) {
  const names = calls[0].map((_, sample) => `s${sample + 1}`);
  const rows = calls.map(
    (row, snp) => `1 ${snp + 1} . A G . . . GT ${row.map((call) => ['0/0', '0/1', '1/1', './.'][call]).join(' ')}`,
  );
  const table = [`#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT ${names.join(' ')}`, ...rows];
  return `##fileformat=VCFv4.2\n##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">\n${table.join('\n').replaceAll(' ', '\t')}\n`;
}

// J = 1 - pi and Jxy = 1 - dxy.
const PYTHON = `
import allel, itertools, numpy as np
calls = allel.GenotypeArray(allel.read_vcf("complete.vcf")["calldata/GT"])
labels = np.loadtxt("labels.txt", dtype=str)
counts = {pop: calls.count_alleles(max_allele=1, subpop=np.where(labels == pop)[0]) for pop in sorted(set(labels))}
print("pop1\\tpop2\\tnei")
for a, b in itertools.combinations(counts, 2):
    jx, jy = (1 - allel.mean_pairwise_difference(counts[pop]).mean() for pop in (a, b))
    jxy = 1 - allel.mean_pairwise_difference_between(counts[a], counts[b]).mean()
    print("%s\\t%s\\t%.10g" % (a, b, -np.log(jxy / np.sqrt(jx * jy))))
`;

const READ = `
labels <- readLines("labels.txt")
read <- function(name) { x <- do.call(cbind, lapply(strsplit(readLines(name), ""), as.integer)); x[x == 3] <- NA; x }
save <- function(x, name) write.table(x, name, sep = "\\t", quote = FALSE, row.names = FALSE)
`;

// Edwards's distance at one SNP is the root of g.
const ADE4 = `${READ}
p <- rowsum(read("complete.txt"), labels) / (2 * as.vector(table(labels)))
each <- sapply(seq_len(ncol(p)), function(snp) as.vector(ade4::dist.prop(data.frame(p[, snp], 1 - p[, snp]), method = 5)))
each[is.nan(each)] <- 0
save(data.frame(dc = signif(rowMeans(each) * 2 * sqrt(2) / pi, 10)), "dc.tsv")
`;

// basic.stats rounds to the digits that it is given. The haploid data is each sample's lower allele.
const HIERFSTAT = `${READ}
library(hierfstat)
pop <- as.integer(factor(labels))
calls <- read("missing.txt")
basic <- basic.stats(data.frame(pop, matrix(c(11, 12, 22)[calls + 1], nrow(calls))), digits = 12)
used <- is.finite(basic$Hs)
save(data.frame(fis = signif(1 - colSums(ifelse(used, basic$Ho, 0)) / colSums(ifelse(used, basic$Hs, 0)), 10)), "fis.tsv")
own <- cbind(obs_het = colMeans(basic$Ho, na.rm = TRUE), hs = colMeans(ifelse(used, basic$Hs, NA), na.rm = TRUE))
save(signif(data.frame(rbind(own, basic$overall[c("Ho", "Hs")]), fis = c(NA, NA, NA, basic$overall["Fis"])), 10), "basic-stats.tsv")
lower <- data.frame(pop, read("complete.txt") %/% 2 + 1)
theta <- apply(combn(3, 2), 2, function(pair) wc(lower[pop %in% pair, ], diploid = FALSE)$FST)
save(data.frame(fst = signif(theta, 10)), "haploid-fst.tsv")
save(data.frame(fst = signif(as.vector(as.dist(pairwise.fst.dosage(read("complete.txt"), pop))), 10)), "weir-goudet.tsv")
overall <- sapply(list(read("complete.txt"), calls), function(x) wc(data.frame(pop, matrix(c(11, 12, 22)[x + 1], nrow(x))))$FST)
save(data.frame(fst = signif(c(overall, wc(lower, diploid = FALSE)$FST), 10)), "overall-fst.tsv")
`;

export default function regenerate({ work, target }) {
  const write = (name, text) => writeFileSync(join(work, name), text);
  const random = randomLcg(0.17);
  const complete = simulate(random);
  const missing = complete.map((row) => row.map((call) => (random() < 0.3 ? 3 : call)));
  for (const [name, calls] of Object.entries({ complete, missing })) {
    write(`${name}.txt`, calls.map((row) => `${row.join('')}\n`).join(''));
    write(`${name}.vcf`, vcf(calls));
  }
  write('labels.txt', `${LABELS.join('\n')}\n`);

  // With every allele a homozygous sample, Weir & Cockerham's estimator is Weir & Hill's.
  write('alleles.vcf', vcf(complete.map((row) => row.flatMap((call) => [call > 0 ? 2 : 0, call > 1 ? 2 : 0]))));
  write(
    'alleles.pops',
    `#IID\tpop\n${LABELS.flatMap((pop) => [pop, pop])
      .map((pop, at) => `s${at + 1}\t${pop}\n`)
      .join('')}`,
  );
  runPeer(work, 'plink2', '--vcf alleles.vcf --pheno alleles.pops --fst pop method=wc --out alleles'.split(' '));
  write('nei.tsv', runPeer(work, process.env.PEAS_PYTHON ?? 'python3', ['-'], PYTHON));
  runPeer(work, 'Rscript', ['-'], ADE4);
  runPeer(work, process.env.PEAS_RSCRIPT ?? 'Rscript', ['-'], HIERFSTAT);
  for (const { name } of POPULATIONS) {
    const members = LABELS.flatMap((pop, sample) => (pop === name ? ['--indv', `s${sample + 1}`] : []));
    runPeer(work, 'vcftools', ['--vcf', 'missing.vcf', ...members, '--het', '--out', name]);
  }

  const inputs = ['complete.txt', 'missing.txt', 'labels.txt'];
  const results = [
    'alleles.fst.summary',
    'nei.tsv',
    'dc.tsv',
    'fis.tsv',
    'basic-stats.tsv',
    'haploid-fst.tsv',
    'weir-goudet.tsv',
    'overall-fst.tsv',
  ];
  for (const name of [...inputs, ...results, ...POPULATIONS.map(({ name }) => `${name}.het`)]) {
    copyFileSync(join(work, name), join(target, name));
  }
}
