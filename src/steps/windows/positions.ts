import { dataError } from '../../core/errors.ts';
import { STACKS_CHROMOSOME } from '../../core/genome/chromosomes.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';

/** Stacks' positions look real to the user, so a tool that can do without them warns and goes on. */
export function hasOnlyMadeUpPositions({ withoutPosition, snpCount, spans }: Survey): boolean {
  return withoutPosition === snpCount && spans.some(({ chrom }) => chrom === STACKS_CHROMOSOME);
}

export function warnOfNoPruning(job: Job, survey: Survey): void {
  const cause = hasOnlyMadeUpPositions(survey) ? ', but for those that Stacks makes up on its chromosome un' : '';
  job.check({
    code: 'no-positions',
    level: cause ? 'warning' : 'note',
    seen: `The SNPs have no positions${cause}, so none was pruned for linkage.`,
    effect: 'SNPs of one locus count as independent.',
    advice: 'peas filter --one-per-locus keeps one SNP of each locus, where their names tell the loci.',
  });
}

/** Refuses data without positions, and warns of single SNPs without. `fate` ends the warning. */
export function checkPositions(
  job: Job,
  dataset: Dataset,
  { withoutPosition, snpCount, spans }: Pick<Survey, 'withoutPosition' | 'snpCount'> & Partial<Survey>,
  fate: string,
): void {
  if (withoutPosition === snpCount) {
    const advice = spans?.some(({ chrom }) => chrom === STACKS_CHROMOSOME)
      ? 'Those on the chromosome un are made up by Stacks. Align the loci to a genome first.'
      : 'Use a file that has them; for a format that has none, give --map FILE.';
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
