import { chromosomeVerdicts, isListed, type SnpSelection } from '../genome/selection.ts';

/**
 * What the user chose of a source. A reader still gives all samples and SNPs, and the others are cut away after it.
 * But they may not decide a SNP's alleles, be counted in a warning or stop the run, and their calls need not be read.
 */
export interface Choice {
  /** Absent where all samples are chosen. */
  columns?: number[];
  selection?: SnpSelection;
  /** Another file may give a row the position or the ID that it lacks, so such a row cannot be judged yet. */
  joined?: boolean;
  /** The samples whose phase is in several sets. Until that is known, no phase is read from a row that has sets. */
  unphased?: number[];
  /** A VCF or a BCF is to give `callReads`. */
  withReads?: boolean;
  /** No VCF is written, so a row's `record` need not have the samples' cells. */
  briefRecords?: boolean;
  /** Told of each chosen SNP that has phase, by the task that looks for those samples. */
  onPhased?(chrom: string, phase: Uint8Array, setOf: (column: number) => string): void;
}

export function leftOutColumns({ columns }: Choice, sampleCount: number): number[] {
  if (!columns) return [];
  const chosen = new Set(columns);
  return Array.from({ length: sampleCount }, (_, column) => column).filter((column) => !chosen.has(column));
}

/** Judges one row at a time, as `snpChooser` judges a block. */
export class RowChooser {
  readonly goesByName: boolean;
  private readonly selection: SnpSelection;
  private readonly joined: boolean;
  private readonly verdictOn: (chrom: string) => number;
  private chrom: string | undefined;
  private isOtherChromosome = false;

  constructor({ selection = {}, joined = false }: Choice) {
    this.selection = selection;
    this.joined = joined;
    this.verdictOn = chromosomeVerdicts(selection);
    this.goesByName = Boolean(selection.extract || selection.exclude);
  }

  leavesOutPlace(chrom: string, pos: number): boolean {
    if (chrom !== this.chrom) [this.chrom, this.isOtherChromosome] = [chrom, this.verdictOn(chrom) !== 0];
    if (pos === 0 && this.joined) return false;
    const { region } = this.selection;
    return this.isOtherChromosome || (region !== undefined && (pos < region.from || pos > region.to));
  }

  leavesOutName(id: string, chrom: string, pos: number): boolean {
    const { extract, exclude } = this.selection;
    if (this.joined && (id === '' || id === `${chrom}:${pos}` || pos === 0)) return false;
    return (
      (extract !== undefined && !isListed(extract, id, chrom, pos)) ||
      (exclude !== undefined && isListed(exclude, id, chrom, pos))
    );
  }

  leavesOut(id: string, chrom: string, pos: number): boolean {
    return this.leavesOutPlace(chrom, pos) || (this.goesByName && this.leavesOutName(id, chrom, pos));
  }
}
