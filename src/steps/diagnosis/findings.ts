/** A diagnosis in words: for each condition a warning, a note or a pass, or nothing where it could not be judged. */
import { type Check, CONDITIONS, type Concerns, type Condition } from '../../core/checks.ts';
import { counted, firstFew, grouped, listed, rounded } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';
import { inbreedingCheck } from '../checks/inbred.ts';
import { isNearlyIdentical, type Pair, samplesToDrop } from '../relatives/method.ts';
import { describeLength, pairName } from '../relatives/present.ts';
import { ONE_LOCUS_BP, type RelativesScreen, SHORTEST_GENOME_BP } from '../relatives/relatives.ts';
import { fisOf } from '../snp-statistics/kernel.ts';
import { missingBySample } from '../snp-statistics/sample-counts.kernel.ts';
import { LEAST_DEPTH, missedHeterozygotes, shallowSamples } from './depth.ts';
import type { Diagnosis } from './diagnose.ts';
import { worthOfSamples } from './odd-samples.ts';
import { areHarmful, areSetAside } from './paralogs.ts';
import { median } from './spread.ts';
import { shiftedPairs } from './unequal-samples.ts';

export interface Finding extends Check {
  /** The samples that are at fault, where some are. */
  samples?: readonly number[];
}

/** What each condition does to a whole study. Its distances look at unequal samples themselves, on all SNPs. */
const HARMS_TO_A_STUDY: Concerns['harms'] = {
  paralogs: 'They raise heterozygosity, and lower FIS and FST.',
  'sex-linked': 'They shift heterozygosity and FIS, and can part the sexes in a PCA.',
  'third-alleles': 'That lowers heterozygosity, π and the distances between samples.',
  'low-depth': 'That lowers observed heterozygosity, raises FIS and hides relatives.',
  inbred: 'Tests of HWE then fail at sound SNPs, and relatives can be missed.',
  'mixed-sample': "Such samples raise their population's heterozygosity, and were not judged as relatives.",
  mislabelled: 'A wrong label lowers FST, and raises diversity and FIS.',
  relatives:
    'Relatives within a population raise its FST with the others and lower its diversity, and a family can take an axis of a PCA.',
};

export const STUDY_CONCERNS: Concerns = { harms: HARMS_TO_A_STUDY, bySample: true };

/** Fewer odd samples than this share of their population hardly move its allele frequencies. */
const TELLING_SHARE = 0.05;
/** More are no accident of the lab. Dropping hybrids, or most samples of a shallow run, mends nothing. */
const [MOST_CONTAMINATED, MOST_SHALLOW_SHARE] = [2, 0.2];
const NOTABLE_PARALOGS = 0.03;
/** Values per SNP are low by about half of this share. Values per base are more so, which `diversity` checks itself. */
const MANY_THIRD_ALLELES = 0.07;
const HARMFUL_SEX_LINKED = 0.01;
/** Of the pairs of populations. */
const MANY_SHIFTED = 0.25;

const namesOf = ({ samples }: Diagnosis, which: readonly number[]): string[] => which.map((at) => samples[at].name);

function paralogs({ paralogs: found }: Diagnosis): Finding[] {
  const code = 'paralogs';
  if (!found.isJudged) return [];
  if (found.shareOfHeterozygotes < NOTABLE_PARALOGS || found.count < 5)
    return [{ code, level: 'pass', seen: 'Next to no SNP is heterozygous in too many samples.' }];
  const seen = `About ${rounded(100 * found.shareOfSnps, 2)}% of the common SNPs are heterozygous in far more than half of the samples`;
  if (areHarmful(found) && !areSetAside(found))
    return [{ code, level: 'warning', seen: `${seen}, as in clones, polyploids or the offspring of one cross.` }];
  return [
    {
      code,
      level: areHarmful(found) ? 'warning' : 'note',
      seen: `${seen}, as happens where the reads of two loci were taken for one.`,
      advice: 'Give --paralogs to peas filter or peas study.',
      remedy: { set: { paralogs: true } },
    },
  ];
}

