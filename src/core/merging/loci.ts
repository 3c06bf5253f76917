/** Decides for each locus of several inputs whether and how its rows go together. */
import { compareChromosomes } from '../genome/chromosomes.ts';
import type { Snp } from '../genotypes/snp.ts';
import {
  type Agreement,
  FLIP,
  haveOneReference,
  keepMostFrequent,
  LOSE_1,
  LOSE_2,
  reconcile,
  SWAP,
} from './alleles.ts';
import { type MatchBy, matchRows, rowsById, rowsBySite } from './matching.ts';
import { alleleOf, type RowIndex, type RowSets } from './row-index.ts';

export const STATUSES = ['shared', 'swapped', 'flipped', 'absent', 'moved', 'mismatch', 'ambiguous'] as const;
export type Status = (typeof STATUSES)[number];

export interface MatchRules {
  match: MatchBy;
  ambiguous: 'keep' | 'drop';
  loci: 'shared' | 'all';
}

/** What a status does not tell, and a summary should. Each is a bit. */
export const REMARKS = {
  kept: 1,
  /** Flipped for its alleles alone. */
  guessedStrand: 2,
  /** Matched by code, since no input names its alleles. */
  blind: 4,
  /** Matched by ID, at different positions. */
  otherPosition: 8,
  /** Not matched with a row at its position, which has another ID. */
  otherId: 16,
  /** A mismatch only because the declared strands were believed. */
  wrongStrand: 32,
  /** The later place of a moved locus, which is not listed. */
  hidden: 64,
  /** Kept beside a locus that another file of the same samples has under this ID at another position. */
  idElsewhere: 128,
  /** The files have one REF and more than two alleles between them. */
  multiallelic: 256,
};

/** A locus is known by its first row. */
export class Loci {
  readonly index: RowIndex;
  /** SWAP, FLIP, LOSE_1 and LOSE_2, for each row. */
  readonly changes: Uint8Array;
  /** All loci, in the order of the output. */
  readonly order: Uint32Array;
  private readonly sets: RowSets;
  private readonly statuses: Uint8Array;
  private readonly remarks: Uint16Array;
  private readonly alleles: Uint8Array;
  private readonly groupOf: readonly number[];

  /** Inputs of one group complete each other: a locus is absent when a whole group lacks it. */
  constructor(index: RowIndex, groupOf: readonly number[], rules: MatchRules) {
    this.index = index;
    this.groupOf = groupOf;
    this.changes = new Uint8Array(index.count);
    this.statuses = new Uint8Array(index.count);
    this.remarks = new Uint16Array(index.count);
    this.alleles = new Uint8Array(index.count * 2);
    const bySite = rowsBySite(index);
    this.sets = matchRows(index, rules.match, bySite);

    const groupCount = new Set(groupOf).size;
    for (let row = 0; row < index.count; row++) if (this.sets.isHead(row)) this.judge(row, groupCount, rules);
    if (rules.match === 'both') this.findMoved();
    if (rules.match !== 'pos') bySite.forEachShared((rows) => this.findOtherIds(rows));
    if (rules.match !== 'id' && groupCount === 1) this.findIdsElsewhere();
    this.order = this.ordered();
  }

  rowsOf(locus: number): number[] {
    return this.sets.rowsOf(locus);
  }

  status(locus: number): Status {
    return STATUSES[this.statuses[locus]];
  }

  has(locus: number, remark: keyof typeof REMARKS): boolean {
    return (this.remarks[locus] & REMARKS[remark]) !== 0;
  }

  /** As the first input has it, with what that leaves unknown taken from the others. */
  snp(locus: number): Snp {
    const { index, alleles } = this;
    const firstWith = (has: (row: number) => boolean): number =>
      has(locus) ? locus : (this.rowsOf(locus).find(has) ?? locus);
    const placed = firstWith((row) => index.positions[row] > 0);
    const { strand, reference } = index.alleleRow(locus);
    const snp: Snp = {
      id: index.id(firstWith((row) => index.isNamed(row))),
      chrom: index.chromosomeNames[index.chromosomes[placed]],
      pos: index.positions[placed],
      allele1: alleleOf(alleles[locus * 2]),
      allele2: alleleOf(alleles[locus * 2 + 1]),
      strand,
    };
    if (reference && snp.allele2 && reference !== snp.allele1 && reference !== snp.allele2) snp.reference = reference;
    return snp;
  }

  private groupCount(rows: readonly number[]): number {
    const groups = rows.map((row) => this.groupOf[this.index.inputs[row]]);
    return groups.every((group, at) => at === 0 || group > groups[at - 1]) ? groups.length : new Set(groups).size;
  }

  private settle(locus: number, status: Status, kept: boolean): void {
    this.statuses[locus] = STATUSES.indexOf(status);
    this.remarks[locus] = (this.remarks[locus] & ~REMARKS.kept) | (kept ? REMARKS.kept : 0);
  }

