import { type Line, readLines, type TextFile } from '../../text/text-file.ts';

/** The lines of a file that are not blank, with a look at the next. */
export class Lines {
  readonly path: string;
  /** Of the last line taken. */
  number = 0;
  private readonly source: AsyncGenerator<Line>;
  private ahead: Line | undefined;

  constructor(file: TextFile) {
    this.path = file.path;
    this.source = readLines(file);
  }

  get place(): { file: string; line: number } {
    return { file: this.path, line: this.number };
  }

  async peek(): Promise<Buffer | undefined> {
    this.ahead ??= (await this.source.next()).value;
    return this.ahead?.bytes;
  }

  async take(): Promise<Buffer | undefined> {
    const bytes = await this.peek();
    this.number = this.ahead?.number ?? this.number;
    this.ahead = undefined;
    return bytes;
  }

  async close(): Promise<void> {
    await this.source.return(undefined);
  }
}