function sexLinked({ sex }: Diagnosis): Finding[] {
  if (!sex) return [];
  const code = 'sex-linked';
  const findings = sex.chromosomes.map(
    ({ sex: which, samples, names }): Finding => ({
      code: 'sex-chromosomes',
      level: 'warning',
      seen: `The ${counted(samples, which)} have next to no heterozygous calls on chromosome ${firstFew(names, 5)}, as on a sex chromosome.`,
      advice: names.length > 5 ? 'Leave them out with --not-chr.' : `Give --not-chr ${names.join(',')}.`,
      remedy: { set: { notChr: names } },
    }),
  );
  const isHarmful = sex.shareOfSnps >= HARMFUL_SEX_LINKED;
  if (isHarmful || (sex.count > 0 && findings.length === 0)) {
    findings.push({
      code,
      level: isHarmful ? 'warning' : 'note',
      seen: `About ${rounded(100 * sex.shareOfSnps, 2)}% of the SNPs differ between the sexes in heterozygosity or in missing calls, as those on sex chromosomes do.`,
      advice: 'Give --sex-linked to peas filter or peas study.',
      remedy: { set: { sexLinked: true } },
    });
  }
  if (findings.length > 0 || !sex.hasPower) return findings;
  return [{ code, level: 'pass', seen: 'No screened SNP differs between the sexes as those on sex chromosomes do.' }];
}

function thirdAlleles({ thirdAlleles: share = 0, screen }: Diagnosis): Finding[] {
  if (share < MANY_THIRD_ALLELES || screen.snps.length < 100) return [];
  const seen = `About ${rounded(100 * share, 2)}% of the SNPs that vary have a third allele, and calls with it are read as missing.`;
  return [
    {
      code: 'third-alleles',
      level: 'warning',
      seen,
      advice: 'State that beside the values, or use a program that counts every allele.',
    },
  ];
}

function lowDepth(diagnosis: Diagnosis): Finding[] {
  const { depth, samples } = diagnosis;
  const code = 'low-depth';
  if (!depth) return [];
  const shallow = shallowSamples(depth);
  if (shallow.length === 0)
    return [
      {
        code,
        level: 'pass',
        title: 'Read depth',
        seen: `Every sample has a mean of ${LEAST_DEPTH} or more reads a call.`,
      },
    ];
  const reads = (sample: number): string => rounded(depth[sample], 2);
  const names = firstFew(shallow.map((sample) => `${samples[sample].name} (${reads(sample)})`));
  const usual = median(shallow.map((sample) => depth[sample]));
  const missed = Math.round(100 * missedHeterozygotes(usual));
  const leaveOut = shallow.map((sample) => ({ sample: samples[sample].name, reason: `mean depth ${reads(sample)}` }));
  const areFew = shallow.length <= MOST_SHALLOW_SHARE * samples.length;
  const byLikelihoods = `Use a program that works from genotype likelihoods, such as ANGSD: a limit of ${LEAST_DEPTH} reads would leave these samples too few calls.`;
  return [
    {
      code,
      level: 'warning',
      samples: shallow,
      seen: `${counted(shallow.length, 'sample has', 'samples have')} a mean of under ${LEAST_DEPTH} reads a call, at which about ${missed}% of heterozygotes pass for homozygotes: ${names}.`,
      ...(areFew
        ? { advice: 'Give the list of peas qc to --remove.', remedy: { leaveOut } }
        : { advice: byLikelihoods }),
    },
  ];
}

function inbred({ groups, depth, populations }: Diagnosis): Finding[] {
  const judged = groups.filter(
    ({ name, diversity }) => (name !== undefined || !populations.labelled) && fisOf(diversity) !== null,
  );
  // One cause, once: where low depth explains the lack of heterozygotes, its own warning does so.
  const unexplained = judged.filter(({ members, diversity }) => {
    if (!depth || !members.some((sample) => depth[sample] < LEAST_DEPTH)) return true;
    const missed = members.reduce((sum, sample) => sum + (missedHeterozygotes(depth[sample]) || 0), 0) / members.length;
    return (fisOf(diversity) as number) > 0.1 + 2 * missed;
  });
  const found = inbreedingCheck(
    unexplained.map(({ name, members, diversity }) => ({ name, samples: members.length, diversity })),
    groups.every(({ diversity }) => diversity.observed === 0),
  );
  if (found) return [found];
  if (judged.length === 0 || unexplained.length < judged.length) return [];
  return [
    {
      code: 'inbred',
      level: 'pass',
      seen: 'Heterozygotes are about as common as random mating makes them, or more so.',
    },
  ];
}

function unequalSamples({ screen, groups }: Diagnosis): Finding[] {
  const { shifted, share } = shiftedPairs(screen, groups);
  if (shifted.length === 0) return [];
  const [{ pair, value, robust }] = shifted;
  const names = pair.map(({ name, members }) => `${name} (${counted(members.length, 'sample')})`);
  return [
    {
      code: 'unequal-samples',
      level: share >= MANY_SHIFTED ? 'warning' : 'note',
      seen: `Between ${listed(names)}, an FST that weights by sample size is about ${rounded(value, 2)}, and one that does not ${rounded(robust, 2)}.`,
      advice: 'Draw equal samples with peas sample --per-pop.',
    },
  ];
}

