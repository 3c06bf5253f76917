import type { Origin } from '../../core/formats/reader.ts';
import { firstFew } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';

/** What is in doubt about a run's inputs together, before they are joined. */
export function checkOrigins(job: Job, origins: readonly Origin[], maps: readonly (string | undefined)[]): void {
  const read = new Set(origins.flatMap(({ files }) => files));
  const unused = [...new Set(maps)].filter((map) => map !== undefined).filter((map) => !read.has(map));
  if (unused.length > 0) {
    job.check({
      code: 'unused-flag',
      level: 'warning',
      seen: `--map ${firstFew(unused)} was not used, since this format takes its positions from its own files.`,
    });
  }
  const nameless = origins.filter(({ hasMadeUpNames }) => hasMadeUpNames).map(({ path }) => path);
  if (nameless.length < 2) return;
  job.check({
    code: 'made-up-names',
    level: 'warning',
    seen: `${firstFew(nameless)} do not name all their samples and SNPs, so they were joined by their numbers.`,
    effect: 'Every result is wrong unless equal numbers mean the same sample or SNP.',
    advice: 'Give each file its names: --map for the SNPs, and an .ind or a column of names for the samples.',
  });
}
