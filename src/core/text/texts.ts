import { ByteWriter } from './byte-writer.ts';
import { asBuffer } from './decode.ts';
import { lineStartsOf, pickTexts } from './texts.kernel.ts';

/** A view costs as much as copying some dozens of bytes one by one. */
export function copyBytes(from: Uint8Array, start: number, length: number, to: Uint8Array, at: number): void {
  if (length > 100) to.set(from.subarray(start, start + length), at);
  else for (let byte = 0; byte < length; byte++) to[at + byte] = from[start + byte];
}

/** A column of texts, which stay bytes until someone reads them. None holds a line feed. */
export class Texts {
  /** UTF-8, with a line feed after each text. */
  readonly bytes: Uint8Array;
  /** One more than there are texts. */
  readonly starts: Uint32Array;

  constructor({ bytes, starts }: Pick<Texts, 'bytes' | 'starts'>) {
    this.bytes = bytes;
    this.starts = starts;
  }

  static of(texts: Iterable<string>): Texts {
    const builder = new TextsBuilder();
    for (const text of texts) builder.add(text);
    return builder.finish();
  }

  /** Takes bytes that end with a line feed. */
  static ofLines(bytes: Uint8Array): Texts {
    return new Texts({ bytes, starts: lineStartsOf(bytes) });
  }

  static repeated(text: string, count: number): Texts {
    const length = Buffer.byteLength(text) + 1;
    const starts = new Uint32Array(count + 1);
    for (let row = 0; row <= count; row++) starts[row] = row * length;
    return new Texts({ bytes: Buffer.alloc(count * length, `${text}\n`), starts });
  }

  static concatenate(parts: readonly Texts[]): Texts {
    const bytes = new Uint8Array(parts.reduce((total, part) => total + part.bytes.length, 0));
    const starts = new Uint32Array(parts.reduce((total, part) => total + part.length, 1));
    let row = 0;
    for (const part of parts) {
      const offset = starts[row];
      bytes.set(part.bytes, offset);
      for (let at = 1; at <= part.length; at++) starts[++row] = offset + part.starts[at];
    }
    return new Texts({ bytes, starts });
  }

  get length(): number {
    return this.starts.length - 1;
  }

  byteLength(row: number): number {
    return this.starts[row + 1] - this.starts[row] - 1;
  }

  /** A view, without the line feed. */
  bytesAt(row: number): Uint8Array {
    return this.bytes.subarray(this.starts[row], this.starts[row + 1] - 1);
  }

  at(row: number): string {
    return asBuffer(this.bytes).toString('utf8', this.starts[row], this.starts[row + 1] - 1);
  }

  writeTo(writer: ByteWriter, row: number): void {
    const length = this.byteLength(row);
    copyBytes(this.bytes, this.starts[row], length, writer.reserve(length), writer.length);
    writer.length += length;
  }

  /** Several times faster than `at` for each. */
  all(): string[] {
    const whole = asBuffer(this.bytes).toString();
    const isAscii = whole.length === this.bytes.length;
    const texts = new Array<string>(this.length);
    for (let row = 0; row < texts.length; row++) {
      texts[row] = isAscii ? whole.slice(this.starts[row], this.starts[row + 1] - 1) : this.at(row);
    }
    return texts;
  }

  /** In bytes. */
  longest(): number {
    let longest = 0;
    for (let row = 0; row < this.length; row++) longest = Math.max(longest, this.byteLength(row));
    return longest;
  }

  countEmpty(): number {
    const { starts } = this;
    let count = 0;
    for (let row = 1; row < starts.length; row++) if (starts[row] - starts[row - 1] === 1) count++;
    return count;
  }

  withEmptyAs(text: string): Texts {
    const empty = this.countEmpty();
    if (empty === 0) return this;
    if (empty === this.length) return Texts.repeated(text, empty);
    const builder = new TextsBuilder();
    for (let row = 0; row < this.length; row++) {
      if (this.byteLength(row) === 0) builder.add(text);
      else builder.addBytes(this.bytes, this.starts[row], this.starts[row + 1] - 1);
    }
    return builder.finish();
  }

  /** Shares the bytes. */
  slice(first: number, end: number): Texts {
    const offset = this.starts[first];
    const starts = this.starts.slice(first, end + 1);
    for (let at = 0; at < starts.length; at++) starts[at] -= offset;
    return new Texts({ bytes: this.bytes.subarray(offset, this.starts[end]), starts });
  }

  /** With a separator of one ASCII character between them. */
  joined(separator: string): Uint8Array {
    const [bytes, code] = [new Uint8Array(this.bytes.subarray(0, -1)), separator.charCodeAt(0)];
    for (let row = 1; row < this.length; row++) bytes[this.starts[row] - 1] = code;
    return bytes;
  }

  pick(rows: Int32Array): Texts {
    // The kernel needs a copy of the whole column, which few rows or long texts do not repay.
    if (this.bytes.length <= rows.length * 256) return new Texts(pickTexts(this, rows));
    const builder = new TextsBuilder();
    for (const row of rows) builder.addBytes(this.bytes, this.starts[row], this.starts[row + 1] - 1);
    return builder.finish();
  }
}

/** Reusable after `finish`. */
export class TextsBuilder {
  private readonly writer = new ByteWriter(1 << 10);
  private starts = [0];

  get length(): number {
    return this.starts.length - 1;
  }

  add(text: string): void {
    this.starts.push(this.writer.text(text).newline().length);
  }

  addNumbered(prefix: string, number: number): void {
    this.starts.push(this.writer.text(prefix).integer(number).newline().length);
  }

  addBytes(bytes: Uint8Array, start = 0, end = bytes.length): void {
    const { writer } = this;
    copyBytes(bytes, start, end - start, writer.reserve(end - start), writer.length);
    writer.length += end - start;
    this.starts.push(writer.newline().length);
  }

  /** Adds empty texts until there are `count`. */
  padTo(count: number): this {
    while (this.length < count) this.add('');
    return this;
  }

  finish(): Texts {
    const starts = new Uint32Array(this.starts);
    this.starts = [0];
    return new Texts({ bytes: this.writer.take(), starts });
  }
}
