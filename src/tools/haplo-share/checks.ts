/** What can make haplotype sharing impossible or misleading. */
import { dataError } from '../../core/errors.ts';
import { counted, firstFew, grouped, percent, quoted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import type { Ploidy } from '../../steps/ploidy/samples.ts';
import { type CountedGroup, PRIVATE } from './groups.ts';
import type { SizeSharing } from './views.ts';

const MISLEADING_RATIO = 1.2;
const NEARLY_ALL = 0.9;
const MANY_LEFT_OUT = 0.2;

function listSizes(sizes: readonly SizeSharing[]): string {
  return `${sizes.map(({ kilobases }) => kilobases).join(', ')} kb`;
}

/** Data without any heterozygote, as of inbred lines, needs no phase. */
export function checkPhase(job: Job, dataset: Dataset, { heterozygotes, phasedHeterozygotes }: Survey): void {
  if (phasedHeterozygotes === heterozygotes) return;
  if (phasedHeterozygotes === 0) {
    const problem = dataset.origins.some(({ phaseSets }) => phaseSets)
      ? 'the genotypes are unphased, or phased only within short sets (PS), and haplotype sharing needs whole chromosomes phased.'
      : 'the genotypes are unphased, and haplotype sharing needs phased ones.';
    throw dataError(
      `${problem} Phase them first: ` +
        'peas export --to fastphase writes the input for fastPHASE, whose output this tool reads.',
      { file: dataset.origins[0].path },
    );
  }
  const share = percent(1 - phasedHeterozygotes / heterozygotes);
  job.check({
    code: 'incomplete-haplotypes',
    level: 'warning',
    seen: `${share} of the heterozygotes are unphased.`,
    effect: 'A sample is left out of each window in which it has one.',
  });
}

/** The second chromosome of such a sample is drawn like any other, and is absent wherever the sample is haploid. */
export function checkPloidy(job: Job, ploidies: readonly Ploidy[]): void {
  const mixed = ploidies.filter((ploidy) => ploidy === 'mixed').length;
  if (mixed === 0) return;
  job.check({
    code: 'haploid',
    level: 'warning',
    seen: `${counted(mixed, 'sample is', 'samples are')} haploid at some SNPs and diploid at others.`,
    effect:
      'Where it is haploid, a sample has one haplotype; the other is reported as left out, and --draw gets fewer.',
    advice: 'Run the haploid chromosomes on their own, with --chr.',
  });
}

export function checkGroups(job: Job, groups: readonly CountedGroup[], drawsEqually: boolean): void {
  const unclear = groups.filter(({ name }) => name === PRIVATE || name.includes('+')).map(({ name }) => quoted(name));
  if (unclear.length > 0) {
    job.check({
      code: 'unclear-names',
      level: 'warning',
      seen: `In also_in, ${PRIVATE} means private and + joins groups, so ${firstFew(unclear)} can be misread there.`,
      advice: 'Rename them with --group.',
    });
  }
  const sizes = groups.map(({ chromosomes }) => chromosomes.length).sort((a, b) => a - b);
  const [few, many] = [sizes[0], sizes[sizes.length - 1]];
  if (drawsEqually || many < few * MISLEADING_RATIO) return;
  job.check({
    code: 'unequal-samples',
    level: 'warning',
    seen: `The groups have from ${grouped(few)} to ${grouped(many)} chromosomes, and larger ones look more private.`,
    advice: `Give --draw ${few} to compare equal numbers of chromosomes.`,
  });
}

/** The sizes for which there is something to report. */
export function usableSizes(job: Job, sizes: readonly SizeSharing[], leastSnps: number): SizeSharing[] {
  const empty = sizes.filter(({ windows }) => windows === 0);
  const problem = `No window of ${listSizes(empty)} holds ${leastSnps} SNPs`;
  if (empty.length === sizes.length) {
    throw dataError(`${problem}. Give a larger --window-kb or a smaller --min-snps.`, { parameter: 'windowKb' });
  }
  if (empty.length > 0)
    job.check({
      code: 'empty-result',
      level: 'warning',
      seen: `${problem}, so the tables have no rows for that size.`,
    });
  const usable = sizes.filter(({ windows }) => windows > 0);
  if (usable.every(({ byGroup }) => byGroup.filter(({ copies }) => copies > 0).length < 2)) {
    throw dataError(
      'Fewer than two groups have a complete haplotype: in every window the others have missing or unphased calls. ' +
        'Give a smaller --window-kb, or impute the missing calls first.',
      { parameter: 'windowKb' },
    );
  }
  return usable;
}

/** `chromosomes` is how many a draw takes from all groups together. */
export function describeSizes(job: Job, sizes: readonly SizeSharing[], names: string[], chromosomes: number): void {
  job.say('Windows', sizes.map(({ windows, kilobases }) => `${grouped(windows)} of ${kilobases} kb`).join(', '));
  const lostShare = ({ windows, byGroup }: SizeSharing): number =>
    1 - byGroup.reduce((total, { copies }) => total + copies, 0) / (windows * chromosomes);
  const losing = sizes.filter((size) => lostShare(size) > 0);
  if (losing.length > 0) {
    const shares = losing.map((size) => `${percent(lostShare(size))} at ${size.kilobases} kb`);
    job.say('Left out', `copies with a missing or unphased call: ${shares.join(', ')}`);
  }
  const thinned = sizes.filter((size) => lostShare(size) > MANY_LEFT_OUT);
  if (thinned.length > 0) {
    job.check({
      code: 'incomplete-haplotypes',
      level: 'warning',
      seen: `Over ${percent(MANY_LEFT_OUT)} of the copies have a missing or unphased call in windows of ${listSizes(thinned)}, which lowers sharing there.`,
      advice: 'Filter or impute first.',
    });
  }
  const absent = names.filter((_, group) => sizes.some(({ byGroup }) => byGroup[group].copies === 0));
  if (absent.length > 0)
    job.check({
      code: 'incomplete-haplotypes',
      level: 'warning',
      seen: `No complete haplotype in ${firstFew(absent)} at some window size: those shares are NA.`,
    });
  const saturated = sizes.filter(({ byGroup }) => !byGroup.some((sharing) => sharing.private.byType < NEARLY_ALL));
  if (saturated.length > 0) {
    job.check({
      code: 'all-private',
      level: 'warning',
      seen: `Nearly every haplotype is private in windows of ${listSizes(saturated)}, which then says little about the groups.`,
      advice: 'Use a smaller --window-kb, or drop rare SNPs first with peas filter --maf.',
    });
  }
}
