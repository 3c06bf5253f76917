/** An alignment of SNPs: a sequence for each sample, with IUPAC codes for heterozygotes and N for missing calls. */
import { max } from 'd3-array';
import type { Cells } from '../../core/formats/writing/call-text.kernel.ts';
import { type AlleleCounts, pooledAlleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { filterSnps } from '../../core/genotypes/block.ts';
import { isBase } from '../../core/genotypes/snp.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import { command, pathOf, SetRows } from './layout.ts';
import { uncalledSamples } from './record.ts';
import type { Caution, ExportOptions, ExportSet, Remark, Target } from './target.ts';

const IUPAC: Record<string, string> = { AC: 'M', AG: 'R', AT: 'W', CG: 'S', CT: 'Y', GT: 'K' };

const DROPPED: Remark = {
  label: 'Left out',
  describe: (n) => `${counted(n, 'SNP')} that IQ-TREE and RAxML would take as invariant, by --drop-invariant`,
};

const INVARIANT: Caution = (sites, among) => ({
  code: 'invariant-sites',
  level: 'warning',
  seen:
    `IQ-TREE and RAxML would take ${grouped(sites)} of the ${counted(among, 'site')} as invariant, ` +
    'since one of the alleles is in no sample, or only in heterozygotes.',
  effect: 'Both then refuse to correct for ascertainment, and without that a tree of SNPs has far too long branches.',
  advice: 'Give --drop-invariant.',
});

function letters(one: string, two: string): Cells {
  return { a: one || 'N', h: IUPAC[[one, two].sort().join('')] ?? (one || 'N'), b: two || 'N', missing: 'N' };
}

/** An ambiguity code may stand for either base, so a site varies only if each allele stands alone in some sample. */
function varies({ called, copies2, heterozygotes, homozygotes2 }: AlleleCounts, row: number): boolean {
  const onlyAllele2 = copies2[row] - heterozygotes[row] - homozygotes2[row];
  return onlyAllele2 > 0 && called[row] - heterozygotes[row] > onlyAllele2;
}

export interface AlignmentFormat extends Pick<Target, 'program' | 'names'> {
  ending: string;
  heading(set: ExportSet, siteCount: number): string;
  /** What stands before a sample's sequence. `width` is that of the longest name. */
  title(name: string, width: number): string;
  closing?(set: ExportSet): string;
}

export function alignmentTarget(format: AlignmentFormat): (options: ExportOptions) => Target {
  const { program, names, ending } = format;
  return ({ dropInvariant }) => ({
    program,
    files: { [ending]: 'the alignment', '.sites.tsv': 'the SNP at each of its sites' },
    names,
    order: 'input',
    takesAllele: isBase,
    keepsHaploid: () => true,
    open(set) {
      const countAlleles = pooledAlleleCounter(set.samples.length);
      const [rows, uncalled] = [new SetRows(set), uncalledSamples(set, 'IQ-TREE')];
      const sites = set.createWhenWritten('.sites.tsv');
      let [invariant, snpCount] = [0, 0];
      return {
        add(block) {
          const counts = countAlleles(block);
          const varying = filterSnps(block, (row) => varies(counts, row));
          invariant += block.snps.length - varying.snps.length;
          snpCount += block.snps.length;
          const kept = dropInvariant ? varying : block;
          if (kept.snps.length === 0) return 0;
          if (rows.snpCount === 0) sites.write(tableBytes([['site', 'snp', 'chrom', 'pos']]));
          const listed = Array.from(kept.snps, ({ chrom, pos }, row) => [
            rows.snpCount + row + 1,
            kept.snps.name(row),
            chrom,
            pos,
          ]);
          sites.write(tableBytes(listed));
          uncalled.add(kept);
          rows.add(kept);
          return kept.snps.length;
        },
        async finish() {
          if (dropInvariant) set.remark(DROPPED, invariant);
          else set.caution(INVARIANT, invariant, snpCount);
          if (rows.snpCount === 0) return undefined;
          set.facts.invariant_sites = invariant;
          uncalled.report();
          const file = set.create(ending);
          const width = max(set.samples, ({ name }) => name.length) ?? 0;
          const writeCalls = rows.callWriter(letters);
          file.write(format.heading(set, rows.snpCount));
          await rows.write(file, (text, sample, row) => {
            writeCalls(text.text(format.title(set.samples[sample].name, width)), row);
            text.newline();
          });
          file.write(format.closing?.(set) ?? '');
          const model = dropInvariant || invariant === 0 ? 'GTR+ASC' : 'GTR';
          return command('iqtree2', '-s', pathOf(set, ending), '-st', 'DNA', '-m', model);
        },
      };
    },
  });
}

/** Tree programs change or refuse other characters. */
export const TREE_NAMES = { sample: { forbidden: /[^\w.-]/g } };
