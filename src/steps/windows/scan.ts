/** Writes tables with a row for each window, in sections for populations or pairs, in bounded memory. */

import { sum } from 'd3-array';
import { WindowJoiner } from '../../core/genome/window-sums.ts';
import type { Window, WindowGrid } from '../../core/genome/windows.ts';
import { checkMemory, MEGABYTE } from '../../core/limits.ts';
import { pairCount, type RowRange, rowRanges } from '../../core/matrices/triangle.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { counted } from '../../core/text/phrases.ts';
import { type Cell, writeCell, writeRow } from '../../core/text/table.ts';
import type { Dataset, PlannedChunk } from '../../jobs/data/dataset.ts';
import type { Survey, SurveyedChunk } from '../../jobs/data/survey.ts';
import type { Piece, PieceSums, WindowTask } from '../../jobs/data/window-task.ts';
import type { Job } from '../../jobs/job.ts';
import type { OutputFile } from '../../jobs/outputs.ts';
import { SectionedFile } from '../../jobs/sectioned-file.ts';

export interface WindowRows {
  /** Those of one file follow one another. */
  file: OutputFile;
  /** The cells before the window's place. */
  labels: string[];
}

export interface WindowScan<Setup, Extra> {
  task: WindowTask<Setup, Extra>;
  setup: Setup;
  grid: WindowGrid;
  sections: readonly WindowRows[];
  /** For each window and section. */
  sumCount: number;
  /** What the task holds for each SNP. */
  snpBytes: number;
  /** The cells after the place, from the section's sums at `at`. A section's windows come in genome order. */
  cells(section: number, window: Window, sums: Float64Array, at: number): Cell[];
  addExtra?(extra: Extra, sections: RowRange): void;
  /** Windows without a SNP that get a row all the same. An end of the genome is undefined. */
  emptyWindows?(after: Window | undefined, before: Window | undefined): Iterable<Window>;
  /** The cells after the labels of a row that ends the section. */
  lastRow?(section: number): Cell[];
}

/** One pass does for the pairs of 45 populations. With more, the data is read again for each such band of sections. */
const BAND_SECTIONS = 1024;
/** These fix the pieces whatever --memory is, so that it changes no sum. */
const PIECE_SUM_BYTES = MEGABYTE;
const PIECE_SNP_BYTES = 8 * MEGABYTE;
const WINDOW_BYTES = 100;
const MOST_TEXT_HELD = 2 * MEGABYTE;

/** A pair's names and totals, and its place in each thread's list. */
const PAIR_BYTES = 1000;

/** Nothing else of a scan grows with the pairs. */
export function checkPairMemory(job: Job, populations: number): void {
  const what = `Comparing ${counted(populations, 'population')}`;
  checkMemory(pairCount(populations) * PAIR_BYTES, job.memoryBytes, what, 'choose fewer with --pop');
}

/** An upper bound on the windows that hold a SNP of the chunk. */
function mostWindows({ spans }: SurveyedChunk, { width, step }: WindowGrid): number {
  return sum(spans, ({ from, to, snpCount }) =>
    Math.min(snpCount * Math.ceil(width / step), (to - from + width) / step + 1),
  );
}

function planPieces<Setup, Extra>({ chunks, snpCount }: Survey, scan: WindowScan<Setup, Extra>): Piece[] {
  const { grid, sections, sumCount, snpBytes } = scan;
  const windowBytes = Math.min(sections.length, BAND_SECTIONS) * sumCount * 8 + WINDOW_BYTES;
  // Any piece has the windows that overlap at one SNP, so much smaller ones would only repeat those.
  const mostBytes = Math.max(PIECE_SUM_BYTES, (windowBytes * grid.width) / grid.step);
  const cuts = chunks.flatMap((chunk) => {
    const snps = sum(chunk.spans, (span) => span.snpCount);
    const count = Math.max((mostWindows(chunk, grid) * windowBytes) / mostBytes, (snps * snpBytes) / PIECE_SNP_BYTES);
    return rowRanges(snps, Math.ceil(snps / Math.ceil(count))).map((rows) => ({ chunk, rows }));
  });
  const bands = rowRanges(sections.length, BAND_SECTIONS);
  return bands.flatMap((band, index) =>
    cuts.map(({ chunk, rows }) => ({
      planned: chunk.planned as PlannedChunk,
      rows,
      sections: band,
      progress: (index + (chunk.firstSnp + rows.end) / snpCount) / bands.length,
    })),
  );
}

