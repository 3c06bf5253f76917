/** Why a job waits or has ended, in Slurm's terms and in plain words. */
import { statSync } from 'node:fs';
import { readBytes } from '../../../core/files.ts';

const ENDINGS = [
  { state: 'TIMEOUT', logged: /DUE TO TIME LIMIT/, text: 'ran out of time (ask for more with --sbatch "--time=...")' },
  {
    state: 'OUT_OF_MEMORY',
    logged: /oom[-_]kill|Exceeded job memory limit/i,
    text: 'ran out of memory (ask for more with --sbatch "--mem=...")',
  },
  { state: 'NODE_FAIL', logged: /DUE TO NODE FAILURE/, text: 'lost its node' },
  { state: 'PREEMPTED', logged: /DUE TO PREEMPTION/, text: 'was preempted' },
  { state: 'CANCELLED', logged: /\*\*\* JOB \d+ ON \S+ CANCELLED AT/, text: 'was cancelled in Slurm' },
];
const LOG_END_BYTES = 8192;

function endOfLog(log: string): string {
  try {
    const { size } = statSync(log);
    return readBytes(log, Math.max(0, size - LOG_END_BYTES), LOG_END_BYTES).toString('latin1');
  } catch {
    return '';
  }
}

/** Slurm forgets a job's state some minutes after its end, but it has written the cause into the job's log. */
export function describeEnding(state: string | undefined, log: string): string {
  const text = endOfLog(log);
  const ending = ENDINGS.find((each) => each.state === state) ?? ENDINGS.find(({ logged }) => logged.test(text));
  return ending?.text ?? 'was killed or did not start';
}

const CANNOT_START = 'so it cannot start as it is';

/** From the JOB REASON CODES of squeue(1). */
const WAITS: [RegExp, string][] = [
  [/^Priority/, 'other jobs come first'],
  [/^Resources/, 'no node is free yet'],
  [/^BeginTime/, 'its time has not come'],
  [/^JobHeld/, 'it is held until someone releases it'],
  [/^PartitionTimeLimit|MaxWall/, `it asks for more time than is allowed, ${CANNOT_START}`],
  [/^Partition(Config|NodeLimit)|^BadConstraints|PerJob|PerNode/, `it asks for more than is allowed, ${CANNOT_START}`],
  [/^Invalid|NotAllowed/, `its account or QOS is not allowed, ${CANNOT_START}`],
  [/^Partition(Down|Inactive)|^ReqNodeNotAvail|^Nodes required|^NodeDown/, 'its nodes are down or reserved'],
  [/^(Assoc|QOS)/, 'you are at a limit until other jobs end'],
];

/** Slurm's word comes first, since a narrow screen cuts the end. */
export function describeWait(reason: string): string {
  const meaning = WAITS.find(([pattern]) => pattern.test(reason))?.[1];
  return `Waiting in Slurm (${reason})${meaning ? `: ${meaning}` : ''}`;
}
