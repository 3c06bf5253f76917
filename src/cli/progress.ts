import { duration } from '../core/text/phrases.ts';
import type { Progress } from '../jobs/runner.ts';

const BAR_WIDTH = 24;
const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 5000;
/** A job may wait in a queue for days, which should not fill a log. */
const REPEAT_INTERVAL_MS = 5 * 60_000;

export interface ProgressDisplay {
  show(progress: Progress): void;
  clear(): void;
}

/** A bar on a terminal, and a line every few seconds elsewhere. */
export function progressDisplay(stream: NodeJS.WriteStream): ProgressDisplay {
  let shownAt = Date.now();
  let barVisible = false;
  let logged = '';
  // A job that is followed from its middle has done part of its stage already.
  let first = { stage: '', fraction: 0, time: 0 };
  return {
    show({ stage, fraction }) {
      const now = Date.now();
      if (stage !== first.stage) first = { stage, fraction, time: now };
      if (now - shownAt < (stream.isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
      if (logged === `${stage} ${fraction}` && now - shownAt < REPEAT_INTERVAL_MS) return;
      shownAt = now;
      const [elapsed, gained] = [now - first.time, fraction - first.fraction];
      const left = elapsed > 1000 && gained > 0 ? `, ${duration((elapsed * (1 - fraction)) / gained)} left` : '';
      const status = `${Math.floor(fraction * 100)}%${left}`;
      if (!stream.isTTY) {
        logged = `${stage} ${fraction}`;
        stream.write(`${stage}: ${status}\n`);
        return;
      }
      const bar = '#'.repeat(Math.round(Math.min(1, Math.max(0, fraction)) * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
      stream.write(`\r${`${stage} [${bar}] ${status}`.slice(0, (stream.columns || 80) - 1)}\x1b[K`);
      barVisible = true;
    },
    clear() {
      if (barVisible) stream.write('\r\x1b[K');
      barVisible = false;
    },
  };
}
