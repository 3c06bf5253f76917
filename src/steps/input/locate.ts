import { chunkReaderNamed } from '../../core/formats/registry.ts';
import type { Dataset, Part } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

/** Leaves each input the chunks that can hold a SNP of --chr or --region, where an index tells. */
export async function locateChosen(job: Job, files: Dataset): Promise<Dataset> {
  const parts: Part[] = [];
  for (const part of files.plan.parts) {
    const { selection = {} } = part.choice ?? {};
    const reader = selection.chr || selection.region ? await chunkReaderNamed(part.reader) : undefined;
    parts.push({ ...part, chunks: await reader?.locate?.(part.settings, selection, (check) => job.check(check)) });
  }
  return { ...files, plan: { ...files.plan, parts } };
}
