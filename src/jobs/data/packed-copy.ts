import { PackedWriter } from '../../core/formats/packed/file.ts';
import type { Job } from '../job.ts';
import { type Dataset, withSource } from './dataset.ts';
import packTask from './pack.task.ts';
import { scan } from './scan.ts';

/** The data set in a packed temporary file, whose chunks can be read quickly, alone and many times. */
export async function packedCopy(job: Job, dataset: Dataset): Promise<Dataset> {
  const writer = new PackedWriter(job.scratchPath('packed'));
  await scan(job, dataset, packTask, {}, (packed) => void writer.append(packed), { label: 'Reading' });
  return withSource(dataset, writer.finish(dataset.samples, dataset.origins[0]));
}
