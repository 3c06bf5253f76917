import { counted } from '../../core/text/phrases.ts';
import type { Reading } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

export function checkAnyCall(job: Job, { snpCount, tally }: Reading): void {
  if (tally.inEmptyBlocks !== snpCount) return;
  job.check({
    code: 'no-calls',
    level: 'warning',
    seen: `No call is present: every chosen sample is missing at ${snpCount === 1 ? 'the one SNP' : `all ${counted(snpCount, 'SNP')}`}.`,
    effect: 'Whatever is written holds no genotype.',
    advice: 'Check the input, and any flag that makes calls missing.',
  });
}
