import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bytes, table } from '../agreement.mjs';
import { FOLDER, inTurns, keyed, measure, OURS, OUT, PEAS, PEER, peas, plink2, shell, THREADS } from '../measure.mjs';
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

  /** Against a release, given with --baseline. Beyond the true K there are many maxima, and chance decides among them. */
  async 'ancestry-range'({ row, baseline: program }) {
    for (const [name, shape, populations, most] of [
      ['hundred', '100 × 20,000', 4, 0.4],
      ['small', '300 × 25,000', 10, ''],
    ]) {
      await prepare([`${name}.bed`]);
      const words = peas(`ancestry ${name}.bed --k 1-6 ${name === 'small' ? '--prune ' : ''}--out ${OURS}`);
      const released = program && keyed(words, 'baseline').map((word) => (word === PEAS ? program : word));
      const { ours, baseline } = inTurns({ ours: words, ...(released && { baseline: released }) }, 1);
      const fits = (key) => table(`${key}.ancestry-fit.tsv`).column('loglik');
      const gains = baseline ? fits('ours').map((value, at) => value - fits('baseline')[at]) : [];
      if (populations < 6 && gains.slice(0, populations).some((gain) => gain < -1))
        throw new Error(`Likelihoods fell: ${gains}`);
      row({
        Job: `\`ancestry --k 1-6\`, ${shape}`,
        'Ours, s': ours.seconds,
        'Our CPU, s': ours.cpuSeconds,
        'Ours, MB': Math.round(ours.megabytes),
        ...(baseline && {
          'Baseline, s': baseline.seconds,
          Ratio: ours.seconds / baseline.seconds,
          'At most': most,
          'Log-likelihoods, less its': gains.map(Math.round).join(' '),
        }),
      });
    }
  },

  /** What pruning adds to a project, which keeps only a mask. */
  async 'project-pruning'({ row, rounds }) {
    await prepare(['main.bed']);
    mkdirSync(join(FOLDER, OUT), { recursive: true });
    const project = (key) => {
      const text = `data: { input: ../../main.bed }\nfilters: { no-prune: ${key === 'without'} }\nanalyses: { stats: {} }\n`;
      writeFileSync(join(FOLDER, OUT, `project-${key}.yaml`), text);
      const run = `"${process.execPath}" "${PEAS}" run ${OUT}/${key} --only stats --threads ${THREADS}`;
      return shell(`mkdir ${OUT}/${key}; cp ${OUT}/project-${key}.yaml ${OUT}/${key}/peas.yaml; ${run}`);
    };
    const plink = plink2(`--bfile main --indep-pairwise 200kb 1 0.2 --out ${PEER}`);
    const { pruned, without, peer } = inTurns(
      { pruned: project('pruned'), without: project('without'), peer: plink },
      rounds(true),
    );
    const seconds = pruned.seconds - without.seconds;
    row({
      Job: 'Pruning within a project',
      'Ours, s': seconds,
      'Peer, s': peer.seconds,
      Ratio: seconds / peer.seconds,
      'At most': 1,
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
