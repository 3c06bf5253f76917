// Hundreds of populations have no peer, so the study is raced against a release, given with --baseline.
import { agree, rowsOf } from '../agreement.mjs';
import { inTurns, keyed, OURS, PEAS, peas } from '../measure.mjs';
import { prepare } from '../parts.mjs';

export default {
  async 'study-populations'({ row, baseline: program }) {
    await prepare(['populations.bed']);
    const words = peas(
      `study populations.bed --pops populations.pops.tsv --report none --no-replicates --seed 1 --out ${OURS}`,
    );
    const released = program && keyed(words, 'baseline').map((word) => (word === PEAS ? program : word));
    const { ours, baseline } = inTurns({ ours: words, ...(released && { baseline: released }) }, 1);
    const limits = (key) =>
      rowsOf(`${key}.fst-wc.ci.tsv`)
        .slice(1)
        .flatMap((cells) => cells.slice(2));
    if (baseline) agree('FST and its interval', limits('ours'), limits('baseline'), 5);
    row({
      Job: '`study --report none --no-replicates`, 3,000 × 10,000 in 300 populations',
      'Ours, s': ours.seconds,
      'Our CPU, s': ours.cpuSeconds,
      'Ours, MB': Math.round(ours.megabytes),
      ...(baseline && {
        'Baseline, s': baseline.seconds,
        'Its CPU, s': baseline.cpuSeconds,
        Ratio: ours.seconds / baseline.seconds,
        'At most, against 0.2.0': 0.35,
      }),
    });
  },
};
