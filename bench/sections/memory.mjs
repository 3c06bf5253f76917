// Whether --memory holds: on each shape a tool stays within a fifth over its budget, or refuses.
import { clearOutputs, measure, OURS, peas } from '../measure.mjs';
import { prepare } from '../parts.mjs';

const BUDGET_MB = 400;
/** A study holds the matrices of every pair of populations. */
const BUDGETS_MB = { 'study populations': 1000 };

const RUNS = [
  'info',
  'stats',
  'filter --maf 0.05',
  'convert --to vcf.gz',
  'sample --count 1000',
  'split --by pop',
  'prune',
  'export --to structure',
  'pop-dist',
  'ind-dist',
  'pca',
  'kinship',
  'ancestry --k 2 --starts 1 --cv 0',
  'ld',
  'fst-scan',
  'diversity',
  'sfs --joint pop1,pop2',
  'f-stats',
  'roh',
  'amova --permutations 99',
  'study',
];

function verdictOn({ status, stderr, megabytes }, budget) {
  if (megabytes > 1.2 * budget) return '**over**';
  if (status === 0) return 'within';
  const message = stderr.trim().split('\n').at(-1);
  if (!message.startsWith('peas: ') || /Internal error|thread died/.test(message)) return `**failed**: ${message}`;
  return message.includes('--memory') ? 'refused' : `not for this data: ${message}`;
}

const onShape =
  (shape) =>
  async ({ row }) => {
    await prepare([`${shape}.bed`]);
    const only = process.env.PEAS_BENCH_TOOLS?.split(',');
    for (const run of RUNS) {
      const [tool] = run.split(' ');
      if (only && !only.includes(tool)) continue;
      const budget = BUDGETS_MB[`${tool} ${shape}`] ?? BUDGET_MB;
      const command = peas(`${run} ${shape}.bed --pops ${shape}.pops.tsv --memory ${budget} --out ${OURS}`);
      const result = measure(command, { mayFail: true });
      clearOutputs('ours');
      const verdict = verdictOn(result, budget);
      if (verdict.startsWith('**')) process.exitCode = 1;
      row({
        Shape: shape,
        Run: run,
        Seconds: result.seconds,
        'Budget, MB': budget,
        MB: Math.round(result.megabytes),
        Verdict: verdict,
      });
    }
  };

export default Object.fromEntries(
  ['main', 'narrow', 'scaffolds', 'populations'].map((shape) => [`memory-${shape}`, onShape(shape)]),
);
