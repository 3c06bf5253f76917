import { forShell } from '../../core/text/escape.ts';
import type { Where } from '../../framework/background/job.ts';
import { slurmParameters } from '../../framework/background/parameters.ts';
import { flagOf, formatValue, type Parameters, type Values } from '../../framework/parameters.ts';

const onSlurm = ({ runOn }: Values): boolean => runOn === 'slurm';

/** The fields that a form gains where sbatch exists. They are no parameters of a tool. */
export const whereParameters: Parameters = {
  runOn: {
    kind: 'choice',
    choices: ['here', 'slurm'],
    default: 'here',
    label: 'Run on',
    help: 'Here is this machine; slurm submits the job to the cluster. Either way it goes on if you log out.',
  },
  shards: { ...slurmParameters.shards, advanced: false, when: onSlurm },
  sbatch: { ...slurmParameters.sbatch, advanced: false, when: onSlurm },
};

export function whereFrom(values: Values): Where {
  if (!onSlurm(values)) return { on: 'local', cache: true };
  return { on: 'slurm', shards: values.shards as number | undefined, sbatch: values.sbatch as string | undefined };
}

export function withoutWhere(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([key]) => !(key in whereParameters)));
}

/** What a command line needs in order to run in the same place. */
export function whereFlags(where: Where): string {
  if (where.on === 'local') return '';
  const given = (['shards', 'sbatch'] as const).flatMap((key) => {
    const value = where[key];
    return value === undefined ? [] : [` ${flagOf(key)} ${forShell(formatValue(value))}`];
  });
  return ` --slurm${given.join('')}`;
}
