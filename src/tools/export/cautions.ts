/** Checks that several targets share. */
import type { Block } from '../../core/genotypes/block.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import { countBySample } from '../../steps/snp-statistics/sample-counts.kernel.ts';
import type { ExportSet } from './target.ts';

/** Finds the samples without any call among the SNPs that it is shown, at which `program` stops. */
export function uncalledSamples(set: ExportSet, program: string): { add(block: Block): void; report(): void } {
  let uncalled = [...set.samples.keys()];
  return {
    add(block) {
      if (uncalled.length === 0) return;
      const { missing } = countBySample(block);
      uncalled = uncalled.filter((sample) => missing[sample * 2] === block.snps.length);
    },
    report() {
      const names = uncalled.map((sample) => set.samples[sample].fullName);
      const seen = `${counted(names.length, 'sample has', 'samples have')} no call in the files: ${firstFew(names)}.`;
      const [effect, advice] = [`${program} stops at such a sample.`, 'Leave such samples out with --remove.'];
      set.caution(() => ({ code: 'no-calls', level: 'warning', seen, effect, advice }), names.length);
    },
  };
}
