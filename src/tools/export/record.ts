import type { Block } from '../../core/genotypes/block.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import { type NameKind, type NameRules, type Renaming, shortNames, writeNameKey } from '../../core/text/short-names.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { missingBySample } from '../../steps/snp-statistics/sample-counts.kernel.ts';
import type { Caution, ExportSet, Remark } from './target.ts';

const KINDS: Record<NameKind, string> = { sample: 'sample', pop: 'population', snp: 'SNP', chrom: 'chromosome' };

/** What an export did for its target, gathered over all sets and then told once. */
export class ExportRecord {
  private readonly remarks = new Map<Remark, number>();
  private readonly keys = new Map<NameKind, Map<string, string>>();
  private readonly cautions = new Map<Caution, [amount: number, among: number]>();
  private readonly otherKeys = new Map<string, Renaming>();
  private snpKey: [string, string][] = [];

  remark(remark: Remark, amount = 1): void {
    if (amount > 0) this.remarks.set(remark, (this.remarks.get(remark) ?? 0) + amount);
  }

  caution(caution: Caution, amount = 1, among = 0): void {
    const [before, amongBefore] = this.cautions.get(caution) ?? [0, 0];
    this.cautions.set(caution, [before + amount, amongBefore + among]);
  }

  renameFor(renaming: Renaming): void {
    this.otherKeys.set(`${renaming.target} ${renaming.kind}`, renaming);
  }

  /** A later short name for the same name takes the place of the earlier one. */
  rename(kind: NameKind, names: readonly string[], shorts: readonly string[]): void {
    if (kind === 'snp') {
      // SNP names may repeat, and are too many to list those that stay.
      this.snpKey = names.flatMap((name, index): [string, string][] =>
        name === shorts[index] ? [] : [[name, shorts[index]]],
      );
      return;
    }
    const key = this.keys.get(kind) ?? new Map<string, string>();
    for (const [index, name] of names.entries()) key.set(name, shorts[index]);
    this.keys.set(kind, key);
  }

  /** Without rules the target does not hold such names. */
  shorten(kind: NameKind, names: readonly string[], rules: NameRules | undefined): readonly string[] {
    if (!rules) return names;
    const shorts = shortNames(names, rules);
    this.rename(kind, names, shorts);
    return shorts;
  }

  describe(label: Remark['label']): string[] {
    return [...this.remarks]
      .filter(([remark]) => remark.label === label)
      .map(([remark, amount]) => remark.describe(amount));
  }

  /** Writes the key and the summary's lines. Returns the path of the key, if there is one. */
  tell(context: ToolContext, target: string): string | undefined {
    for (const text of this.describe('Left out')) context.say('Left out', text);
    let path: string | undefined;
    const keys = [...this.keys].map(([kind, key]): [NameKind, [string, string][]] => [kind, [...key]]);
    for (const [kind, pairs] of [...keys, ['snp', this.snpKey] as const]) {
      const changes = pairs.filter(([name, short]) => name !== short);
      if (changes.length === 0) continue;
      path = writeNameKey(context, {
        target,
        kind,
        names: pairs.map(([name]) => name),
        shorts: pairs.map(([, short]) => short),
      });
      const examples = firstFew(
        changes.map(([name, short]) => `${name} is ${short}`),
        2,
      );
      context.say('Renamed', `${counted(changes.length, KINDS[kind])}: ${examples}`);
    }
    for (const renaming of this.otherKeys.values()) path = writeNameKey(context, renaming) ?? path;
    for (const text of this.describe('Note')) context.say('Note', text);
    for (const [caution, [amount, among]] of this.cautions) if (amount > 0) context.check(caution(amount, among));
    return path;
  }
}

/** Finds the samples without any call among the SNPs that it is shown, at which `program` stops. */
export function uncalledSamples(set: ExportSet, program: string): { add(block: Block): void; report(): void } {
  let uncalled = [...set.samples.keys()];
  return {
    add(block) {
      if (uncalled.length === 0) return;
      const missing = missingBySample(block);
      uncalled = uncalled.filter((sample) => missing[sample] === block.snps.length);
    },
    report() {
      const names = uncalled.map((sample) => set.samples[sample].fullName);
      const seen = `${counted(names.length, 'sample has', 'samples have')} no call in the files: ${firstFew(names)}.`;
      const [effect, advice] = [`${program} stops at such a sample.`, 'Leave such samples out with --remove.'];
      set.caution(() => ({ code: 'no-calls', level: 'warning', seen, effect, advice }), names.length);
    },
  };
}
