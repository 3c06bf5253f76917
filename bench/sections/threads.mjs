import { inTurns, keyed, OURS, peas } from '../measure.mjs';
import { prepare } from '../parts.mjs';

export default {
  async threads({ row, rounds, jobs }) {
    const raced = ['sharing', 'sharing-sparse', 'stats-bgzf', 'ld', 'sharing-bootstrap'].map((name) => jobs[name]);
    const longer = { title: '`ld`, 1,000,000 SNPs', inputs: ['long.bed'], ours: peas(`ld long.bed --out ${OURS}`) };
    for (const { title, inputs, ours } of [...raced, longer]) {
      await prepare(inputs);
      const on = (threads, key) => keyed(ours, key).with(ours.indexOf('--threads') + 1, threads);
      const { one, two } = inTurns({ one: on(1, 'one'), two: on(2, 'two') }, rounds());
      row({ Job: title, 'One thread, s': one.seconds, 'Two threads, s': two.seconds, Gain: one.seconds / two.seconds });
    }
  },
};
