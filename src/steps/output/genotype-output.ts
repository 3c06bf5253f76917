import { existsSync } from 'node:fs';
import { PeasError } from '../../core/errors.ts';
import { LAST_PLINK_POSITION } from '../../core/formats/plink/write-fields.ts';
import { addChanges, type Changes, describeChanges, noteChange } from '../../core/formats/writing/changes.ts';
import { formatWriter } from '../../core/formats/writing/encode.ts';
import { ENDINGS, type Encoded, type Subject, type WritePlan } from '../../core/formats/writing/writer.ts';
import { release } from '../../core/release.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { doubledCheck } from '../ploidy/checks.ts';
import type { OutputValues } from './parameters.ts';
import { describePlan, droppedExtraColumns, planWriting } from './parameters.ts';

/** Writes the .tbi or .csi of the output at `path`. An index of an earlier file in its way costs only the index. */
function writeIndexOf(context: ToolContext, path: string, ending: string, bytes: Uint8Array): void {
  const { outputs } = context;
  const name = { ending: path.slice(outputs.prefix.length) + ending, kind: 'other', about: 'their index' } as const;
  const leftOver = (index: string, effect: string): void =>
    context.check({
      code: 'index',
      level: 'note',
      seen: `${index} belongs to an earlier file.`,
      effect,
      advice: 'Delete it.',
    });
  try {
    outputs.claim([name.ending]);
  } catch (error) {
    if (!(error instanceof PeasError)) throw error;
    leftOver(path + ending, 'No new index was written.');
    return;
  }
  outputs.write(name, bytes);
  const other = path + (ending === '.tbi' ? '.csi' : '.tbi');
  if (existsSync(other)) leftOver(other, 'Other programs may take it in place of the new index.');
}

export interface WrittenGenotypes {
  /** The file to give to a next step. */
  path: string;
  plan: WritePlan;
  sampleCount: number;
  snpCount: number;
  changes: Changes;
  droppedColumns: string[];
}

/** One set of genotype files. Any number may be open at once: none holds a file handle or genotypes in memory. */
export interface GenotypeOutput {
  /** For `blockEncoder`. */
  plan: WritePlan;
  /** Uses up the encoded block. */
  append(encoded: Encoded): void;
  /** Completes the files, and says in the summary what they hold and what was dropped or changed. */
  finish(): Promise<WrittenGenotypes>;
  /** As `finish`, but says nothing: for tools that write many sets and call `sayChanges` once. */
  close(): Promise<WrittenGenotypes>;
}

const COMPANIONS: Record<string, string> = { '.bim': 'their SNPs', '.map': 'their SNPs', '.fam': 'their samples' };

export function sayChanges(context: ToolContext, written: Pick<WrittenGenotypes, 'changes' | 'droppedColumns'>): void {
  const { changes, droppedColumns } = written;
  if (droppedColumns.length > 0) {
    context.say('Dropped', `${counted(droppedColumns.length, 'extra column')}: ${firstFew(droppedColumns, 6)}`);
  }
  for (const { label, text } of describeChanges(changes)) context.say(label, text);
  if (changes.farPositions) {
    context.check({
      code: 'long-chromosome',
      level: 'warning',
      seen: `${counted(changes.farPositions, 'SNP lies', 'SNPs lie')} beyond position ${grouped(LAST_PLINK_POSITION)}, the limit of PLINK.`,
      effect: 'PLINK will refuse these files, though peas reads them.',
      advice: 'Leave those SNPs out with --region or --exclude, or cut the chromosome into parts first.',
    });
  }
  if (changes.doubled) {
    const advice = 'Write --to vcf.gz, or give --ploidy 1 when reading the file, if all its samples are haploid.';
    context.check(doubledCheck(changes.doubled, 'this format', advice));
  }
}

/** The files are named PREFIX, `stem` and the format's endings. Read the input `withDetails`, to keep what it holds. */
export async function openGenotypeOutput(
  context: ToolContext,
  subject: Subject,
  values: OutputValues,
  stem = '',
): Promise<GenotypeOutput> {
  const { samples, origins = [] } = subject;
  const plan = planWriting(origins, values);
  const writer = await formatWriter(plan.format);
  const files = ENDINGS[plan.format].map((ending, index) =>
    context.outputs.create({
      ending: stem + ending,
      kind: index === 0 ? 'genotypes' : 'other',
      about: COMPANIONS[ending] ?? 'the genotypes',
    }),
  );
  const changes: Changes = {};
  if (!writer.holds.pedigree) noteChange(changes, 'pedigree', samples.filter(({ pedigree }) => pedigree).length);
  noteChange(changes, 'unreadFields', origins.filter(({ unreadFields }) => unreadFields).length);
  const { memoryBytes, scratchPath, progress } = context;
  const writeIndex = (ending: string, bytes: Uint8Array): void => writeIndexOf(context, files[0].path, ending, bytes);
  const sink = writer.open(plan, subject, { files, writeIndex, changes, memoryBytes, scratchPath, progress });
  let snpCount = 0;

  const close = async (): Promise<WrittenGenotypes> => {
    await sink.finish?.();
    const droppedColumns = droppedExtraColumns(origins, plan);
    return { path: files[0].path, plan, sampleCount: samples.length, snpCount, changes, droppedColumns };
  };
  return {
    plan,
    append(encoded) {
      if (encoded.snpCount > 0) sink.append(encoded.parts);
      for (const part of encoded.parts) release(part);
      snpCount += encoded.snpCount;
      addChanges(changes, encoded.changes);
    },
    close,
    async finish() {
      const written = await close();
      context.say(
        'Output',
        `${counted(samples.length, 'sample')} and ${counted(snpCount, 'SNP')} (${describePlan(plan)})`,
      );
      sayChanges(context, written);
      return written;
    },
  };
}
