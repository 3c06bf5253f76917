/** Reads inputs once, matches their loci, and puts any of them together on the loci that are kept. */

import { dataError, type PeasError } from '../../core/errors.ts';
import { appendBytes } from '../../core/files.ts';
import { PackedWriter, packBlock } from '../../core/formats/packed/file.ts';
import type { Origin, Source } from '../../core/formats/reader.ts';
import { count, type Tally } from '../../core/formats/tally.ts';
import { RULES, type SnpSelection, snpChooser } from '../../core/genome/selection.ts';
import type { Block } from '../../core/genotypes/block.ts';
import type { Snp } from '../../core/genotypes/snp.ts';
import { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { checkMemory, MEGABYTE } from '../../core/limits.ts';
import { LOSE_1, LOSE_2, SWAP } from '../../core/merging/alleles.ts';
import { BandBuilder, loseAlleles, type Repeats, swapAlleles } from '../../core/merging/band.ts';
import { Loci, type MatchRules } from '../../core/merging/loci.ts';
import type { Roster } from '../../core/merging/roster.ts';
import { RowIndex, type RowKeys } from '../../core/merging/row-index.ts';
import { detailsOf, joinFilters, type Spooled, type SpooledRow, SpoolReader } from '../../core/merging/spool.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import type { Dataset, PlannedChunk } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import spoolTask from './spool.task.ts';

/** What the index and the matching hold for a row at their peak, besides its ID. */
const ROW_BYTES = 110;
const BAND_BYTES = MEGABYTE;
const BAND_CALLS = 2 ** 18;

export interface Alignment {
  loci: Loci;
  /** The loci that were chosen, whether they are kept or not, in order. */
  listed: Uint32Array;
  spool: string;
  origins: Origin[];
  /** What reading the inputs counted. */
  tally: Tally;
}

const JUDGED_AT_ONCE = 4096;

/** The loci that a selection leaves. It adds to `tally` those that only it keeps out of the result. */
function chosenLoci(loci: Loci, selection: SnpSelection, tally: Tally): Uint32Array {
  if (!Object.values(selection).some(Boolean)) return loci.order;
  const verdictsOn = snpChooser(selection);
  let verdicts: Uint8Array;
  return loci.order.filter((locus, at) => {
    if (at % JUDGED_AT_ONCE === 0) {
      const some = loci.order.subarray(at, at + JUDGED_AT_ONCE);
      verdicts = verdictsOn(SnpColumns.of(Array.from(some, (each) => loci.snp(each))), tally);
    }
    const hasManyAlleles = selection.biallelic && loci.has(locus, 'multiallelic');
    const rule = RULES[verdicts[at % JUDGED_AT_ONCE]] ?? (hasManyAlleles ? 'manyAlleles' : undefined);
    if (rule && loci.has(locus, 'kept')) count(tally, rule);
    return !rule;
  });
}

function joinedGvcfs(origins: readonly Origin[], blocks: number): PeasError {
  return dataError(
    `gVCFs cannot be joined, and ${firstFew(origins.map(({ path }) => path))} hold ${counted(blocks, 'reference block')}. ` +
      "Each sample would lack the sites at which only others vary. Run joint genotyping first, with GATK's " +
      'CombineGVCFs and GenotypeGVCFs or with GLnexus, and give the VCF that it writes.',
  );
}

/** A locus may take its ID or its place from another file, so a row is judged only by what it is matched by. */
function readForJoin(files: Dataset, { match }: MatchRules): Dataset {
  const parts = files.plan.parts.map((part) => {
    const { extract, exclude, ...places } = part.choice?.selection ?? {};
    const selection = { ...(match === 'id' ? {} : places), ...(match === 'pos' ? {} : { extract, exclude }) };
    const chunks = match === 'id' ? undefined : part.chunks;
    return { ...part, chunks, choice: { ...part.choice, selection, joined: true } };
  });
  return { ...files, plan: { ...files.plan, parts } };
}

export interface AlignOptions {
  rules: MatchRules;
  /** For each input its group. The inputs of a group complete each other. */
  groupOf: readonly number[];
  /** Keep VCF lines, which can be very long. */
  withRecords: boolean;
  selection?: SnpSelection;
}

/** `files` has a part for each input. */
export async function alignInputs(job: Job, files: Dataset, options: AlignOptions): Promise<Alignment> {
  const { rules, groupOf, withRecords, selection = {} } = options;
  const spool = job.scratchPath('rows');
  const blocks: { input: number; keys: RowKeys }[] = [];
  let [rows, idBytes] = [0, 0];
  const collect = ({ bytes, keys }: Spooled, { part }: PlannedChunk): void => {
    rows += keys.flags.length;
    idBytes += keys.ids.length;
    // Beyond the budget the rows are only counted, so that the refusal can say what is needed.
    if (rows * ROW_BYTES + idBytes * 2 > job.memoryBytes) return;
    appendBytes(spool, bytes);
    const { references, copies, ...others } = keys;
    blocks.push({ input: part, keys: files.origins[part].statesReference ? keys : others });
  };
  const { tally } = await scan(job, readForJoin(files, rules), spoolTask, { withRecords }, collect, {
    label: 'Reading the files',
  });
  if (tally.referenceBlock && new Set(groupOf).size > 1) throw joinedGvcfs(files.origins, tally.referenceBlock);
  const what = `Matching the ${counted(rows, 'row')} of these files`;
  checkMemory(rows * ROW_BYTES + idBytes * 2, job.memoryBytes, what, 'join one chromosome at a time');
  const withRows = new Set(blocks.map(({ input }) => groupOf[input]));
  const empty = groupOf.findIndex((group) => !withRows.has(group));
  if (empty >= 0 && !tally.unread && rules.loci === 'shared') {
    throw dataError('the file has no usable SNP, so none can be shared. Leave it out.', {
      file: files.origins[empty].path,
    });
  }
  await job.progress('Matching the SNPs', 0);
  const loci = new Loci(new RowIndex(blocks.splice(0)), groupOf, rules);
  count(tally, 'multiallelicRows', tally.multiallelic ?? 0);
  delete tally.multiallelic;
  // These are counted again whenever the result is read.
  delete tally.haploid;
  delete tally.inEmptyBlocks;
  delete tally.nonAutosomal;
  return { loci, listed: chosenLoci(loci, selection, tally), spool, origins: files.origins, tally };
}

/** Knowing them beforehand saves a VCF from being written twice. */
export function keptChromosomes({ loci, listed }: Alignment): string[] {
  const names = new Set<string>();
  for (const locus of listed) if (loci.has(locus, 'kept')) names.add(loci.snp(locus).chrom);
  return [...names];
}

/** The samples of a result, and the inputs that go into it. */
export interface Cast extends Pick<Roster, 'samples'> {
  groups: number[][];
  /** For each input, its group or nothing. */
  groupOf: (number | undefined)[];
  origin: Origin;
}

interface Band {
  loci: number[];
  /** The rows to fetch, and the place among `loci` of each. */
  rows: number[];
  places: number[];
}

function* bandsOf({ loci, listed }: Alignment, { samples, groupOf }: Cast): Generator<Band & { progress: number }> {
  const { offsets, inputs } = loci.index;
  // Small, because several bands wait as text when they are written, and the index of rows is held meanwhile.
  const most = Math.ceil(Math.min(4096, BAND_CALLS / samples.length));
  let band: Band = { loci: [], rows: [], places: [] };
  let bytes = 0;
  for (let at = 0; at < listed.length; at++) {
    const locus = listed[at];
    if (!loci.has(locus, 'kept')) continue;
    const rows = loci.rowsOf(locus).filter((row) => groupOf[inputs[row]] !== undefined);
    if (rows.length === 0) continue;
    for (const row of rows) {
      band.rows.push(row);
      band.places.push(band.loci.length);
      bytes += offsets[row + 1] - offsets[row];
    }
    if (band.loci.push(locus) < most && bytes < BAND_BYTES) continue;
    yield { ...band, progress: at / listed.length };
    band = { loci: [], rows: [], places: [] };
    bytes = 0;
  }
  if (band.loci.length > 0) yield { ...band, progress: 1 };
}

/** Each detail comes from the first row that has it. Extra cells go by the names of their columns. */
function addDetails(snp: Snp, row: SpooledRow, from: readonly string[], to: readonly string[]): void {
  if (to.length === 0 ? snp.centimorgans || row.record === row.details : snp.extra?.every(Boolean)) return;
  const { extra, centimorgans } = detailsOf(row);
  snp.centimorgans ??= centimorgans;
  if (to.length === 0) return;
  const cellOf = (name: string, column: number): string | undefined =>
    extra?.[from[column] === name ? column : from.indexOf(name)];
  snp.extra = to.map((name, column) => snp.extra?.[column] || cellOf(name, column) || '');
}

/** A VCF line still tells the truth when it is the locus's only row in the result, and nothing about it changed. */
function isUntouched({ index, changes }: Loci, row: number, { id, pos, allele1, allele2 }: Snp): boolean {
  const own = index.alleleRow(row);
  const sameAlleles = changes[row] === 0 && own.allele1 === allele1 && own.allele2 === allele2;
  return sameAlleles && index.positions[row] === pos && index.id(row) === id;
}

function buildBand(
  { loci, origins }: Alignment,
  cast: Cast,
  spool: SpoolReader,
  builder: BandBuilder,
  band: Band,
  tally: Tally,
): Block {
  const { inputs } = loci.index;
  const { rows, places } = band;
  const snps = band.loci.map((locus) => loci.snp(locus));
  spool.fetch(rows);
  builder.start(snps.length);
  rows.forEach((row, at) => {
    const place = places[at];
    const group = cast.groupOf[inputs[row]] as number;
    const spooled = spool.row(at, cast.groups[group].length);
    const change = loci.changes[row];
    if (change & (LOSE_1 | LOSE_2))
      count(tally, 'otherAllele', loseAlleles(spooled, cast.groups[group].length, change));
    if (change & SWAP) swapAlleles(spooled);
    builder.add(place, group, spooled);
    addDetails(snps[place], spooled, origins[inputs[row]].extraColumns, cast.origin.extraColumns);
    snps[place].filter = joinFilters(snps[place].filter, spooled);
    const { bytes, record, end } = spooled;
    if (end === record || places[at - 1] === place || places[at + 1] === place) return;
    if (isUntouched(loci, row, snps[place])) snps[place].record = bytes.subarray(record, end);
  });
  return builder.finish(SnpColumns.of(snps));
}

export interface Assembled {
  source: Source;
  snpCount: number;
  /** SNPs that no longer have their VCF line, or never had one. */
  withoutRecord: number;
  repeats: Repeats;
  /** Calls with an allele that the result cannot hold. */
  lostCalls: number;
}

/** Writes the loci that are kept to a packed file, a band at a time. `tally` is counted whenever that is read. */
export async function assemble(job: Job, alignment: Alignment, cast: Cast, tally: Tally = {}): Promise<Assembled> {
  const builder = new BandBuilder(cast.groups);
  const spool = new SpoolReader(alignment.spool, alignment.loci.index.offsets);
  const writer = new PackedWriter(job.scratchPath('joined'));
  const losses: Tally = {};
  let [snpCount, withoutRecord] = [0, 0];
  for (const band of bandsOf(alignment, cast)) {
    const block = buildBand(alignment, cast, spool, builder, band, losses);
    writer.append(packBlock(block, snpCount === 0 ? tally : {}));
    snpCount += block.snps.length;
    withoutRecord += block.snps.records?.countEmpty() ?? block.snps.length;
    await job.progress('Joining the files', band.progress);
  }
  return {
    source: writer.finish(cast.samples, cast.origin),
    snpCount,
    withoutRecord,
    repeats: builder.repeats,
    lostCalls: losses.otherAllele ?? 0,
  };
}