function mixedSamples(diagnosis: Diagnosis): Finding[] {
  const { mixed, hybrids, groups, samples, diploid } = diagnosis;
  const code = 'mixed-sample';
  if (mixed.size === 0) {
    const isJudged = diploid.filter(Boolean).length >= 8 && diagnosis.genomeBp >= ONE_LOCUS_BP;
    return isJudged ? [{ code, level: 'pass', seen: 'No sample is far more heterozygous than its like.' }] : [];
  }
  const ofHybrids = new Set(groups.flatMap(({ name, members }) => (hybrids.includes(name as string) ? members : [])));
  const single = [...mixed].filter(([sample]) => !ofHybrids.has(sample)).sort(([, a], [, b]) => b - a);
  const times = (ratio: number): string => (Number.isFinite(ratio) ? ` (${ratio.toFixed(1)} times)` : '');
  const names = firstFew(single.map(([sample, ratio]) => samples[sample].name + times(ratio)));
  const seen = [
    hybrids.length > 0 &&
      `The samples of ${listed(hybrids)} are far more heterozygous than any other population, as first-generation hybrids are.`,
    single.length > 0 &&
      `${counted(single.length, 'sample is', 'samples are')} far more heterozygous than is usual here, as mixed DNA and hybrids are: ${names}.`,
  ];
  const isAccident = single.length > 0 && single.length <= MOST_CONTAMINATED;
  const leaveOut = single.map(([sample]) => ({
    sample: samples[sample].name,
    reason: 'far too heterozygous, as mixed DNA is',
  }));
  return [
    {
      code,
      level: 'warning',
      samples: [...mixed.keys()],
      seen: seen.filter(Boolean).join(' '),
      advice:
        single.length === 0
          ? 'Keep them for a PCA or for ancestry, but do not read them as a population that mates at random.'
          : 'A hybrid lies between its parents in a PCA, and may stay; leave out any other.',
      remedy: isAccident ? { leaveOut } : undefined,
    },
  ];
}

const isDuplicate = (relatives: RelativesScreen) => (pair: Pair) => relatives.degreeOf(pair) === 'duplicate';

/** Each sample that should go, with the closest pair in which it is. */
function relativesToDrop(diagnosis: Diagnosis): Map<number, Pair> {
  const { relatives, close, screen } = diagnosis;
  if (!relatives || close.length === 0) return new Map();
  const dropped = new Set(
    samplesToDrop(worthOfSamples(diagnosis, missingBySample(screen)), close, isDuplicate(relatives)),
  );
  const reasons = new Map<number, Pair>();
  for (const pair of close) {
    for (const sample of [pair.first, pair.second])
      if (dropped.has(sample) && !reasons.has(sample)) reasons.set(sample, pair);
  }
  return reasons;
}

function mislabelled(diagnosis: Diagnosis): Finding[] {
  const { relatives, samples, populations, groups } = diagnosis;
  const code = 'mislabelled';
  if (
    !relatives?.distances ||
    diagnosis.genomeBp < ONE_LOCUS_BP ||
    groups.filter(({ name, members }) => name && members.length >= 4).length < 2
  )
    return [];
  // A duplicate under the wrong label is to be dropped, not moved.
  const dropped = diagnosis.mislabelled.size > 0 ? relativesToDrop(diagnosis) : new Map<number, Pair>();
  const found = [...diagnosis.mislabelled].filter(([sample]) => {
    const pair = dropped.get(sample);
    return !(pair && isDuplicate(relatives)(pair));
  });
  if (diagnosis.mislabelled.size === 0)
    return [{ code, level: 'pass', seen: 'No sample clearly lies among another population than its own.' }];
  if (found.length === 0) return [];
  const label = (sample: number): string => populations.names[populations.ofSample[sample]];
  const names = found.map(([sample, likelier]) => `${samples[sample].name} (${label(sample)}, among ${likelier})`);
  return [
    {
      code,
      level: 'warning',
      samples: found.map(([sample]) => sample),
      seen: `${counted(found.length, 'sample lies', 'samples lie')} among another population than the label says: ${firstFew(names, 4)}.`,
      advice: 'Look up the records: a migrant may keep its label, and a mix-up should be mended.',
      remedy: { relabel: found.map(([sample, population]) => ({ sample: samples[sample].name, population })) },
    },
  ];
}

/** Whether the search could find the first degree. A lack of heterozygotes makes kinship too low for that. */
export function tellsFirstDegree({ relatives, depth }: Diagnosis): boolean {
  if (!relatives?.tells.firstDegree) return false;
  const hidden = relatives.inbred.filter((inbred, sample) => inbred || (depth && depth[sample] < LEAST_DEPTH));
  return hidden.length <= MOST_SHALLOW_SHARE * relatives.inbred.length;
}

