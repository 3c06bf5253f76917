import { describeFailure } from '../core/errors.ts';
import { forTerminal } from '../core/text/escape.ts';
import { type BackgroundJob, isActive } from '../framework/background/job.ts';
import { listJobs } from '../framework/background/jobs.ts';
import { jobJson, pathFromHere } from './follow-job.ts';
import { printWarning } from './foreground.ts';

const HEADER = ['ID', 'Tool', 'On', 'State', 'Submitted', 'Out'];

function localTime(time: number): string {
  const shifted = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 16).replace('T', ' ');
}

function noteOn(job: BackgroundJob): string | undefined {
  if (job.failure) return describeFailure(job.failure);
  return isActive(job) ? `${job.stage}${job.fraction > 0 ? `, ${Math.floor(job.fraction * 100)}%` : ''}` : undefined;
}

function jobTable(jobs: BackgroundJob[]): string[] {
  const rows = jobs.map((job) => [
    job.id,
    job.request.tool,
    job.on,
    job.state,
    localTime(job.created),
    pathFromHere(job, job.out),
  ]);
  const widths = HEADER.map((name, column) => Math.max(name.length, ...rows.map((row) => row[column].length)));
  const line = (cells: string[]): string =>
    cells
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd();
  const withNote = (job: BackgroundJob, index: number): string[] => {
    const note = noteOn(job);
    return [line(rows[index]), ...(note ? [`${' '.repeat(widths[0] + 2)}${note}`] : [])];
  };
  return [line(HEADER), ...jobs.flatMap(withNote)];
}

/** The newest job comes last, next to the prompt. */
export async function printJobs(asJson?: boolean): Promise<void> {
  const jobs = (await listJobs((error) => printWarning(error.message))).reverse();
  const table = jobs.length > 0 ? jobTable(jobs) : ['No jobs. Add --detach or --slurm to a command to start one.'];
  process.stdout.write(`${asJson ? JSON.stringify(jobs.map(jobJson)) : table.map(forTerminal).join('\n')}\n`);
}
