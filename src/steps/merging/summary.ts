/** Says what matching the loci of several inputs changed and lost. */
import { type Check, describeCheck } from '../../core/checks.ts';
import { dataError } from '../../core/errors.ts';
import { describeTally } from '../../core/formats/tally.ts';
import type { Repeats } from '../../core/merging/band.ts';
import { type MatchRules, REMARKS, STATUSES, type Status } from '../../core/merging/loci.ts';
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';
import type { Alignment } from './alignment.ts';

type Remark = keyof typeof REMARKS;
export type LocusCounts = Record<Status | Remark, number>;

export function noLoci(): LocusCounts {
  return Object.fromEntries([...STATUSES, ...Object.keys(REMARKS)].map((name) => [name, 0])) as LocusCounts;
}

export function countLoci({ loci, listed }: Alignment): LocusCounts {
  const counts = noLoci();
  for (const locus of listed) counts[loci.status(locus)]++;
  for (const remark of Object.keys(REMARKS) as Remark[]) {
    counts[remark] = listed.reduce((total, locus) => total + Number(loci.has(locus, remark)), 0);
  }
  return counts;
}

const snps = (count: number): string => counted(count, 'SNP');

function describeLosses(counts: LocusCounts, rules: MatchRules): string[] {
  const losses: [number, string][] = [
    [rules.loci === 'shared' ? counts.absent : 0, 'absent from some of the files'],
    [counts.moved, 'moved: the same ID at another position'],
    [counts.mismatch, 'whose alleles do not match'],
    [rules.ambiguous === 'drop' ? counts.ambiguous : 0, 'by --ambiguous drop'],
  ];
  return losses.filter(([count]) => count > 0).map(([count, why]) => `${snps(count)} ${why}`);
}

function doubtsAbout(counts: LocusCounts, rules: MatchRules): Check[] {
  const keepsAmbiguous = rules.ambiguous === 'keep';
  const symmetric = keepsAmbiguous ? Math.max(0, counts.ambiguous - counts.blind) : 0;
  const doubts: [count: number, code: string, seen: string, advice?: string][] = [
    [
      counts.guessedStrand > 0 ? symmetric : 0,
      'strand',
      `with alleles A/T or C/G may be on the wrong strand, since ${grouped(counts.guessedStrand)} of the others had to be flipped.`,
      'In merge and shared, --ambiguous drop leaves them out.',
    ],
    [
      keepsAmbiguous ? counts.blind : 0,
      'strand',
      'without alleles in any file had to be matched by code, which is right only if the files were coded alike.',
    ],
    [
      counts.wrongStrand,
      'strand',
      'that did not match would match on the other strand.',
      'Check the strands that the files declare.',
    ],
    [
      counts.otherId,
      'unmatched-snps',
      'had another ID at the same position in a later file.',
      'In merge and shared, --match pos takes them as one.',
    ],
    [
      counts.moved > counts.kept ? counts.moved : 0,
      'unmatched-snps',
      'moved.',
      'The files may be on different builds; in merge and shared, --match id keeps them.',
    ],
    [
      counts.idElsewhere,
      'unmatched-snps',
      'stood at different positions in two files, and count twice.',
      'In merge, --match id takes them as one.',
    ],
  ];
  return doubts
    .filter(([count]) => count > 0)
    .map(([count, code, seen, advice]) => ({ code, level: 'warning', seen: `${snps(count)} ${seen}`, advice }));
}

/** A VCF that was called on its own lists only what varies in its samples, so what all files have is a biased few. */
function checkJoinLoss(job: Job, { origins, listed }: Alignment, counts: LocusCounts, rules: MatchRules): void {
  const lacking = counts.absent + counts.moved + counts.mismatch;
  if (lacking * 2 <= listed.length) return;
  const share = `${grouped(lacking)} of ${snps(listed.length)} (${percent(lacking / listed.length)})`;
  const mayBeCalledAlone = counts.absent * 2 > lacking && origins.some(({ statesReference }) => statesReference);
  const effect = mayBeCalledAlone
    ? 'A VCF that was called on its own lacks the sites at which its samples all have the reference allele, so diversity and distances from this join are biased.'
    : 'Results rest on the few that all files have, which may not be typical of the genome.';
  job.check({
    code: 'join-loss',
    level: 'warning',
    seen: rules.loci === 'all' ? `The files do not share ${share}.` : `The join loses ${share}.`,
    effect,
    advice: mayBeCalledAlone
      ? 'Call all samples together (joint calling), and give that one VCF.'
      : 'Check that the files are on one build of the genome and name their SNPs alike.',
  });
}

/** Throws where nothing is left. */
export function reportLoci(job: Job, alignment: Alignment, counts: LocusCounts, rules: MatchRules): void {
  const { origins, tally } = alignment;
  const [losses, doubts] = [describeLosses(counts, rules), doubtsAbout(counts, rules)];
  if (counts.kept === 0) {
    const files = firstFew(origins.map(({ path }) => path));
    const advice =
      doubts.map((doubt) => describeCheck(doubt).text).join(' ') ||
      (counts.absent > 0 ? 'peas merge --loci all keeps SNPs that some files lack.' : '');
    const causes = [...losses, ...describeTally(tally, 'unchosen')].join('; ') || 'all that were not chosen';
    throw dataError(`${files} have no SNP in common. Left out: ${causes}. ${advice}`.trim(), {
      parameter: counts.moved > 0 ? 'match' : undefined,
    });
  }
  const changes: [string, number, string][] = [
    ['Swapped', counts.swapped, 'whose alleles were listed in the other order'],
    ['Flipped', counts.flipped, 'from the other strand'],
    ['Ambiguous', rules.ambiguous === 'keep' ? counts.ambiguous : 0, 'kept, whose strand the alleles cannot confirm'],
    ['Filled', rules.loci === 'all' ? counts.absent : 0, 'with missing calls for the files that lack them'],
    ['Reduced', counts.multiallelic, 'with more than two alleles among the files to the two most frequent'],
    ['Moved', counts.otherPosition, 'to the position in the first file'],
  ];
  for (const [label, count, text] of changes) if (count > 0) job.say(label, `${snps(count)} ${text}`);
  for (const loss of losses) job.say('Left out', loss);
  for (const doubt of doubts) job.check(doubt);
  checkJoinLoss(job, alignment, counts, rules);
}

export function reportLostCalls(job: Job, count: number): void {
  if (count > 0) job.say('Reduced', `${counted(count, 'call')} with a third allele became missing`);
}

export function reportLostFields(job: Job, count: number): void {
  if (count > 0)
    job.say('Dropped', `any VCF fields other than GT and FILTER, from ${counted(count, 'joined or changed row')}`);
}

/** Beyond this share of conflicts, genotyping error is a poor explanation. */
const SUSPICIOUS_CONFLICTS = 0.05;

export function reportRepeats(job: Job, { compared, conflicts }: Repeats): void {
  if (compared === 0) return;
  job.say('Repeated', `${counted(compared, 'call')} given twice; ${counted(conflicts, 'conflict')} became missing`);
  if (conflicts / compared <= SUSPICIOUS_CONFLICTS) return;
  job.check({
    code: 'conflicting-calls',
    level: 'warning',
    seen: `${percent(conflicts / compared)} of the calls that two files have for one sample conflict.`,
    advice: 'If different individuals have the same name, rename them.',
  });
}
