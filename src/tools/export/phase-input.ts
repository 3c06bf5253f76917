/** The input file of PHASE, which fastPHASE also reads. */
import { endingsOf, LABEL_COLUMNS, mapRow, type Program } from '../../core/formats/phase/exported.ts';
import type { ByteSink } from '../../core/formats/writing/writer.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { tableBytes } from '../../core/text/table.ts';
import { haplotypeCells, lines, SetRows } from './layout.ts';
import type { ExportSet, Target } from './target.ts';

/** A target's own files and those that let its output be read back. */
export function withReadBack(
  program: Program,
  files: Target['files'],
): Pick<Target, 'files' | 'readBack' | 'haploidAdvice'> {
  const { output, map, labels } = endingsOf(program);
  return {
    files: {
      ...files,
      [map]: 'the SNPs, for reading the result back',
      [labels]: 'the names and populations, likewise',
    },
    readBack: { output, map },
    haploidAdvice: 'Haploid calls need no phasing: leave those samples or chromosomes out.',
  };
}

export class PhaseInput {
  private readonly set: ExportSet;
  private readonly rows: SetRows;
  private readonly map: ByteSink;
  private readonly positions: string[] = [];

  constructor(set: ExportSet, program: Program) {
    this.set = set;
    this.rows = new SetRows(set);
    this.map = set.create(endingsOf(program).map);
    const labels = set.samples.map(({ fullName, label, name }) => [fullName, label ?? null, name]);
    set.create(endingsOf(program).labels).write(tableBytes([LABEL_COLUMNS, ...labels]));
  }

  get snpCount(): number {
    return this.rows.snpCount;
  }

  add(block: Block): undefined {
    this.positions.push(block.snps.positions.join(' '));
    this.map.write(tableBytes(Array.from(block.snps, mapRow)));
    this.rows.add(block);
  }

  /** The P line, or none where no SNP has a position: both programs then space the SNPs evenly. */
  positionLines(): string[] {
    const line = `P ${this.positions.join(' ')}`;
    return /[1-9]/.test(line) ? [line] : [];
  }

  /** `heading` follows the two counts. */
  write(ending: string, heading: string[]): Promise<void> {
    const { samples } = this.set;
    const file = this.set.create(ending);
    file.write(lines([String(samples.length), String(this.snpCount), ...heading]));
    const haplotypes = [0, 1].map((copy) => this.rows.callWriter((one, two) => haplotypeCells(one, two, '?')[copy]));
    return this.rows.write(file, (text, sample, row) => {
      text.text(samples[sample].name).newline();
      for (const writeCalls of haplotypes) {
        writeCalls(text, row);
        text.newline();
      }
    });
  }
}
