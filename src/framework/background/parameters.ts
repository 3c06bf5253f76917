import type { Parameters } from '../parameters.ts';

/** For the flags and the form of a run on Slurm. They change no result, so they are no part of a request. */
export const slurmParameters = {
  shards: {
    kind: 'number',
    integer: true,
    min: 1,
    // Slurm's usual MaxArraySize allows no higher index.
    max: 1000,
    label: 'Shards',
    absent: 'one for each GB of input',
    help: 'How many Slurm tasks share the work. Results do not depend on it.',
  },
  sbatch: {
    kind: 'text',
    label: 'Options for sbatch',
    placeholder: 'OPTIONS',
    help: 'Passed on to sbatch, as in "--partition=short --time=2:00:00". They override the estimated CPUs and memory.',
  },
} as const satisfies Parameters;
