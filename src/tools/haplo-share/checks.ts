/** What took part in haplotype sharing, and what can make it misleading. */
import { extent, sum } from 'd3-array';
import type { Check } from '../../core/checks.ts';
import { counted, firstFew, grouped, percent, quoted } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';
import { type HaplotypeSharing, listSizes, type SizeSharing } from './analyse.ts';

/** What `also_in` says of a private haplotype. */
export const PRIVATE = 'none';
const MISLEADING_RATIO = 1.2;
const NEARLY_ALL = 0.9;
const MANY_LEFT_OUT = 0.2;
/** Where so few cost many haplotypes all the same, the check on those that are left out says so. */
const FEW_UNPHASED = 0.01;

function warn(job: Job, applies: boolean, check: Omit<Check, 'level'> & Partial<Check>): void {
  if (applies) job.check({ level: 'warning', ...check });
}

export function reportGroups(job: Job, { survey, ploidies, groups, names, options }: HaplotypeSharing): void {
  const unphased = 1 - survey.phasedHeterozygotes / survey.heterozygotes;
  warn(job, unphased > 0, {
    code: 'incomplete-haplotypes',
    level: unphased < FEW_UNPHASED ? 'note' : 'warning',
    seen: `${percent(unphased)} of the heterozygotes are unphased.`,
    effect: 'A sample is left out of each window in which it has one.',
  });
  // The second chromosome of such a sample is drawn like any other, and is absent wherever the sample is haploid.
  const mixed = ploidies.filter((ploidy) => ploidy === 'mixed').length;
  warn(job, mixed > 0, {
    code: 'haploid',
    seen: `${counted(mixed, 'sample is', 'samples are')} haploid at some SNPs and diploid at others.`,
    effect:
      'Where it is haploid, a sample has one haplotype; the other is reported as left out, and --draw gets fewer.',
    advice: 'Run the haploid chromosomes on their own, with --chr.',
  });
  const unclear = names.filter((name) => name === PRIVATE || name.includes('+')).map(quoted);
  warn(job, unclear.length > 0, {
    code: 'unclear-names',
    seen: `In also_in, ${PRIVATE} means private and + joins groups, so ${firstFew(unclear)} can be misread there.`,
    advice: 'Rename them with --group.',
  });
  const { draw, repeats } = options;
  const [few = 0, many = 0] = extent(groups, ({ chromosomes }) => chromosomes.length);
  warn(job, draw === undefined && many >= few * MISLEADING_RATIO, {
    code: 'unequal-samples',
    seen: `The groups have from ${grouped(few)} to ${grouped(many)} chromosomes, and larger ones look more private.`,
    advice: `Give --draw ${few} to compare equal numbers of chromosomes.`,
    remedy: { set: { draw: few } },
  });
  const described = groups.map(({ name, chromosomes }) => `${name} (${grouped(chromosomes.length)})`);
  job.say('Groups', `with their chromosomes: ${firstFew(described, 8)}`);
  if (draw) job.say('Drawn', `${counted(draw, 'chromosome')} from each group, ${counted(repeats, 'time')}`);
}

export function reportWindows(job: Job, { sizes, empty, groups, names, options }: HaplotypeSharing): void {
  warn(job, empty.length > 0, {
    code: 'empty-result',
    seen: `No window of ${listSizes(empty)} holds ${options.minSnps} SNPs, so the tables have no rows for that size.`,
  });
  job.say('Windows', sizes.map(({ windows, kilobases }) => `${grouped(windows)} of ${kilobases} kb`).join(', '));
  const drawn = sum(groups, ({ chromosomes }) => options.draw ?? chromosomes.length);
  const lostShare = ({ windows, byGroup }: SizeSharing): number =>
    1 - sum(byGroup, ({ copies }) => copies) / (windows * drawn);
  const lost = sizes.flatMap((size) =>
    lostShare(size) > 0 ? `${percent(lostShare(size))} at ${size.kilobases} kb` : [],
  );
  if (lost.length > 0) job.say('Left out', `copies with a missing or unphased call: ${lost.join(', ')}`);
  const thinned = sizes.filter((size) => lostShare(size) > MANY_LEFT_OUT);
  warn(job, thinned.length > 0, {
    code: 'incomplete-haplotypes',
    seen: `Over ${percent(MANY_LEFT_OUT)} of the copies have a missing or unphased call in windows of ${listSizes(thinned)}, which lowers sharing there.`,
    advice: 'Filter or impute first.',
  });
  const absent = names.filter((_, group) => sizes.some(({ byGroup }) => byGroup[group].copies === 0));
  warn(job, absent.length > 0, {
    code: 'incomplete-haplotypes',
    seen: `No complete haplotype in ${firstFew(absent)} at some window size: those shares are NA.`,
  });
  const saturated = sizes.filter(({ byGroup }) => !byGroup.some((sharing) => sharing.private.byType < NEARLY_ALL));
  warn(job, saturated.length > 0, {
    code: 'all-private',
    seen: `Nearly every haplotype is private in windows of ${listSizes(saturated)}, which then says little about the groups.`,
    advice: 'Use a smaller --window-kb, or drop rare SNPs first with peas filter --maf.',
  });
}
