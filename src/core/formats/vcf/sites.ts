/** What VCF, BCF and .pgen share: a site lists any number of alleles, and a SNP keeps two of them. */

import type { PeasError } from '../../errors.ts';
import { RULES } from '../../genome/selection.ts';
import { BlockBuilder, concatenateBlocks, pickSnps } from '../../genotypes/block.ts';
import { rowBytesFor } from '../../genotypes/packing.ts';
import { READ_BYTES } from '../../genotypes/reads.ts';
import { isSnpAllele } from '../../genotypes/snp.ts';
import { ByteWriter } from '../../text/byte-writer.ts';
import { quoted } from '../../text/phrases.ts';
import type { TextsBuilder } from '../../text/texts.ts';
import { twoMostFrequent } from '../calls/alleles.ts';
import { type Choice, RowChooser } from '../choice.ts';
import type { Gap, PlainOptions, PlainSites } from '../plain-sites/columns.ts';
import type { Decoded } from '../reader.ts';
import { type CounterName, count, type Tally } from '../tally.ts';
import type { CallRequest, DecodedCalls } from './read.kernel.ts';
import { CALLS_AND_PHASE, CALLS_ONLY } from './read.layout.as.ts';

export interface SiteSettings {
  sampleNames: string[];
  minDepth?: number;
  minGq?: number;
  passOnly: boolean;
  /** The header declares PS, so that the tools which use phase look at the sets beforehand. */
  declaresPhaseSets?: boolean;
}

type SiteCalls = DecodedCalls & { withoutAlt?: number };

/** BCF has room for no more. */
export const MOST_ALLELES = 65_535;

/** GATK's and bcftools' names for any allele that was not seen. */
const UNSEEN_ALLELES = ['<NON_REF>', '<*>'];

/** A byte for each sample that says what is read of it; none where that is everything of all. */
function usesOf(
  sampleCount: number,
  columns?: readonly number[],
  unphased: Iterable<number> = [],
): Uint8Array | undefined {
  const uses = new Uint8Array(sampleCount).fill(columns ? 0 : CALLS_AND_PHASE);
  for (const column of columns ?? []) uses[column] = CALLS_AND_PHASE;
  for (const column of unphased) uses[column] &&= CALLS_ONLY;
  return uses.every((use) => use === CALLS_AND_PHASE) ? undefined : uses;
}

/** None where each site must be looked at: to choose among them, or for its phase sets. */
function plainOptionsOf(
  { sampleNames, minDepth, minGq, passOnly }: SiteSettings,
  { onPhased, selection, unphased, withReads, briefRecords }: Choice,
  uses: Uint8Array | undefined,
): PlainOptions | undefined {
  if (onPhased || RULES.some((rule) => rule && selection?.[rule])) return undefined;
  const alleles = { alleleCount: 2, firstKept: 0, secondKept: 1, countAlleles: false };
  const takesPhaseSets = unphased !== undefined;
  return {
    sampleCount: sampleNames.length,
    minDepth,
    minGq,
    withReads,
    briefRecords,
    uses,
    ...alleles,
    passOnly,
    takesPhaseSets,
  };
}

/** Where two alleles are a SNP: 0, or the one base at which CAT and CGT differ. Else the counter for what they are. */
function snpOffset(allele1: string, allele2: string): number | 'notSnp' | 'longSubstitution' {
  if (isSnpAllele(allele1) && isSnpAllele(allele2)) return 0;
  if (allele1.length !== allele2.length || !/^[ACGTN]+$/.test(allele1 + allele2)) return 'notSnp';
  let offset = -1;
  for (let at = 0; at < allele1.length; at++) {
    if (allele1[at] === allele2[at]) continue;
    if (offset >= 0) return 'longSubstitution';
    offset = at;
  }
  return offset < 0 || allele1[offset] === 'N' || allele2[offset] === 'N' ? 'notSnp' : offset;
}

export function describeCallProblem(problem: DecodedCalls['problem'], call: string, alleleCount: number): string {
  if (problem === 'polyploid') {
    const ploidy = call.replace(/^[/|]/, '').split(/[/|]/, 1000).length;
    const advice =
      'Only diploid and haploid calls can be read, not polyploids or pools; --remove leaves such samples out.';
    return `the call ${quoted(call)} has ploidy ${ploidy}. ${advice}`;
  }
  if (problem === 'bad-call') return `${quoted(call)} is not a genotype such as 0/1, 1|1 or ./.`;
  return `the call ${quoted(call)} names an allele that is not among the row's ${alleleCount}.`;
}

