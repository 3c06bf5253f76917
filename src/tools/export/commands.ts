/** The commands that end an export's summary. */
import { forShell } from '../../core/text/escape.ts';
import type { Job } from '../../jobs/job.ts';
import { command, pathOf } from './layout.ts';
import type { WrittenSet } from './sets.ts';
import type { Target } from './target.ts';

const MOST_COMMANDS = 4;

/** The command that reads the program's results as one data set, where there is one. */
export function readBackCommand({ readBack }: Target, sets: readonly WrittenSet[], prefix: string): string | null {
  if (!readBack) return null;
  // Each map is also found beside its output, which lets a pattern stand for many sets.
  const inputs =
    sets.length > MOST_COMMANDS
      ? `${forShell(pathOf({ prefix }, '_'))}*${readBack.output}`
      : command(
          ...sets.map((set) => pathOf(set, readBack.output)),
          ...sets.flatMap((set) => ['--map', pathOf(set, readBack.map)]),
        );
  return `peas convert ${inputs} ${command('--to', 'vcf.gz', '--out', pathOf({ prefix }, '.phased'))}`;
}

export function sayCommands(job: Job, sets: readonly WrittenSet[], readBack: string | null): void {
  const shown = sets.length > MOST_COMMANDS ? sets.slice(0, 1) : sets;
  if (shown !== sets) job.say('Note', 'The command is for the first set; --json gives one for each.');
  for (const set of shown) job.say('Run', set.command);
  if (readBack) job.say('Read back', readBack);
}
