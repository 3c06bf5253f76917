import { odditiesOf } from '../text/texts.kernel.ts';
import { Texts, TextsBuilder } from '../text/texts.ts';
import { alleleCode, characterOf, METRICS, type Metric, type Snp } from './snp.ts';

/** The rows from `first` up to, not including, `end`. Neighbouring runs differ in `chrom`, if only in its spelling. */
export interface ChromosomeRun {
  chrom: string;
  first: number;
  end: number;
}

/** Extends the runs to the row before `end`. */
export function extendRuns(runs: ChromosomeRun[], chrom: string, end: number): void {
  const last = runs.at(-1);
  if (last?.chrom === chrom) last.end = end;
  else runs.push({ chrom, first: last?.end ?? 0, end });
}

function pickNumbers(column: Float64Array, rows: Int32Array): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = column[rows[at]];
  return picked;
}

function pickBytes(column: Uint8Array, rows: Int32Array): Uint8Array {
  const picked = new Uint8Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = column[rows[at]];
  return picked;
}

function eachMetric<T>(value: (name: Metric) => T): Record<Metric, T> {
  return Object.fromEntries(METRICS.map((name) => [name, value(name)])) as Record<Metric, T>;
}

type Columns = Pick<
  SnpColumns,
  | 'chromosomes'
  | 'positions'
  | 'ids'
  | 'alleles1'
  | 'alleles2'
  | 'strands'
  | 'centimorgans'
  | 'records'
  | 'extra'
  | 'references'
  | 'filters'
  | 'metrics'
>;

/**
 * The SNPs of a block, a column for each field of `Snp`. Loops over many SNPs read the columns; `at` and iteration make
 * an object for each. Blocks share columns, so none is ever changed. Between threads the columns arrive as a plain
 * object, which the constructor takes.
 */
export class SnpColumns {
  readonly length: number;
  readonly chromosomes: readonly ChromosomeRun[];
  /** 0 when unknown. */
  readonly positions: Float64Array;
  /** Empty when the file gives none; `name` is what users see. */
  readonly ids: Texts;
  /** Character codes, or 0 when unknown. */
  readonly alleles1: Uint8Array;
  readonly alleles2: Uint8Array;
  readonly strands: Uint8Array;
  /** Empty where REF is allele 1 or is not stated. */
  readonly references?: Texts;
  /** NaN where the file does not have one. */
  readonly metrics?: Record<Metric, Float64Array>;
  /** The details, read only for `withDetails`. A text is empty where a SNP has none. */
  readonly centimorgans?: Texts;
  readonly records?: Texts;
  readonly filters?: Texts;
  readonly extra?: readonly (string[] | undefined)[];

  constructor(columns: Columns) {
    this.length = columns.positions.length;
    this.chromosomes = columns.chromosomes;
    this.positions = columns.positions;
    this.ids = new Texts(columns.ids);
    this.alleles1 = columns.alleles1;
    this.alleles2 = columns.alleles2;
    this.strands = columns.strands;
    this.centimorgans = columns.centimorgans && new Texts(columns.centimorgans);
    this.records = columns.records && new Texts(columns.records);
    this.references = columns.references && new Texts(columns.references);
    this.filters = columns.filters && new Texts(columns.filters);
    this.extra = columns.extra;
    this.metrics = columns.metrics;
  }

  static of(snps: Iterable<Snp>): SnpColumns {
    const builder = new SnpColumnsBuilder();
    for (const snp of snps) builder.add(snp);
    return builder.finish();
  }