function isOdd(decoded: SiteCalls): boolean {
  const { halfCall, otherAllele, zeroDepth, lowDepth, noDepth, lowQuality, noQuality, withoutAlt = 0 } = decoded;
  return halfCall + otherAllele + zeroDepth + lowDepth + noDepth + lowQuality + noQuality + withoutAlt > 0;
}

/**
 * A format's reader extends this with the ways to look at its current site. SNPs that are left out stay in the block,
 * for the caller to count, but nothing about their calls is counted or refused.
 */
export abstract class SiteReader {
  protected readonly builder: BlockBuilder;
  protected tally: Tally = {};
  protected readonly plainOptions: PlainOptions | undefined;
  private readonly siteSettings: SiteSettings;
  private readonly choice: Choice;
  private readonly chooser: RowChooser;
  private readonly uses: Uint8Array | undefined;
  private readonly usesWithoutPhase: Uint8Array | undefined;
  private readonly noCalls: Uint8Array;
  private readonly callReads = new ByteWriter(0);

  constructor(settings: SiteSettings, choice: Choice) {
    const sampleCount = settings.sampleNames.length;
    this.siteSettings = settings;
    this.choice = choice;
    this.chooser = new RowChooser(choice);
    this.builder = new BlockBuilder(sampleCount);
    this.uses = usesOf(sampleCount, choice.columns, choice.unphased);
    this.usesWithoutPhase = usesOf(sampleCount, choice.columns, settings.sampleNames.keys());
    this.noCalls = new Uint8Array(rowBytesFor(sampleCount));
    this.plainOptions = plainOptionsOf(settings, choice, this.uses);
  }

  protected abstract id(): string;
  /** As `id`, without making a string. */
  protected abstract addId(ids: TextsBuilder): void;
  protected abstract passes(): boolean;
  protected abstract decodeCalls(request: CallRequest): DecodedCalls;
  protected abstract callError(decoded: DecodedCalls, alleleCount: number): PeasError;

  /** Whether a site without ALT stands for the positions after it too. */
  protected reachesOn(_pos: number): boolean {
    return false;
  }

  protected hasPhaseSets(): boolean {
    return false;
  }

  /** Returns a function that gives a sample's PS, or '' where it has none. */
  protected phaseSets(): (column: number) => string {
    return () => '';
  }

  protected finish(lines: number): Decoded {
    const { tally } = this;
    this.tally = {};
    const callReads = this.choice.withReads ? this.callReads.take() : undefined;
    return { block: { ...this.builder.finish(), callReads }, tally, lines };
  }

  /** As `finish`. `readGap` adds the sites that are not plain, which then take their places among those that are. */
  protected finishAround({ block, tally, lines, gaps }: PlainSites, readGap: (gap: Gap) => void): Decoded {
    this.tally = tally;
    const othersUpTo = gaps.map((gap) => {
      readGap(gap);
      return this.builder.snpCount;
    });
    const others = this.finish(lines);
    const [plainCount, otherCount] = [block.snps.length, others.block.snps.length];
    if (plainCount === 0) return others;
    if (otherCount === 0) return { ...others, block };
    const order = new Int32Array(plainCount + otherCount);
    for (let gap = 0, plain = 0, other = 0; gap < gaps.length; gap++) {
      for (; plain < gaps[gap].rowsBefore; plain++) order[plain + other] = plain;
      for (; other < othersUpTo[gap]; other++) order[plain + other] = plainCount + other;
    }
    return { ...others, block: pickSnps(concatenateBlocks([block, others.block]), order) };
  }

  /** Counts a site that gives no SNP, unless it is left out anyway. */
  protected skip(chrom: string, pos: number, reason: CounterName): false {
    if (!this.isLeftOut(chrom, pos)) count(this.tally, reason);
    return false;
  }