/** Turns the sums of one band of sections into rows. */
class BandWriter<Setup, Extra> {
  readonly joiner = new WindowJoiner((window, sums) => this.close(window, sums));
  private readonly scan: WindowScan<Setup, Extra>;
  private readonly first: number;
  private readonly writers: ByteWriter[];
  private readonly labels: Uint8Array[];
  private readonly tables: { table: SectionedFile; writers: ByteWriter[] }[];
  private readonly text = new ByteWriter(256);
  private previous: Window | undefined;
  private held = 0;

  constructor(job: Job, scan: WindowScan<Setup, Extra>, { first, end }: RowRange) {
    const sections = scan.sections.slice(first, end);
    this.scan = scan;
    this.first = first;
    this.writers = sections.map(() => new ByteWriter(256));
    this.labels = sections.map(({ labels }) => this.leadingCells(labels));
    this.tables = [...new Set(sections.map(({ file }) => file))].map((file) => ({
      table: new SectionedFile(job, file),
      writers: this.writers.filter((_, section) => sections[section].file === file),
    }));
  }

  async finish(): Promise<void> {
    const { lastRow } = this.scan;
    this.joiner.finish();
    this.writeEmptyWindows(undefined);
    for (const [section, writer] of this.writers.entries()) {
      if (lastRow) writeRow(writer.bytes(this.labels[section]), lastRow(this.first + section));
    }
    this.flush();
    for (const { table } of this.tables) await table.finish();
  }

  private leadingCells(cells: readonly Cell[]): Uint8Array {
    for (const cell of cells) {
      writeCell(this.text, cell);
      this.text.tab();
    }
    return this.text.take();
  }

  private close(window: Window, sums: Float64Array): void {
    this.writeEmptyWindows(window);
    this.write(window, sums);
    this.previous = window;
  }

  private writeEmptyWindows(before: Window | undefined): void {
    for (const window of this.scan.emptyWindows?.(this.previous, before) ?? []) {
      this.write(window, new Float64Array(this.writers.length * this.scan.sumCount));
    }
  }

  private write(window: Window, sums: Float64Array): void {
    const { writers, labels, scan } = this;
    const place = this.leadingCells([window.chrom, window.from, window.to]);
    for (let section = 0; section < writers.length; section++) {
      const writer = writers[section];
      this.held -= writer.length;
      writeRow(
        writer.bytes(labels[section]).bytes(place),
        scan.cells(this.first + section, window, sums, section * scan.sumCount),
      );
      this.held += writer.length;
    }
    if (this.held > MOST_TEXT_HELD + 8192 * writers.length) this.flush();
  }

  private flush(): void {
    for (const { table, writers } of this.tables) table.append(writers.map((writer) => writer.take()));
    this.held = 0;
  }
}

/** One shardable stage. The data set and its survey are those of `inGenomeOrder`. */
export async function scanWindows<Setup, Extra>(
  job: Job,
  { dataset, survey }: { dataset: Dataset; survey: Survey },
  scan: WindowScan<Setup, Extra>,
): Promise<void> {
  let band: BandWriter<Setup, Extra> | undefined;
  let first = -1;
  const merge = async (part: PieceSums<Extra>, { sections }: Piece): Promise<void> => {
    if (!band || sections.first !== first) {
      await band?.finish();
      [band, first] = [new BandWriter(job, scan, sections), sections.first];
    }
    if (!part) return;
    band.joiner.add(part);
    scan.addExtra?.(part.extra, sections);
  };
  const setup = { plan: dataset.plan, grid: scan.grid, setup: scan.setup };
  await job.runner.map(scan.task, setup, planPieces(survey, scan), merge, { label: 'Scanning', shardable: true });
  await band?.finish();
}
