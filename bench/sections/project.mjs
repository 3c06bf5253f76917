import { fileURLToPath } from 'node:url';
import { agree, rowsOf, table } from '../agreement.mjs';
import { inTurns, measure, OUT, PEAS, PEER, plink2, shell } from '../measure.mjs';
import { prepare } from '../parts.mjs';
import { firstRun, STEPS, writeProject } from '../projects.mjs';

const PLINK_STEPS = [
  `--bfile main --mind 0.1 --geno 0.05 --maf 0.01 --make-bed --out ${PEER}`,
  `--bfile ${PEER} --freq --het --missing sample-only --out ${PEER}`,
  `--bfile ${PEER} --pheno main.pheno --fst pop method=wc --out ${PEER}`,
  `--bfile ${PEER} --make-king-table --king-table-filter 0.02 --out ${PEER}`,
  `--bfile ${PEER} --indep-pairwise 200kb 1 0.2 --out ${PEER}`,
  `--bfile ${PEER} --extract ${PEER}.prune.in --pca 10 meanimpute --out ${PEER}`,
];
const HAPMAP = fileURLToPath(new URL('../../samples/hapmap-chr22/CEU.txt', import.meta.url));

function checkAgainstPlink() {
  const descending = (values) => values.sort((a, b) => b - a);
  agree('SNPs', [rowsOf('ours/results/data/common.snps.txt').length], [rowsOf('peer.bim').length], 9);
  const kinships = descending(table('ours/results/kinship/kinship.kinship.tsv').column('kinship'));
  agree('kinship', kinships, descending(table('peer.kin0').column('KINSHIP')), 6);
}

export default {
  async project({ row, rounds }) {
    await prepare(['main.bed', 'main.pheno']);
    writeProject('main');
    const peer = shell(PLINK_STEPS.map((step) => plink2(step).join(' ')).join('\n'));
    const first = inTurns({ ours: firstRun('main'), peer }, rounds());
    checkAgainstPlink();
    const again = [process.execPath, PEAS, 'run', `${OUT}/ours`, '--only', STEPS];
    measure(again);
    const idle = inTurns({ again, info: [process.execPath, PEAS, 'info', HAPMAP] }, rounds(true));
    const print = (Job, Against, ours, other, most) =>
      row({
        Job,
        Against,
        'Ours, s': ours.seconds,
        'Other, s': other.seconds,
        Ratio: ours.seconds / other.seconds,
        'At most': most,
        'Our CPU, s': ours.cpuSeconds,
        'Other CPU, s': other.cpuSeconds,
      });
    print(
      'A project: filters, `stats`, FST, `kinship`, pruned `pca`',
      'The same steps in PLINK 2',
      first.ours,
      first.peer,
      0.35,
    );
    print('`peas run` with nothing to do', '`peas info` on the HapMap sample', idle.again, idle.info, 3);
  },

  async 'project-growth'({ row, rounds }) {
    await prepare(['main.bed', 'long.bed']);
    const [short, long] = ['main', 'long'].map((input) => {
      writeProject(input);
      return inTurns({ ours: firstRun(input, '--memory', 400) }, input === 'main' ? rounds() : 1).ours;
    });
    row({
      Job: 'That project, with `--memory 400`',
      '100,000 SNPs, s': short.seconds,
      '100,000 SNPs, MB': Math.round(short.megabytes),
      '1,000,000 SNPs, s': long.seconds,
      '1,000,000 SNPs, MB': Math.round(long.megabytes),
      'Time ×': long.seconds / short.seconds,
      'At most': 12,
    });
  },
};
