/** What this process may really use, which on a cluster is far less than the node has. */
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';
import { MEGABYTE } from '../core/limits.ts';

/** Infinity where nothing limits it. */
export interface Allowance {
  cpus: number;
  bytes: number;
}

/** What Slurm takes a node to have where the site has not set its RealMemory. */
export const UNSTATED_MEGABYTES = 1;

function limit(text: string | undefined): number {
  return Number(text) > 0 ? Number(text) : Number.POSITIVE_INFINITY;
}

export function slurmAllowance(env: NodeJS.ProcessEnv): Allowance {
  const cpus = Math.min(limit(env.SLURM_CPUS_PER_TASK), limit(env.SLURM_CPUS_ON_NODE));
  const perCpu = limit(env.SLURM_MEM_PER_CPU) * (Number.isFinite(cpus) ? cpus : 1);
  const megabytes = Math.min(limit(env.SLURM_MEM_PER_NODE), perCpu);
  return { cpus, bytes: megabytes > UNSTATED_MEGABYTES ? megabytes * MEGABYTE : Number.POSITIVE_INFINITY };
}

function textOf(path: string): string {
  try {
    return readFileSync(path, 'latin1').trim();
  } catch {
    return '';
  }
}

/** The tightest limits of the process's control groups and of those above them, in either version of cgroups. */
export function cgroupAllowance(membership: string, mount: string): Allowance {
  const allowance = { cpus: Number.POSITIVE_INFINITY, bytes: Number.POSITIVE_INFINITY };
  const limitCpus = (quota: string, period: string): void => {
    if (Number(period) > 0) allowance.cpus = Math.min(allowance.cpus, Math.ceil(limit(quota) / Number(period)));
  };
  const limitBytes = (text: string): void => {
    allowance.bytes = Math.min(allowance.bytes, limit(text));
  };
  for (const [, controllers, group] of membership.matchAll(/^\d+:([^:]*):\/(.*)$/gm)) {
    const steps = group.split('/').filter(Boolean);
    for (let depth = 0; depth <= steps.length; depth++) {
      const read = (name: string): string => textOf(join(mount, controllers, ...steps.slice(0, depth), name));
      if (controllers === '') {
        limitCpus(...(read('cpu.max').split(' ') as [string, string]));
        limitBytes(read('memory.max'));
      }
      if (controllers.split(',').includes('cpu')) limitCpus(read('cpu.cfs_quota_us'), read('cpu.cfs_period_us'));
      if (controllers.split(',').includes('memory')) limitBytes(read('memory.limit_in_bytes'));
    }
  }
  return allowance;
}

let cgroups: Allowance | undefined;

function allowances(): Allowance[] {
  cgroups ??= cgroupAllowance(textOf('/proc/self/cgroup'), '/sys/fs/cgroup');
  // availableParallelism follows the affinity mask.
  return [{ cpus: availableParallelism(), bytes: totalmem() }, slurmAllowance(process.env), cgroups];
}

export function usableThreads(): number {
  return Math.min(...allowances().map(({ cpus }) => cpus));
}

export function usableMemoryBytes(): number {
  return Math.min(...allowances().map(({ bytes }) => bytes));
}
