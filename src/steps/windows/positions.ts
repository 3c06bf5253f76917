import { dataError } from '../../core/errors.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';

/** Refuses data without positions, and warns of single SNPs without. `fate` ends the warning. */
export function checkPositions(
  job: Job,
  dataset: Dataset,
  { withoutPosition, snpCount }: Pick<Survey, 'withoutPosition' | 'snpCount'>,
  fate: string,
): void {
  if (withoutPosition === snpCount) {
    const advice = 'Use a file that has them; for a format that has none, give --map FILE.';
    throw dataError(`the SNPs have no positions, so the distances between them are unknown. ${advice}`, {
      file: dataset.origins[0].path,
      parameter: 'map',
    });
  }
  if (withoutPosition === 0) return;
  job.check({
    code: 'no-positions',
    level: 'warning',
    seen: `${counted(withoutPosition, 'SNP')} without a position: ${fate}.`,
  });
}