  private judge(locus: number, groupCount: number, rules: MatchRules): void {
    const rows = this.rowsOf(locus);
    // Two rows say all that any number of equal ones would.
    const areEqual = rows.every((row) => this.index.sameAlleles(locus, row));
    const alleleRows = (areEqual ? rows.slice(0, 2) : rows).map((row) => this.index.alleleRow(row));
    const agreement = !areEqual && haveOneReference(alleleRows) ? keepMostFrequent(alleleRows) : reconcile(alleleRows);
    if (!agreement) {
      if (reconcile(alleleRows.map((row) => ({ ...row, strand: '' })))) this.remarks[locus] |= REMARKS.wrongStrand;
      this.settle(locus, 'mismatch', false);
      return;
    }
    this.adopt(rows, agreement);
    if (agreement.unchecked && !agreement.symmetric) this.remarks[locus] |= REMARKS.blind;
    const dropped = rules.ambiguous === 'drop' && (agreement.symmetric || agreement.unchecked);
    const absent = this.groupCount(rows) < groupCount;
    const change = agreement.changes.reduce((all, each) => all | each);
    if (absent && (rules.loci === 'shared' || !dropped)) this.settle(locus, 'absent', rules.loci === 'all');
    else if (dropped || agreement.unchecked) this.settle(locus, 'ambiguous', !dropped);
    else if (change & FLIP) this.settle(locus, 'flipped', true);
    else this.settle(locus, change & SWAP ? 'swapped' : 'shared', true);
    if (change & (LOSE_1 | LOSE_2) && this.has(locus, 'kept')) this.remarks[locus] |= REMARKS.multiallelic;
  }

  private adopt(rows: readonly number[], { allele1, allele2, changes, guessedStrand }: Agreement): void {
    const { index } = this;
    const [locus] = rows;
    this.alleles[locus * 2] = allele1 ? allele1.charCodeAt(0) : 0;
    this.alleles[locus * 2 + 1] = allele2 ? allele2.charCodeAt(0) : 0;
    if (guessedStrand) this.remarks[locus] |= REMARKS.guessedStrand;
    for (let at = 0; at < rows.length; at++) {
      this.changes[rows[at]] = changes[at] ?? 0;
      const placed = index.positions[locus] > 0 && index.positions[rows[at]] > 0;
      if (placed && !index.sameSite(locus, rows[at])) this.remarks[locus] |= REMARKS.otherPosition;
    }
  }

  /** An ID has moved when it names several absent loci, and no group has two of them. */
  private findMoved(): void {
    const isAbsent = (row: number): boolean => this.status(row) === 'absent';
    if (!this.statuses.includes(STATUSES.indexOf('absent'))) return;
    rowsById(this.index, isAbsent).forEachShared((loci) => {
      const rows = loci.flatMap((locus) => this.rowsOf(locus));
      if (this.groupCount(rows) < rows.length) return;
      for (const locus of loci) this.settle(locus, 'moved', false);
      for (const locus of loci.slice(1)) this.remarks[locus] |= REMARKS.hidden;
    });
  }

  private findIdsElsewhere(): void {
    const { index } = this;
    rowsById(index, (row) => this.sets.isHead(row)).forEachShared(([first, second, third]) => {
      const apart = index.inputs[first] !== index.inputs[second] && !index.sameSite(first, second);
      if (apart && third === undefined) this.remarks[first] |= REMARKS.idElsewhere;
    });
  }

  private findOtherIds(rows: readonly number[]): void {
    const { index } = this;
    const [first, second] = rows.filter((row) => this.sets.isHead(row));
    if (second === undefined || index.inputs[first] === index.inputs[second]) return;
    if (
      !index.shareId(first, second) &&
      !this.rowsOf(first).some((row) => index.inputs[row] === index.inputs[second])
    ) {
      this.remarks[first] |= REMARKS.otherId;
    }
  }

  /** The order of the first input where it has all loci that are kept, and else the order of the genome. */
  private ordered(): Uint32Array {
    const { count, inputs, chromosomes, chromosomeNames, positions } = this.index;
    const all = new Uint32Array(count);
    let [filled, onlyFirst] = [0, true];
    for (let row = 0; row < count; row++) {
      if (!this.sets.isHead(row) || this.has(row, 'hidden')) continue;
      all[filled++] = row;
      if (inputs[row] !== 0 && this.has(row, 'kept')) onlyFirst = false;
    }
    const order = all.slice(0, filled);
    if (onlyFirst) return order;
    const ranks = new Uint32Array(chromosomeNames.length);
    const byName = [...ranks.keys()].sort((a, b) => compareChromosomes(chromosomeNames[a], chromosomeNames[b]));
    for (const [rank, chromosome] of byName.entries()) ranks[chromosome] = rank;
    return order.sort((a, b) => ranks[chromosomes[a]] - ranks[chromosomes[b]] || positions[a] - positions[b] || a - b);
  }
}
