import type { Check } from '../../core/checks.ts';
import type { Tally } from '../../core/formats/tally.ts';
import { counted, percent } from '../../core/text/phrases.ts';

/** Errors and paralogs leave a few heterozygotes in haploid data. More than this share speaks of diploids. */
const MOST_HETEROZYGOUS = 0.05;

/** What reading found of haploid calls, and what --ploidy 1 or, `bySheet`, a column of ploidy did. */
export function ploidyChecks({ haploid = 0, notHaploid = 0 }: Tally, bySheet = false): Check[] {
  const checks: Check[] = [];
  if (haploid > 0) {
    checks.push({
      code: 'haploid',
      level: 'note',
      seen: `${counted(haploid, 'call is', 'calls are')} haploid, and each counts as one allele.`,
      effect: 'HWE, f, fis and observed heterozygosity use diploid calls only.',
    });
  }
  if (notHaploid === 0) return checks;
  const share = notHaploid / (notHaploid + haploid);
  const lost = `${counted(notHaploid, 'heterozygous call')} (${percent(share)} of ${bySheet ? 'their' : 'all'} calls)`;
  const seen = `${bySheet ? 'In the samples whose ploidy is 1' : 'Under --ploidy 1'}, ${lost} became missing.`;
  if (share <= MOST_HETEROZYGOUS) return [...checks, { code: 'haploid', level: 'note', seen }];
  const effect =
    'That is many for haploids. If the samples are diploid, rare alleles are lost and every result is off.';
  const advice = bySheet ? 'Give diploids a ploidy of 2 in the sheet.' : 'Leave out --ploidy for diploids.';
  return [...checks, { code: 'haploid', level: 'warning', seen, effect, advice }];
}

/** For what is written in a form that has two alleles for every call. */
export function doubledCheck(calls: number, format: string, advice: string): Check {
  return {
    code: 'haploid',
    level: 'warning',
    seen: `${counted(calls, 'haploid call was', 'haploid calls were')} written as homozygous, since ${format} cannot hold them.`,
    effect: 'A program that reads the file counts each allele twice, which makes FST and inbreeding too high.',
    advice,
  };
}
