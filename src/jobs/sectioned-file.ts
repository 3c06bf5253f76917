import { rmSync } from 'node:fs';
import { appendBytes, readBytes } from '../core/files.ts';
import type { Job } from './job.ts';
import type { OutputFile } from './outputs.ts';

/**
 * A table with one run of rows for each population or pair, whose rows arrive interleaved along the genome.
 * The first section goes straight to the file; the others wait in one temporary file.
 */
export class SectionedFile {
  private readonly job: Job;
  private readonly file: OutputFile;
  /** For each section, the offset and length of each of its pieces. */
  private readonly pieces: number[][] = [];
  private spill: string | undefined;
  private spilled = 0;

  constructor(job: Job, file: OutputFile) {
    this.job = job;
    this.file = file;
  }

  /** Adds `texts[section]` to each section. */
  append(texts: readonly Uint8Array[]): void {
    if (texts.length > 0) this.file.write(texts[0]);
    if (texts.length < 2) return;
    this.spill ??= this.job.scratchPath('sections');
    appendBytes(this.spill, Buffer.concat(texts.slice(1)));
    for (let section = 1; section < texts.length; section++) {
      this.pieces[section] ??= [];
      if (texts[section].length > 0) this.pieces[section].push(this.spilled, texts[section].length);
      this.spilled += texts[section].length;
      this.file.expect?.(texts[section].length);
    }
  }

  async finish(): Promise<void> {
    let copied = 0;
    for (const pieces of this.pieces.slice(1)) {
      for (let at = 0; at < pieces.length; at += 2) {
        this.file.write(readBytes(this.spill as string, pieces[at], pieces[at + 1]));
        this.file.expect?.(-pieces[at + 1]);
        copied += pieces[at + 1];
        await this.job.progress('Writing the table', copied / this.spilled);
      }
    }
    if (this.spill) rmSync(this.spill);
  }
}
