/** What the scans for selection ask, say and write alike. */
import type { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import type { Method } from '../../core/references.ts';
import { sortedNumbers } from '../../core/resampling/permutation.ts';
import { forTable } from '../../core/text/escape.ts';
import { counted, grouped, percent } from '../../core/text/phrases.ts';
import type { Cell } from '../../core/text/table.ts';
import type { Parameters } from '../../framework/parameters.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { type TestedSnps, testedBlocks } from './tested-snps.ts';

export const testParameters = {
  maf: {
    kind: 'number',
    min: 0,
    max: 0.45,
    default: 0.05,
    label: 'Minor allele, at least',
    help: 'Test the SNPs whose minor allele has at least this frequency. Rarer ones give wrong p-values.',
  },
  fdr: {
    kind: 'number',
    above: 0,
    max: 0.5,
    default: 0.05,
    label: 'False discovery rate',
    help: 'Flag the SNPs whose q-value is below this: the share of the flagged that may be false.',
  },
} as const satisfies Parameters;

/** Selection at a greater share of the SNPs is less likely than a test that does not fit. */
const MOST_PLAUSIBLE = 0.02;
const MOST_LISTED = 100;

export function sayTested(context: ToolContext, { genotypes, constant, rare, maf }: TestedSnps): void {
  const reasons = [
    constant > 0 && `${grouped(constant)} with the same call in all`,
    rare > 0 && `${grouped(rare)} by --maf ${maf}`,
  ].filter(Boolean);
  const others = reasons.length > 0 ? `; left out ${reasons.join(', ')}` : '';
  context.say('Tested', counted(genotypes.file.snpCount, 'SNP') + others);
}

export function describeTested({ genotypes, maf }: TestedSnps): string {
  const rule = maf > 0 ? `with a minor allele frequency of at least ${maf}` : 'that vary';
  return `the ${counted(genotypes.file.snpCount, 'SNP')} ${rule}`;
}

export function fdrMethod(fdr: number, more = ''): Method {
  return { text: `SNPs were flagged at a false discovery rate of ${fdr}${more}.`, citations: ['benjamini1995'] };
}

export function checkManyFlagged(context: ToolContext, tests: { name: string; share: number }[], advice: string): void {
  const many = tests.filter(({ share }) => share > MOST_PLAUSIBLE);
  if (many.length === 0) return;
  context.check({
    code: 'many-outliers',
    level: 'warning',
    title: 'Too many SNPs are flagged',
    seen: `Of the SNPs, ${many.map(({ name, share }) => `${name} flags ${percent(share)}`).join(', and ')}.`,
    effect: 'So many come more often from deep or nested structure than from selection, and most may be false.',
    advice,
  });
}

/** The tested SNPs with the lowest p-values, lowest first: their numbers, and their names, chromosomes and positions. */
export function strongestSnps(tested: TestedSnps, p: Float64Array): { snp: number; cells: Cell[] }[] {
  const limit = sortedNumbers(p)[MOST_LISTED - 1] ?? 1;
  const found: { snp: number; cells: Cell[] }[] = [];
  for (const { snps, first } of testedBlocks(tested)) {
    for (let row = 0; row < snps.length; row++) {
      if (p[first + row] <= limit)
        found.push({ snp: first + row, cells: [snps.name(row), snps.chrom(row) || null, snps.positions[row]] });
    }
  }
  return found.sort((a, b) => p[a.snp] - p[b.snp]).slice(0, MOST_LISTED);
}

/**
 * Lists for --extract: the flagged SNPs, and all others, tested or not. Where one ID names SNPs of both kinds, as a RAD
 * locus may, the lists hold places instead.
 */
export function writeSnpLists(
  context: ToolContext,
  { blocks, isTested }: TestedSnps,
  isFlagged: (snp: number) => boolean,
  outputs: { flagged: Output<never>; others?: Output<never> },
): void {
  let [snp, passed] = [0, 0];
  const flags = blocks.map(({ length }) =>
    new Uint8Array(length).map(() => Number(isTested[passed++] && isFlagged(snp++))),
  );
  const listed = (namesOf: (snps: SnpColumns) => string[]) => {
    const named = (at: number, flag: number): string[] =>
      flags[at].includes(flag) ? namesOf(blocks[at]).filter((_, row) => flags[at][row] === flag) : [];
    const flagged = new Set(blocks.flatMap((_, at) => named(at, 1)));
    const shared = flagged.size > 0 ? blocks.flatMap((_, at) => named(at, 0).filter((name) => flagged.has(name))) : [];
    return { flagged, shared, othersIn: (at: number) => named(at, 0).filter((name) => !flagged.has(name)) };
  };
  let lists = listed((snps) => snps.names().all());
  if (lists.shared.length > 0 && !blocks.some(({ positions }) => positions.includes(0)))
    lists = listed((snps) => Array.from(snps.positions, (position, row) => `${snps.chrom(row)}:${position}`));
  if (lists.shared.length > 0) {
    const others = counted(lists.shared.length, 'other SNP');
    context.say(
      'Note',
      `The lists cannot tell flagged SNPs from ${others} of the same name, and count those as flagged.`,
    );
  }
  const lines = (names: string[]): string => names.map((name) => `${forTable(name)}\n`).join('');
  context.outputs.write(outputs.flagged, lines([...lists.flagged]));
  if (!outputs.others) return;
  const file = context.outputs.create(outputs.others);
  for (const at of blocks.keys()) file.write(lines(lists.othersIn(at)));
}
