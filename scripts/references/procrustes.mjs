// Procrustes correlations by vegan's protest, of a plot with its noisy, its mirrored and an unrelated copy.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runPeer } from '../peer-input.mjs';

const SCRIPT = `
set.seed(1)
x <- matrix(rnorm(24), 12) %*% diag(c(3, 1))
turn <- matrix(c(0.6, 0.8, -0.8, 0.6), 2)
copies <- list(noisy = 5 + 2 * x %*% turn + rnorm(24), mirrored = x[, 2:1] + rnorm(24, sd = 0.5), unrelated = matrix(rnorm(24), 12))
x <- round(x, 3)
rows <- lapply(names(copies), function(name) {
  y <- round(copies[[name]], 3)
  data.frame(copy = name, x1 = x[, 1], x2 = x[, 2], y1 = y[, 1], y2 = y[, 2], r = vegan::protest(x, y, permutations = 9)$t0)
})
write.table(do.call(rbind, rows), sep = "\\t", quote = FALSE, row.names = FALSE)
`;

export default function regenerate({ work, target }) {
  writeFileSync(join(target, 'vegan.tsv'), runPeer(work, 'Rscript', ['-'], SCRIPT));
}