  static concatenate(parts: readonly SnpColumns[]): SnpColumns {
    const chromosomes: ChromosomeRun[] = [];
    let length = 0;
    for (const part of parts) {
      for (const { chrom, end } of part.chromosomes) extendRuns(chromosomes, chrom, length + end);
      length += part.length;
    }
    const numbers = <T extends Float64Array | Uint8Array>(joined: T, of: (part: SnpColumns) => T): T => {
      let offset = 0;
      for (const part of parts) {
        joined.set(of(part), offset);
        offset += part.length;
      }
      return joined;
    };
    const details = (column: 'centimorgans' | 'records' | 'references' | 'filters'): Texts | undefined =>
      parts.some((part) => part[column])
        ? Texts.concatenate(parts.map((part) => part[column] ?? Texts.repeated('', part.length)))
        : undefined;
    const metric = (name: Metric): Float64Array =>
      numbers<Float64Array>(
        new Float64Array(length),
        (part) => part.metrics?.[name] ?? part.positions.map(() => Number.NaN),
      );
    return new SnpColumns({
      chromosomes,
      positions: numbers<Float64Array>(new Float64Array(length), (part) => part.positions),
      ids: Texts.concatenate(parts.map((part) => part.ids)),
      alleles1: numbers<Uint8Array>(new Uint8Array(length), (part) => part.alleles1),
      alleles2: numbers<Uint8Array>(new Uint8Array(length), (part) => part.alleles2),
      strands: numbers<Uint8Array>(new Uint8Array(length), (part) => part.strands),
      centimorgans: details('centimorgans'),
      records: details('records'),
      references: details('references'),
      filters: details('filters'),
      metrics: parts.some((part) => part.metrics) ? eachMetric(metric) : undefined,
      extra: parts.some((part) => part.extra)
        ? parts.flatMap((part) => Array.from({ length: part.length }, (_, row) => part.extra?.[row]))
        : undefined,
    });
  }

  /** The same SNPs with some columns replaced. */
  with(columns: Partial<Columns>): SnpColumns {
    return new SnpColumns({ ...this, ...columns });
  }

  withChromosomeNames(nameOf: (chrom: string) => string): SnpColumns {
    const chromosomes: ChromosomeRun[] = [];
    for (const { chrom, end } of this.chromosomes) extendRuns(chromosomes, nameOf(chrom), end);
    return this.with({ chromosomes });
  }

  withoutDetails(): SnpColumns {
    return this.with({ centimorgans: undefined, records: undefined, filters: undefined, extra: undefined });
  }

  runAt(row: number): ChromosomeRun {
    let [low, high] = [0, this.chromosomes.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.chromosomes[middle].end <= row) low = middle + 1;
      else high = middle;
    }
    return this.chromosomes[low];
  }

  chrom(row: number): string {
    return this.runAt(row).chrom;
  }

  allele1(row: number): string {
    return characterOf(this.alleles1[row]);
  }

  allele2(row: number): string {
    return characterOf(this.alleles2[row]);
  }

  /** The ID, or else chrom:pos. */
  name(row: number): string {
    return this.ids.at(row) || `${this.chrom(row)}:${this.positions[row]}`;
  }

  /** `name` of every row. */
  names(): Texts {
    const { ids, positions } = this;
    if (!odditiesOf(ids).empty) return ids;
    const names = new TextsBuilder();
    for (const { chrom, first, end } of this.chromosomes) {
      const prefix = `${chrom}:`;
      for (let row = first; row < end; row++) {
        if (ids.byteLength(row) === 0) names.addNumbered(prefix, positions[row]);
        else names.addBytes(ids.bytes, ids.starts[row], ids.starts[row + 1] - 1);
      }
    }
    return names.finish();
  }

  /** A copy: changing it changes no column. */
  at(row: number): Snp {
    return this.snpOf(row, this.ids.at(row), this.chrom(row), this.centimorgans?.at(row));
  }

  *[Symbol.iterator](): Generator<Snp> {
    const [ids, centimorgans] = [this.ids.all(), this.centimorgans?.all()];
    for (const { chrom, first, end } of this.chromosomes) {
      for (let row = first; row < end; row++) yield this.snpOf(row, ids[row], chrom, centimorgans?.[row]);
    }
  }

  private snpOf(row: number, id: string, chrom: string, centimorgans?: string): Snp {
    const strand = characterOf(this.strands[row]) as Snp['strand'];
    const pos = this.positions[row];
    const snp: Snp = { id, chrom, pos, allele1: this.allele1(row), allele2: this.allele2(row), strand };
    if (centimorgans) snp.centimorgans = centimorgans;
    if (this.records?.byteLength(row)) snp.record = this.records.bytesAt(row);
    if (this.references?.byteLength(row)) snp.reference = this.references.at(row);
    if (this.filters?.byteLength(row)) snp.filter = this.filters.at(row);
    if (this.extra?.[row]) snp.extra = this.extra[row];
    const { metrics } = this;
    if (metrics) snp.metrics = eachMetric((name) => metrics[name][row]);
    return snp;
  }

  /** The given rows, in the given order; a row may be named twice. */
  pick(wanted: ArrayLike<number>): SnpColumns {
    const rows = wanted instanceof Int32Array ? wanted : new Int32Array(wanted);
    const count = rows.length;
    const chromosomes: ChromosomeRun[] = [];
    for (let at = 0; at < count; ) {
      const { chrom, first, end } = this.runAt(rows[at]);
      do at++;
      while (at < count && rows[at] >= first && rows[at] < end);
      extendRuns(chromosomes, chrom, at);
    }
    const { ids, centimorgans, records, extra, metrics } = this;
    return new SnpColumns({
      chromosomes,
      positions: pickNumbers(this.positions, rows),
      ids: ids.pick(rows),
      alleles1: pickBytes(this.alleles1, rows),
      alleles2: pickBytes(this.alleles2, rows),
      strands: pickBytes(this.strands, rows),
      centimorgans: centimorgans?.pick(rows),
      records: records?.pick(rows),
      references: this.references?.pick(rows),
      filters: this.filters?.pick(rows),
      metrics: metrics && eachMetric((name) => pickNumbers(metrics[name], rows)),
      extra: extra && Array.from(rows, (row) => extra[row]),
    });
  }
}

