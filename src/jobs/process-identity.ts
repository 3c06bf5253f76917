import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { systemCode } from '../core/errors.ts';

/** One process, told apart from those of other hosts and containers, and from a later one with its ID. */
export interface ProcessIdentity {
  host: string;
  /** Which process IDs these are: containers on one host each have their own. */
  namespace: string;
  pid: number;
  /** When it started: in clock ticks from boot, or without /proc in seconds. 0 where that could not be learned. */
  birth: number;
}

export type Liveness = 'alive' | 'dead' | 'elsewhere';

function pidNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid').replace(/\D/g, '');
  } catch {
    return '0';
  }
}

/** Fields 3 and 22 of proc_pid_stat(5). They are counted from the name's end, since a name may hold spaces. */
function fromProc(pid: number): { ended: boolean; birth: number } | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
    return { ended: fields[0] === 'Z' || fields[0] === 'X', birth: Number(fields[19]) };
  } catch {
    return undefined;
  }
}

/** For macOS, which has no /proc. */
function fromPs(pid: number): { ended: boolean; birth: number } | undefined {
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const env = { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' };
  const { stdout } = spawnSync('ps', ['-o', 'stat=', '-o', 'lstart=', '-p', String(pid)], { env, encoding: 'latin1' });
  const [, state, started] = /^\s*(\S+)\s+(.+)/.exec(stdout ?? '') ?? [];
  const birth = Date.parse(`${started} UTC`) / 1000;
  return birth > 0 ? { ended: state.startsWith('Z'), birth } : undefined;
}

function kernelView(pid: number): { ended: boolean; birth: number } | undefined {
  return existsSync('/proc/self/stat') ? fromProc(pid) : fromPs(pid);
}

function safeHostname(): string {
  return hostname().replace(/[^\w.-]/g, '_');
}

export function identityOf(pid: number = process.pid): ProcessIdentity {
  return { host: safeHostname(), namespace: pidNamespace(), pid, birth: kernelView(pid)?.birth ?? 0 };
}

export function livenessOf({ host, namespace, pid, birth }: ProcessIdentity): Liveness {
  if (host !== safeHostname() || namespace !== pidNamespace()) return 'elsewhere';
  const seen = kernelView(pid);
  if (seen) return seen.ended || (birth !== 0 && seen.birth !== birth) ? 'dead' : 'alive';
  try {
    process.kill(pid, 0);
    return 'alive';
  } catch (error) {
    return systemCode(error) === 'EPERM' ? 'alive' : 'dead';
  }
}

/** Does nothing unless it is known to be that very process, alive on this host. */
export function signalProcess(identity: ProcessIdentity, signal: NodeJS.Signals): void {
  try {
    const isProven = livenessOf(identity) === 'alive' && kernelView(identity.pid)?.birth === identity.birth;
    if (isProven) process.kill(identity.pid, signal);
  } catch (error) {
    if (systemCode(error) !== 'ESRCH') throw error;
  }
}

/** For a file name. */
export function identityTag({ host, namespace, pid, birth }: ProcessIdentity): string {
  return `${host}-${namespace}-${pid}-${birth}`;
}

export function parseIdentityTag(tag: string): ProcessIdentity | undefined {
  const parts = /^([\w.-]*)-(\d+)-([1-9]\d{0,8})-(\d+)$/.exec(tag);
  return parts ? { host: parts[1], namespace: parts[2], pid: Number(parts[3]), birth: Number(parts[4]) } : undefined;
}
