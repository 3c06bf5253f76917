import { duration } from '../../core/text/phrases.ts';
import { faint, type Line, plain } from '../../figures/text/line.ts';
import type { BackgroundJob } from '../../framework/background/job.ts';
import { fromHere, withTilde } from '../data/paths.ts';
import { ACCENT, bar, CAUTION, FAINT, failureLines, marked, paragraph, STRONG } from '../widgets/text.ts';
import { paceText } from './describe.ts';

const WIDEST_BAR = 60;

/** How a job stands: its progress, or how it ended. */
export function statusLines(job: BackgroundJob, width: number, now: number): Line[] {
  const took = duration((job.finished ?? now) - (job.started ?? job.created));
  if (job.failure) return failureLines(job.failure, width);
  if (job.state === 'cancelled') return [plain('Cancelled. Nothing was written.', STRONG)];
  if (job.state === 'done') return [plain(`Done in ${took}.`, STRONG)];
  return [
    plain(job.stage, STRONG),
    [...bar(job.fraction, Math.min(WIDEST_BAR, width - 6)), ...plain(` ${Math.floor(job.fraction * 100)}%`)],
    faint([`${took} so far`, paceText(job, now)].filter(Boolean).join(' · ')),
  ];
}

export function commandLines(job: BackgroundJob, width: number, mostLines: number): Line[] {
  const folder = fromHere(job.directory);
  return [
    ...marked('$', job.command, width, ACCENT, mostLines),
    ...(folder === '.' ? [] : paragraph(`  in ${withTilde(job.directory)}`, width, FAINT, 1)),
  ];
}

export function warningLines({ warnings }: BackgroundJob, width: number): Line[] {
  return warnings.flatMap((warning) => marked('!', warning, width, CAUTION, 3));
}
