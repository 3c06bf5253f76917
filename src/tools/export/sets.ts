import { unpackBlock } from '../../core/formats/packed/file.ts';
import { callRow, checkAlleles, onPlusStrand } from '../../core/formats/writing/alleles.ts';
import type { Changes } from '../../core/formats/writing/changes.ts';
import type { ByteSink } from '../../core/formats/writing/writer.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { type Block, filterSnps } from '../../core/genotypes/block.ts';
import { countCodes } from '../../core/genotypes/counts.kernel.ts';
import { countHaploidCalls, withoutPhase } from '../../core/genotypes/ploidy.kernel.ts';
import { fileNamer, forShell } from '../../core/text/escape.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Texts } from '../../core/text/texts.ts';
import type { ToolContext } from '../../framework/tool.ts';
import packTask from '../../jobs/data/pack.task.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import { doubledCheck } from '../../steps/ploidy/checks.ts';
import type { Group } from './cohorts.ts';
import { chromosomeRuns, command, pathOf } from './layout.ts';
import type { ExportRecord } from './record.ts';
import type { Caution, ExportSet, Remark, SetWriter, Target } from './target.ts';

export interface WrittenSet {
  prefix: string;
  samples: number;
  snps: number;
  command: string;
  /** What the target adds. */
  [fact: string]: string | number;
}

export interface ExportPlan {
  target: Target;
  survey: Survey;
  snpNames?: Texts;
  record: ExportRecord;
}

/** Feeds the SNPs of one group after another to the target, and starts a new set of files wherever it needs one. */
export class SetFeeder {
  readonly written: WrittenSet[] = [];
  /** Of the last group; they are the same in all. */
  changes: Changes = {};
  private readonly context: ToolContext;
  private readonly plan: ExportPlan;
  private readonly spellings: Map<string, string>;
  private readonly uncalled: Remark;
  private readonly doubled: Caution;
  private readonly namers = { chrom: fileNamer(), pop: fileNamer() };
  private current: { stem: string; set: ExportSet; writer: SetWriter; snps: number } | undefined;

  constructor(context: ToolContext, plan: ExportPlan) {
    this.context = context;
    this.plan = plan;
    this.spellings = new Map(plan.survey.spans.map(({ chrom }) => [chromosomeKey(chrom), chrom]));
    const describe = (n: number): string =>
      `${counted(n, 'SNP')} without any call, which would stop ${plan.target.program}`;
    this.uncalled = { label: 'Left out', describe };
    const { program, haploidAdvice = 'Tell the program so if it has a setting, or leave the haploid calls out.' } =
      plan.target;
    this.doubled = (calls) => doubledCheck(calls, `this ${program} format`, haploidAdvice);
  }

  async write(group: Group): Promise<void> {
    let firstSnp = 0;
    this.changes = {};
    const keepsHaploid = this.plan.target.keepsHaploid?.(group.cohort);
    const feed = async (packed: Uint8Array): Promise<void> => {
      const { block } = unpackBlock(packed);
      const ready = this.prepared(block, firstSnp);
      firstSnp += block.snps.length;
      if (ready.snps.length === 0) return;
      if (!keepsHaploid) this.plan.record.caution(this.doubled, countHaploidCalls(ready));
      for (const part of this.plan.target.order === 'chromosome' ? chromosomeRuns(ready) : [ready])
        await this.add(group, part);
    };
    await scan(this.context, group.dataset, packTask, {}, feed, { label: 'Exporting' });
    await this.finishSet();
  }

  private prepared(block: Block, firstSnp: number): Block {
    const { target, survey, snpNames, record } = this.plan;
    if (target.takesAllele) checkAlleles(block, target.takesAllele, target.program);
    let snps = block.snps.withChromosomeNames((chrom) => this.spellings.get(chromosomeKey(chrom)) as string);
    if (snpNames) snps = snps.with({ ids: snpNames.slice(firstSnp, firstSnp + snps.length) });
    const keepsPhase = target.phase === 'any' || (target.phase === 'complete' && survey.phased);
    const turned = onPlusStrand({ ...(keepsPhase ? block : withoutPhase(block)), snps }, this.changes);
    if (!target.needsCalls) return turned;
    const called = filterSnps(turned, (row) => countCodes(callRow(turned, row).calls)[2] < turned.sampleCount);
    record.remark(this.uncalled, turned.snps.length - called.snps.length);
    return called;
  }

  private async add(group: Group, block: Block): Promise<void> {
    const { target, survey } = this.plan;
    const isSplit = target.order === 'chromosome' && survey.spans.length > 1;
    const chromosome = isSplit ? `_${this.namers.chrom(block.snps.chrom(0))}` : '';
    const population = group.population === undefined ? '' : `_${this.namers.pop(group.population)}`;
    const stem = chromosome + population;
    if (stem !== this.current?.stem) await this.finishSet();
    if (!this.current) {
      const set = this.createSet(group, stem);
      this.current = { stem, set, writer: target.open(set), snps: 0 };
    }
    this.current.snps += this.current.writer.add(block) ?? block.snps.length;
  }

  private createSet({ cohort }: Group, stem: string): ExportSet {
    const { target, survey, record } = this.plan;
    const { outputs } = this.context;
    const create = (ending: string): ByteSink =>
      outputs.create({ ending: stem + ending, kind: 'other', about: target.files[ending] });
    return {
      ...cohort,
      prefix: outputs.prefix + stem,
      chromosomes: survey.spans,
      workspace: this.context,
      changes: this.changes,
      facts: {},
      create,
      createWhenWritten(ending) {
        let file: ByteSink | undefined;
        return {
          write(content) {
            file ??= create(ending);
            file.write(content);
          },
        };
      },
      caution: (caution, amount, among) => record.caution(caution, amount, among),
      renameFor: (renaming) => record.renameFor(renaming),
      remark: (remark, amount) => record.remark(remark, amount),
      rename: (kind, names, shorts) => record.rename(kind, names, shorts),
    };
  }

  private async finishSet(): Promise<void> {
    if (!this.current) return;
    const { set, writer, snps } = this.current;
    this.current = undefined;
    const command = await writer.finish();
    if (command) this.written.push({ prefix: set.prefix, samples: set.samples.length, snps, command, ...set.facts });
  }
}

const MOST_COMMANDS = 4;

/** The command that reads the program's results as one data set, where there is one. */
export function readBackCommand({ readBack }: Target, sets: readonly WrittenSet[], prefix: string): string | null {
  if (!readBack) return null;
  // Each map is also found beside its output, which lets a pattern stand for many sets.
  const inputs =
    sets.length > MOST_COMMANDS
      ? `${forShell(pathOf({ prefix }, '_'))}*${readBack.output}`
      : command(
          ...sets.map((set) => pathOf(set, readBack.output)),
          ...sets.flatMap((set) => ['--map', pathOf(set, readBack.map)]),
        );
  return `peas convert ${inputs} ${command('--to', 'vcf.gz', '--out', pathOf({ prefix }, '.phased'))}`;
}

export function sayCommands(job: Job, sets: readonly WrittenSet[], readBack: string | null): void {
  const shown = sets.length > MOST_COMMANDS ? sets.slice(0, 1) : sets;
  if (shown !== sets) job.say('Note', 'The command is for the first set; --json gives one for each.');
  for (const set of shown) job.say('Run', set.command);
  if (readBack) job.say('Read back', readBack);
}
