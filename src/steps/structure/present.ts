/** What a PCA and a fit of ancestry both say and write of the SNPs on which they rest. */
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import { type Cell, tableBytes } from '../../core/text/table.ts';
import { COLUMN, type Table } from '../../framework/table.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { OutputFile } from '../../jobs/outputs.ts';
import type { AxisRegion } from './regions.ts';
import { describeDropped, STRONG_R2, type UsableSnps } from './usable-snps.ts';

/** In a study, labels must stand apart from those of other analyses, and advice must name the study's flags. */
export interface Setting {
  amongOthers?: boolean;
}

/** Less than this moves a sample too little to be taken for admixed. */
const HARMFUL_MISSING = 0.2;
export const DROP_MISSING = 'A lower --geno or --mind drops the worst SNPs or samples.';

export function sayUsable(context: ToolContext, label: string, { file, dropped, maf }: UsableSnps): void {
  const reasons = describeDropped(dropped, maf);
  context.say(label, counted(file.snpCount, 'SNP') + (reasons && `; left out ${reasons}`));
}

/** For a methods text. */
export function describeUsable({ file, maf, pruned, reference, samples }: UsableSnps): string {
  const pruning = pruned
    ? `after pruning to r² of at most ${pruned.r2} within ${grouped(pruned.windowKb)} kb`
    : 'without pruning for LD';
  const rule = maf > 0 ? `with a minor allele frequency of at least ${maf}` : 'with both alleles';
  const over = reference.length < samples.length ? counted(reference.length, 'sample') : 'all samples';
  return `${counted(file.snpCount, 'SNP')} ${rule} over ${over}, ${pruning}`;
}

/** `linked` and `missing` say what LD and missing calls do to the result; the latter are noted from `mostMissing` on. */
export function checkUsable(
  context: ToolContext,
  { linkedShare, reference, samples, missing, file }: UsableSnps,
  harm: { linked: string; missing: string; mostMissing: number },
  { amongOthers }: Setting,
): void {
  if (linkedShare) {
    context.check({
      code: 'unpruned',
      level: 'warning',
      seen: `About ${Math.round(100 * linkedShare)}% of neighbouring SNPs are in strong LD (r² above ${STRONG_R2}).`,
      effect: harm.linked,
      advice: amongOthers
        ? 'A study prunes the SNPs that have positions, unless you give --no-prune.'
        : 'Give --prune.',
    });
  }
  const worst = reference
    .filter((sample) => missing[sample] / file.snpCount > harm.mostMissing)
    .sort((a, b) => missing[b] - missing[a])
    .map((sample) => `${samples[sample].name} (${percent(missing[sample] / file.snpCount)})`);
  if (worst.length === 0) return;
  context.check({
    code: 'missing-calls',
    level: reference.some((sample) => missing[sample] > HARMFUL_MISSING * file.snpCount) ? 'warning' : 'note',
    seen: `${counted(worst.length, 'sample lacks', 'samples lack')} over ${percent(harm.mostMissing)} of the calls: ${firstFew(worst)}.`,
    effect: harm.missing,
    advice: amongOthers ? DROP_MISSING : 'Drop the worst SNPs and samples first, with peas filter --geno and --mind.',
  });
}

export const axisNames = (axes: number[]): string =>
  firstFew(
    axes.map((axis) => `PC${axis + 1}`),
    5,
  );

export function checkAxesOfMissingCalls(context: ToolContext, axes: number[], effect: string): void {
  if (axes.length === 0) return;
  context.check({
    code: 'axis-follows-missing',
    level: 'warning',
    seen: `${axisNames(axes)} ${axes.length === 1 ? 'follows' : 'follow'} the calls that the samples lack.`,
    effect,
    advice: 'See whether it stays with well-called SNPs only (peas filter --geno 0.02).',
  });
}

/** `shown` is how many axes make the caller's result. Where SNPs are in LD throughout, that has the warning. */
export function checkRegions(
  context: ToolContext,
  usable: UsableSnps,
  regions: AxisRegion[],
  shown: number,
  subject: string,
): void {
  if (regions.length === 0) return;
  const [{ axis, chrom, from, to, share, snpShare }, ...others] = regions;
  const too = others.length > 0 ? ` One region holds ${axisNames(others.map((each) => each.axis))} too.` : '';
  context.check({
    code: 'axis-in-one-region',
    level: axis < shown && !usable.linkedShare ? 'warning' : 'note',
    seen: `PC${axis + 1} has ${percent(share)} of its weight in ${chrom}:${from}-${to}, which holds ${percent(snpShare)} of the SNPs.${too}`,
    effect: `${subject} shows the forms of that region, as of an inversion or a sex chromosome, and not ancestry.`,
    advice: usable.pruned ? 'See whether it stays without that region.' : 'See whether it stays with pruned SNPs.',
  });
}

const { snp, chrom, pos } = COLUMN;
export const SNP_COLUMNS = {
  snp,
  chrom,
  pos,
  a1: 'Allele 1',
  a2: 'Allele 2',
  a2_freq: { title: 'Frequency of allele 2', decimals: 3 },
};

/** A row for each SNP. `values` has, SNP by SNP, the cells that follow `SNP_COLUMNS`. */
export async function writeSnpRows(
  context: ToolContext,
  file: OutputFile,
  table: Pick<Table, 'header'>,
  { snps, frequencies }: UsableSnps,
  values: Float32Array = new Float32Array(),
): Promise<void> {
  const width = values.length / frequencies.length;
  let done = 0;
  file.write(table.header());
  for (const block of snps) {
    const names = block.names().all();
    const rows = names.map((name, row): Cell[] => {
      const place = [name, block.chrom(row), block.positions[row]];
      const own = values.subarray(done * width, (done + 1) * width);
      return [...place, block.allele1(row) || null, block.allele2(row) || null, frequencies[done++], ...own];
    });
    file.write(tableBytes(rows));
    await context.progress('Listing the SNPs', done / frequencies.length);
  }
}