function relatives(diagnosis: Diagnosis): Finding[] {
  const { relatives: screen, close } = diagnosis;
  const code = 'relatives';
  if (!screen) return [];
  if (close.length === 0) {
    const sought = tellsFirstDegree(diagnosis) ? 'duplicates or first-degree relatives' : 'duplicates';
    const rest = tellsFirstDegree(diagnosis) ? '' : ' Other relatives could not be judged.';
    return screen.tells.duplicates ? [{ code, level: 'pass', seen: `No ${sought} were found.${rest}` }] : [];
  }
  const isAlike = (pair: Pair): boolean => screen.short || isNearlyIdentical(pair, screen.degreeOf(pair));
  const copies = close.filter(isDuplicate(screen));
  const alike = copies.filter(isAlike).length;
  const kinds = [
    copies.length > alike && `${counted(copies.length - alike, 'pair')} of duplicates`,
    alike > 0 && `${counted(alike, 'pair')} with nearly the same calls`,
    close.length > copies.length && `${counted(close.length - copies.length, 'pair')} of first-degree relatives`,
  ].filter((kind) => kind !== false);
  const dropped = [...relativesToDrop(diagnosis)].sort(([a], [b]) => a - b);
  const leaveOut = dropped.map(([sample, pair]) => {
    const [own, other] = namesOf(diagnosis, [sample, pair.first + pair.second - sample]);
    const relation = !isDuplicate(screen)(pair)
      ? 'first-degree relative of'
      : isAlike(pair)
        ? 'nearly the same calls as'
        : 'duplicate of';
    return { sample: own, reason: `${relation} ${other}` };
  });
  return [
    {
      code,
      level: 'warning',
      samples: dropped.map(([sample]) => sample),
      seen: `The samples hold ${listed(kinds)}: ${firstFew(close.map((pair) => pairName(screen, pair, ' with ')))}.`,
      advice: screen.short
        ? 'Find out whether these are duplicates, and if so leave out one of each.'
        : 'Leave out one of each pair, unless families are what you study. Give the list of peas qc to --remove.',
      remedy: { leaveOut },
    },
  ];
}

/** Says where relatives could not be told from chance. */
function unjudgedRelatives({ relatives: screen }: Diagnosis): Check | undefined {
  if (!screen || screen.tells.firstDegree) return undefined;
  const isShort = screen.short || (screen.genomeBp < SHORTEST_GENOME_BP && !screen.hasUnplaced);
  const few = `The autosomal SNPs say only as much as ${grouped(Math.round(screen.snpCount * screen.snpWorth))} common ones would.`;
  return {
    code: isShort ? 'short-genome' : 'few-shared-snps',
    level: 'note',
    seen: isShort ? describeLength(screen) : few,
    effect: 'That is too little to tell relatives from chance.',
  };
}

const FINDERS: Record<Condition, (diagnosis: Diagnosis) => Finding[]> = {
  paralogs,
  'sex-linked': sexLinked,
  'third-alleles': thirdAlleles,
  'low-depth': lowDepth,
  inbred,
  'unequal-samples': unequalSamples,
  'mixed-sample': mixedSamples,
  mislabelled,
  relatives,
};

function areTooFewToMatter({ groups }: Diagnosis, samples: readonly number[]): boolean {
  const odd = new Set(samples);
  return groups.every(
    ({ members }) => members.filter((sample) => odd.has(sample)).length < TELLING_SHARE * members.length,
  );
}

/** The checks of the conditions that harm an analysis, each with what it does there. */
export function checksFor(diagnosis: Diagnosis, { harms, bySample }: Concerns): Check[] {
  const checks = CONDITIONS.filter((condition) => condition in harms).flatMap((condition) =>
    FINDERS[condition](diagnosis).map(({ samples, ...check }): Check => {
      if (check.level === 'pass') return check;
      const isSlight = check.level === 'note' || (samples && !bySample && areTooFewToMatter(diagnosis, samples));
      return isSlight ? { ...check, level: 'note' } : { ...check, effect: harms[condition] };
    }),
  );
  const unjudged = bySample && 'relatives' in harms && unjudgedRelatives(diagnosis);
  return unjudged ? [...checks, unjudged] : checks;
}

export function raiseFindings(job: Pick<Job, 'check'>, diagnosis: Diagnosis, concerns: Concerns): void {
  for (const check of checksFor(diagnosis, concerns)) job.check(check);
}
