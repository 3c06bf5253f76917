// Ours includes leave-one-out, and adegenet's does not.
import { agree, table } from '../agreement.mjs';
import { OURS, PEER, peas } from '../measure.mjs';

// Through a plain matrix, which is far faster than adegenet's own glPca.
const adegenet = (name) => `
  suppressMessages(library(adegenet))
  pops <- read.delim("${name}.pops.tsv")
  bytes <- as.integer(readBin("${name}.bed", "raw", file.size("${name}.bed"))[-(1:3)])
  codes <- rbind(bytes %% 4, bytes %/% 4 %% 4, bytes %/% 16 %% 4, bytes %/% 64)
  calls <- matrix(c(0, NA, 1, 2)[codes + 1], 4 * ceiling(nrow(pops) / 4))[seq_len(nrow(pops)), ]
  p <- colMeans(calls, na.rm = TRUE) / 2
  calls <- scale(calls[, p > 0 & p < 1], scale = FALSE)
  calls[is.na(calls)] <- 0
  axes <- length(unique(pops$pop)) - 1
  fit <- dapc(calls, factor(pops$pop), n.pca = axes, n.da = axes)
  write.table(data.frame(eigenvalue = fit$eig), "${PEER}.tsv", quote = FALSE, row.names = FALSE)`;

function check() {
  const [ours, theirs] = ['ours.dapc-axes.tsv', 'peer.tsv'].map((name) => table(name).column('eigenvalue'));
  agree('eigenvalue', ours, theirs, 4);
  return `${ours.length} eigenvalues`;
}

const job = (name) => ({
  inputs: [`${name}.bed`],
  ours: peas(`dapc ${name}.bed --pops ${name}.pops.tsv --maf 0 --out ${OURS}`),
  peer: ['Rscript', '-e', adegenet(name).trim().replace(/\n\s*/g, '; ')],
  check,
});

export default {
  dapc: { title: '`dapc`, 500 × 50,000', target: 0.1, ...job('groups') },
  'dapc-small': { title: '`dapc`, 100 × 20,000', ...job('hundred') },
};
