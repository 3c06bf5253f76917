import { inTurns, OURS, peas } from '../measure.mjs';
import { prepare } from '../parts.mjs';

const FLAGS = {
  stats: '',
  filter: ' --maf 0.05',
  'pop-dist': ' --pops main.pops.tsv',
  ld: '',
  diversity: ' --pops main.pops.tsv',
  sfs: ' --pops main.pops.tsv',
  'f-stats': ' --pops main.pops.tsv',
  roh: '',
  convert: ' --to vcf.gz',
};

export default {
  async growth({ row, rounds }) {
    await prepare(['main.bed', 'long.bed']);
    for (const [tool, flags] of Object.entries(FLAGS)) {
      const run = (input, count) => inTurns({ ours: peas(`${tool} ${input}.bed${flags} --out ${OURS}`) }, count).ours;
      const [short, long] = [run('main', rounds()), run('long', 1)];
      row({
        Tool: `\`${tool}\``,
        '100,000 SNPs, s': short.seconds,
        '100,000 SNPs, MB': Math.round(short.megabytes),
        '1,000,000 SNPs, s': long.seconds,
        '1,000,000 SNPs, MB': Math.round(long.megabytes),
        'Time ×': long.seconds / short.seconds,
        'Memory ×': long.megabytes / short.megabytes,
      });
    }
  },

  async wide({ row }) {
    await prepare(['wide.bed']);
    const { ours } = inTurns({ ours: peas(`ind-dist wide.bed --matrix tsv --no-tree --axes 0 --out ${OURS}`) }, 1);
    row({ Job: '`ind-dist`, 25,000 samples × 100,000 SNPs', Seconds: ours.seconds, MB: Math.round(ours.megabytes) });
  },
};