  /** Returns whether a row was added. `alleles` are in upper case, with '' for one that is unknown. */
  protected addSite(chrom: string, pos: number, alleles: readonly string[]): boolean {
    if (
      alleles.length === 1
        ? this.reachesOn(pos)
        : alleles.length === 2 && alleles[1].length > 1 && UNSEEN_ALLELES.includes(alleles[1])
    ) {
      count(this.tally, 'referenceBlock');
      return false;
    }
    if (alleles.length > 2 && this.choice.selection?.biallelic) return this.skip(chrom, pos, 'manyAlleles');
    const fails = this.siteSettings.passOnly && !this.passes();
    const isElsewhere = alleles[0].length <= 1 && this.chooser.leavesOutPlace(chrom, pos);
    const hasUncheckedSets = this.choice.unphased === undefined && this.hasPhaseSets();
    const request: CallRequest = {
      sampleCount: this.siteSettings.sampleNames.length,
      alleleCount: alleles.length,
      firstKept: 0,
      secondKept: 1,
      minDepth: this.siteSettings.minDepth,
      minGq: this.siteSettings.minGq,
      withReads: this.choice.withReads,
      countAlleles: alleles.length > 2,
      uses: hasUncheckedSets ? this.usesWithoutPhase : this.uses,
    };
    const decoded = fails || isElsewhere ? undefined : this.decodeKept(request);

    const allele1 = alleles[request.firstKept];
    const allele2 = request.secondKept < alleles.length ? alleles[request.secondKept] : '';
    const offset = snpOffset(allele1, allele2);
    const snpPos = typeof offset === 'number' && pos > 0 ? pos + offset : pos;
    const isPlain = decoded && !decoded.problem && alleles.length <= 2 && !hasUncheckedSets && !isOdd(decoded);
    const counts = decoded && !isPlain && !this.isLeftOut(chrom, snpPos);
    if (counts && decoded.problem) throw this.callError(decoded, alleles.length);
    if (typeof offset !== 'number') return this.skip(chrom, pos, offset);
    if (fails) return this.skip(chrom, snpPos, 'notPassed');

    const { snps } = this.builder;
    this.addId(snps.ids);
    snps.addRow(chrom, snpPos, allele1.charAt(offset), allele2.charAt(offset));
    if (request.firstKept > 0) snps.references.padTo(snps.length - 1).add(alleles[0].charAt(offset));
    if (!decoded || decoded.problem) this.builder.addCalls(this.noCalls);
    else this.builder.addCalls(decoded.calls, decoded.phase);
    if (request.withReads) this.callReads.bytes(decoded?.reads ?? new Uint8Array(request.sampleCount * READ_BYTES));
    if (counts) this.countOddities(decoded, alleles.length, hasUncheckedSets);
    if (this.choice.onPhased && decoded?.phase && !decoded.problem && !this.isLeftOut(chrom, snpPos)) {
      this.choice.onPhased(chrom, decoded.phase, this.hasPhaseSets() ? this.phaseSets() : () => '');
    }
    return true;
  }

  protected isLeftOut(chrom: string, pos: number): boolean {
    const { chooser } = this;
    return chooser.leavesOutPlace(chrom, pos) || (chooser.goesByName && chooser.leavesOutName(this.id(), chrom, pos));
  }

  /** Settles the kept alleles in `request`. */
  private decodeKept(request: CallRequest): SiteCalls {
    const decoded = this.decodeCalls(request);
    if (decoded.problem === 'unknown-allele' && request.alleleCount === 1) {
      // The specification's own valid examples call allele 1 in a row without ALT.
      const again = this.decodeCalls({ ...request, alleleCount: 2, secondKept: -1, countAlleles: true });
      return { ...again, withoutAlt: again.otherAllele, otherAllele: 0 };
    }
    if (decoded.problem || !decoded.alleleCounts) return decoded;
    [request.firstKept, request.secondKept] = twoMostFrequent(decoded.alleleCounts);
    return request.secondKept === 1 ? decoded : this.decodeCalls(request);
  }

  private countOddities(decoded: SiteCalls, alleleCount: number, hasUncheckedSets: boolean): void {
    const { tally } = this;
    if (alleleCount > 2) count(tally, 'multiallelic');
    if (hasUncheckedSets && !this.siteSettings.declaresPhaseSets) count(tally, 'undeclaredPhaseSets');
    count(tally, 'halfCall', decoded.halfCall);
    count(tally, 'otherAllele', decoded.otherAllele);
    count(tally, 'withoutAlt', decoded.withoutAlt ?? 0);
    count(tally, 'zeroDepth', decoded.zeroDepth);
    count(tally, 'lowDepth', decoded.lowDepth);
    count(tally, 'noDepth', decoded.noDepth);
    count(tally, 'lowQuality', decoded.lowQuality);
    count(tally, 'noQuality', decoded.noQuality);
  }
}
