import { spawnSync } from 'node:child_process';
import { bytes, table } from '../agreement.mjs';
import { inTurns, measure, OURS, OUT, PEER, peas, THREADS } from '../measure.mjs';
import { prepare } from '../parts.mjs';

const MOST_MB = 1500;
const VARYING = `${OUT}/varying`;

function againstFastmixture(ours, peer, logLikelihood) {
  const theirs = Number(/Final log-likelihood: *(-[\d.]+)/.exec(bytes('peer.K5.s42.log').toString())?.[1]);
  if (!(logLikelihood >= theirs - 1)) throw new Error(`We reach ${logLikelihood}, and fastmixture ${theirs}.`);
  return { 'Peer, s': peer.seconds, Ratio: ours.seconds / peer.seconds, 'At most': 0.25, "Peer's": String(theirs) };
}

export default {
  /** fastmixture is in no package set that CI uses, so it runs only where it is on the PATH. */
  async ancestry({ row, rounds }) {
    await prepare(['admixed.bed']);
    // fastmixture refuses SNPs that do not vary.
    measure(peas(`filter admixed.bed --maf 0.0001 --out ${VARYING}`));
    const hasPeer = !spawnSync('fastmixture', ['--version']).error;
    const commands = {
      ours: peas(`ancestry ${VARYING}.bed --k 5 --starts 1 --cv 0 --maf 0 --out ${OURS}`),
      ...(hasPeer && { peer: ['fastmixture', '-b', VARYING, '-k', 5, '-t', THREADS, '-s', 42, '-o', PEER] }),
    };
    const { ours, peer } = inTurns(commands, rounds());
    const [logLikelihood] = table('ours.ancestry-fit.tsv').column('loglik');
    row({
      Job: '`ancestry --k 5`, one start, 1,000 × 50,000',
      'Ours, s': ours.seconds,
      'Our CPU, s': ours.cpuSeconds,
      'Ours, MB': Math.round(ours.megabytes),
      'Log-likelihood': logLikelihood,
      ...(peer
        ? againstFastmixture(ours, peer, Number(logLikelihood))
        : { 'Peer, s': 'fastmixture is not on the PATH' }),
    });
  },

  async 'wide-structure'({ row }) {
    await prepare(['wide.bed']);
    for (const tool of ['pca', 'kinship']) {
      const { seconds, megabytes } = inTurns({ ours: peas(`${tool} wide.bed --out ${OURS}`) }, 1).ours;
      if (megabytes > MOST_MB) process.exitCode = 1;
      const job = `\`${tool}\`, 25,000 samples × 100,000 SNPs`;
      row({ Job: job, Seconds: seconds, MB: Math.round(megabytes), 'At most, MB': MOST_MB });
    }
  },
};