/** Reusable after `finish`. A fast reader calls `addRow` and gives the texts as bytes; any other calls `add`. */
export class SnpColumnsBuilder {
  /** Each of these may be given a text after `addRow`, or be left out for all rows. */
  readonly ids = new TextsBuilder();
  readonly centimorgans = new TextsBuilder();
  readonly records = new TextsBuilder();
  readonly references = new TextsBuilder();
  readonly filters = new TextsBuilder();
  private chromosomes: ChromosomeRun[] = [];
  private positions: number[] = [];
  private alleles1: number[] = [];
  private alleles2: number[] = [];
  private strands: number[] = [];
  private extra: (string[] | undefined)[] = [];
  private metrics: Snp['metrics'][] = [];

  get length(): number {
    return this.positions.length;
  }

  addRow(
    chrom: string,
    pos: number,
    allele1: string,
    allele2: string,
    strand: Snp['strand'] = '',
    extra?: string[],
  ): void {
    if (extra) this.extra[this.length] = extra;
    extendRuns(this.chromosomes, chrom, this.positions.push(pos));
    this.alleles1.push(alleleCode(allele1));
    this.alleles2.push(alleleCode(allele2));
    this.strands.push(alleleCode(strand));
  }

  add(snp: Snp): void {
    const row = this.length;
    this.addRow(snp.chrom, snp.pos, snp.allele1, snp.allele2, snp.strand, snp.extra);
    this.ids.padTo(row).add(snp.id);
    if (snp.centimorgans) this.centimorgans.padTo(row).add(snp.centimorgans);
    if (snp.record) this.records.padTo(row).addBytes(snp.record);
    if (snp.reference) this.references.padTo(row).add(snp.reference);
    if (snp.filter) this.filters.padTo(row).add(snp.filter);
    if (snp.metrics) this.metrics[row] = snp.metrics;
  }

  finish(): SnpColumns {
    const { length } = this;
    const details = (texts: TextsBuilder): Texts | undefined =>
      texts.length > 0 ? texts.padTo(length).finish() : undefined;
    const metric = (name: Metric): Float64Array =>
      Float64Array.from({ length }, (_, row) => this.metrics[row]?.[name] ?? Number.NaN);
    const columns = new SnpColumns({
      chromosomes: this.chromosomes,
      positions: new Float64Array(this.positions),
      ids: this.ids.padTo(length).finish(),
      alleles1: new Uint8Array(this.alleles1),
      alleles2: new Uint8Array(this.alleles2),
      strands: new Uint8Array(this.strands),
      centimorgans: details(this.centimorgans),
      records: details(this.records),
      references: details(this.references),
      filters: details(this.filters),
      extra: this.extra.length > 0 ? this.extra : undefined,
      metrics: this.metrics.length > 0 ? eachMetric(metric) : undefined,
    });
    [this.chromosomes, this.positions, this.extra, this.metrics] = [[], [], [], []];
    [this.alleles1, this.alleles2, this.strands] = [[], [], []];
    return columns;
  }
}
