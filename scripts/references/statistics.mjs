// Per-SNP and per-sample statistics, filters and distances between populations, for the HapMap sample.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runPeer, writeHapmapSample } from '../peer-input.mjs';

const FILTERS = {
  geno: ['--geno', '0.05'],
  maf: ['--maf', '0.1'],
  hwe: ['--hwe', '0.01'],
  all: ['--geno', '0.05', '--maf', '0.1', '--hwe', '0.01'],
  mind: ['--mind', '0.02', '--geno', '0.02'],
};

// adegenet's Edwards distance is the square root of Nei's DA; R's own chi-square tail is the check on ours.
const R_SCRIPT = `
suppressMessages(library(adegenet))
raw <- read.table("both.raw", header = TRUE)
calls <- apply(raw[, -(1:6)], 2, function(copies) c("1/1", "1/2", "2/2")[copies + 1])
colnames(calls) <- paste0("snp", seq_len(ncol(calls)))
groups <- genind2genpop(df2genind(calls, sep = "/", pop = rep(c("CEU", "YRI"), each = 90)), quiet = TRUE)
writeLines(format(dist.genpop(groups, method = 2)[1]^2, digits = 10), "da.txt")
counts <- read.table("CEU.hardy", header = TRUE, comment.char = "")
observed <- cbind(counts$HOM_A1_CT, counts$HET_A1_CT, counts$TWO_AX_CT)
p <- (observed[, 1] + observed[, 2] / 2) / rowSums(observed)
expected <- rowSums(observed) * cbind(p^2, 2 * p * (1 - p), (1 - p)^2)
chi2 <- rowSums((observed - expected)^2 / expected)
tests <- data.frame(snp = counts$ID, chi2 = signif(chi2, 8), p = signif(pchisq(chi2, 1, lower.tail = FALSE), 8))
write.table(tests, "CEU.chi2", sep = "\\t", quote = FALSE, row.names = FALSE)
`;

export default function regenerate({ root, work, target }) {
  const keep = (...names) => {
    for (const name of names) copyFileSync(join(work, name), join(target, name));
  };
  const plink = (version, name, out, ...flags) => runPeer(work, version, ['--bfile', name, '--out', out, ...flags]);

  for (const name of ['CEU', 'YRI']) {
    writeHapmapSample(root, work, name, [name]);
    plink('plink1.9', name, name, '--keep-allele-order', '--freq', '--hardy', '--missing', '--het', 'small-sample');
    keep(...['frq', 'hwe', 'imiss', 'lmiss', 'het'].map((ending) => `${name}.${ending}`));
    writeFileSync(join(work, `${name}.samples`), readFileSync(join(work, `${name}.fam`), 'utf8').replace(/\t.*/g, ''));
  }
  plink('plink2', 'CEU', 'CEU', '--hardy');
  keep('CEU.hardy');
  for (const [name, flags] of Object.entries(FILTERS)) {
    plink('plink1.9', 'CEU', name, ...flags, '--write-snplist', '--make-bed');
    keep(`${name}.snplist`);
  }
  keep('mind.fam');

  writeHapmapSample(root, work, 'both', ['CEU', 'YRI']);
  for (const method of ['wc', 'hudson']) {
    plink('plink2', 'both', method, '--pheno', 'both.pops', '--fst', 'pop', `method=${method}`);
    keep(`${method}.fst.summary`);
  }
  plink('plink1.9', 'both', 'both', '--recode', 'A');
  runPeer(work, 'Rscript', ['-'], R_SCRIPT);
  keep('da.txt', 'CEU.chi2');

  const populations = ['--weir-fst-pop', 'CEU.samples', '--weir-fst-pop', 'YRI.samples'];
  for (const [name, size, step] of [
    ['tiled', 100000, 100000],
    ['sliding', 50000, 15000],
  ]) {
    const windows = ['--fst-window-size', String(size), '--fst-window-step', String(step)];
    runPeer(work, 'vcftools', ['--vcf', 'both.vcf', ...populations, ...windows, '--out', name]);
    keep(`${name}.windowed.weir.fst`);
  }
}
