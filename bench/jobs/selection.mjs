import { agree, counted, rowsOf, table } from '../agreement.mjs';
import { OURS, PEER, peas } from '../measure.mjs';

const RSCRIPT_WITH_PCADAPT = process.env.PEAS_BENCH_RSCRIPT ?? 'Rscript';

const PCADAPT = `x <- pcadapt::pcadapt(pcadapt::read.pcadapt("scan.bed", type = "bed"), K = 4)
write.table(data.frame(stat = x$stat, q = p.adjust(x$pvalues, "BH"))[x$pass, ], "${PEER}.tsv", sep = intToUtf8(9), quote = FALSE, row.names = FALSE)`;

// vegan permutes samples and we permute places, which here are the samples too.
const VEGAN = `bytes <- as.integer(readBin("gradient.bed", "raw", 1e7)[-(1:3)])
y <- matrix(c(2, NA, 1, 0)[1 + rbind(bytes %% 4, bytes %/% 4 %% 4, bytes %/% 16 %% 4, bytes %/% 64)], 200)
y <- y[, pmin(colSums(y), 400 - colSums(y)) >= 20]
fit <- vegan::rda(y ~ warmth + rain, read.delim("gradient.env.tsv"), scale = TRUE)
print(anova(fit, permutations = 999))
write(fit$CCA$eig, "${PEER}.eig", 1)`;

/** Our robust fit starts from 15,000 of the SNPs, so the last digits differ. */
function distances() {
  const ours = table('ours.outliers.tsv').column('pca_stat');
  const theirs = table('peer.tsv').column('stat');
  const close = ours.filter((value, snp) => Math.abs(value / theirs[snp] - 1) < 0.02).length;
  if (ours.length !== theirs.length || close < 0.99 * ours.length)
    throw new Error(`${close} of ${ours.length} distances are near the peer's ${theirs.length}`);
  return `${counted(close)} distances within 2%`;
}

function eigenvalues() {
  agree('eigenvalue', table('ours.rda.tsv').column('eigenvalue'), rowsOf('peer.eig').flat(), 5);
  return 'the eigenvalues';
}

export default {
  outliers: {
    title: '`outliers`, both tests, 500 × 50,000',
    target: 0.5,
    inputs: ['scan.bed'],
    ours: peas(`outliers scan.bed --pops scan.pops.tsv --axes 4 --no-prune --out ${OURS}`),
    peer: [RSCRIPT_WITH_PCADAPT, '-e', PCADAPT.replaceAll('\n', ';')],
    check: distances,
  },
  rda: {
    title: '`gea`, RDA with 999 permutations, 200 × 20,000',
    target: 0.05,
    inputs: ['gradient.env.tsv'],
    ours: peas(`gea gradient.bed --pops gradient.env.tsv --env warmth,rain --method rda --out ${OURS}`),
    peer: ['Rscript', '-e', VEGAN.replaceAll('\n', ';')],
    check: eigenvalues,
  },
};
