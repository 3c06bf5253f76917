/** The input file of PHASE, which fastPHASE also reads. */
import type { Block } from '../../core/genotypes/block.ts';
import { haplotypeCells, lines, SetRows } from './layout.ts';
import type { ExportSet } from './target.ts';

export class PhaseInput {
  private readonly set: ExportSet;
  private readonly rows: SetRows;
  private readonly positions: string[] = [];

  constructor(set: ExportSet) {
    this.set = set;
    this.rows = new SetRows(set);
  }

  get snpCount(): number {
    return this.rows.snpCount;
  }

  add(block: Block): undefined {
    this.positions.push(block.snps.positions.join(' '));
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
