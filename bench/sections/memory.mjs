// Whether --memory holds: on each shape a tool stays within a fifth over its budget, or refuses.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { simulation } from '../inputs/shapes.mjs';
import { clearOutputs, FOLDER, measure, OURS, OUT, peas } from '../measure.mjs';
import { prepare } from '../parts.mjs';

const BUDGET_MB = 400;

const RUNS = [
  'info',
  'stats',
  'qc',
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
  'haplo-share --ploidy 1 --window-kb 20',
  'mantel --permutations 99',
  'outliers',
  'gea --env lat,lon --permutations 99',
  'merge',
  'shared',
  'tree',
  'plot --format pdf,png',
  'simulate',
];

const BEFORE = `${OUT}/before`;

/** The shape's population file, with a made-up place for each population. */
function withPlaces(shape) {
  const [, ...rows] = readFileSync(join(FOLDER, `${shape}.pops.tsv`), 'utf8')
    .trim()
    .split('\n');
  const placed = rows.map((row) => {
    const number = Number(/\d+$/.exec(row));
    return `${row}\t${number % 20}\t${(number ** 2 % 301) / 10}\n`;
  });
  mkdirSync(join(FOLDER, OUT), { recursive: true });
  writeFileSync(join(FOLDER, `${BEFORE}.tsv`), `sample\tpop\tlat\tlon\n${placed.join('')}`);
  return `${BEFORE}.tsv`;
}

/** The words after `peas`. A tool that reads more than one genotype file, or none, first gets its input made. */
function wordsFor(run, shape) {
  const [tool] = run.split(' ');
  const labelled = `${shape}.bed --pops ${shape}.pops.tsv`;
  const first = (words) => measure(peas(`${words} --out ${BEFORE}`));
  if (tool === 'simulate') return simulation(shape);
  if (tool === 'merge' || tool === 'shared') {
    first(`convert ${labelled} --pop pop1,pop2 --to bed`);
    return `${run} ${shape}.bed ${BEFORE}.bed`;
  }
  if (tool === 'tree' || tool === 'plot') {
    first(`ind-dist ${labelled} --matrix phy`);
    return `${run} ${BEFORE}.${tool === 'tree' ? 'asd.phy' : 'ind-dist.run.json'}`;
  }
  return `${run} ${['mantel', 'gea'].includes(tool) ? `${shape}.bed --pops ${withPlaces(shape)}` : labelled}`;
}

function verdictOn({ status, stderr, megabytes }, budget) {
  if (megabytes > 1.2 * budget) return '**over**';
  if (status === 0) return 'within';
  const message = stderr.trim().split('\n').at(-1);
  if (!message.startsWith('peas: ') || /Internal error|thread died/.test(message)) return `**failed**: ${message}`;
  return message.includes('--memory') ? 'refused' : `not for this data: ${message}`;
}

const onShape =
  (shape, tools) =>
  async ({ row }) => {
    await prepare([`${shape}.bed`]);
    const only = process.env.PEAS_BENCH_TOOLS?.split(',') ?? tools;
    for (const run of RUNS) {
      const [tool] = run.split(' ');
      if (only && !only.includes(tool)) continue;
      const command = peas(`${wordsFor(run, shape)} --memory ${BUDGET_MB} --out ${OURS}`);
      const result = measure(command, { mayFail: true });
      clearOutputs();
      const verdict = verdictOn(result, BUDGET_MB);
      if (verdict.startsWith('**')) process.exitCode = 1;
      row({
        Shape: shape,
        Run: run,
        Seconds: result.seconds,
        'Budget, MB': BUDGET_MB,
        MB: Math.round(result.megabytes),
        Verdict: verdict,
      });
    }
  };

export default {
  ...Object.fromEntries(
    ['main', 'narrow', 'scaffolds', 'populations'].map((shape) => [`memory-${shape}`, onShape(shape)]),
  ),
  'memory-long': onShape('long', ['outliers', 'gea']),
};
