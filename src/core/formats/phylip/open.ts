/** An alignment as PHYLIP has it ("Molecular Sequence Programs" in its manual), or with the longer names of RAxML. */
import { dataError, type FailureDetails } from '../../errors.ts';
import { checkMemory, checkSampleCount } from '../../limits.ts';
import { decodeText } from '../../text/decode.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { type Line, readLines, type TextFile } from '../../text/text-file.ts';
import { describeUnknownCode } from '../calls/call-cells.ts';
import { codingNamed } from '../calls/codings.ts';
import { wholeLines } from '../first-lines.ts';
import { inBatches, snpsCounted } from '../named-snps.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import type { SampleRow } from '../sample-rows/table.ts';
import { openSampleTable } from '../sample-rows/transpose.ts';
import { FIRST_LINE } from './format.ts';

const CODING = codingNamed('iupac');
const NAME_COLUMNS = 10;
const SITES = /^[ACGTRYSWKMN?-]+$/i;

interface Layout {
  file: TextFile;
  firstLine: number;
  sampleCount: number;
  siteCount: number;
  /** A name takes ten columns, and may hold spaces or touch its sequence. */
  isStrict: boolean;
  /** The sequences take turns, a line each. */
  isInterleaved: boolean;
}

interface Sequence {
  name: string;
  sites: string;
  place: FailureDetails;
  progress: number;
}

const sitesIn = ({ bytes }: Line, from = 0): string => bytes.toString('latin1', from).replace(/\s+/g, '');

function named(line: Line, isStrict: boolean): Pick<Sequence, 'name' | 'sites'> {
  const end = isStrict ? NAME_COLUMNS : (/^\s*\S*/.exec(line.bytes.toString('latin1', 0, 4096))?.[0].length ?? 0);
  return { name: decodeText(line.bytes.subarray(0, end)).trim(), sites: sitesIn(line, end) };
}

/** The file does not say which form it has. The wrong one leaves a sequence of the wrong length, which is refused. */
function formOf(lines: Line[], sampleCount: number, siteCount: number): Pick<Layout, 'isStrict' | 'isInterleaved'> {
  const isWhole = [false, true].some((isStrict) => named(lines[0], isStrict).sites.length >= siteCount);
  const isInterleaved = !isWhole && lines.length > 1 && !SITES.test(sitesIn(lines[1]));
  const fits = (isStrict: boolean): boolean => {
    const starts = lines
      .slice(0, isWhole || isInterleaved ? sampleCount : 1)
      .map((line) => named(line, isStrict).sites);
    return starts.every((sites) => SITES.test(sites) && sites.length === (isWhole ? siteCount : starts[0].length));
  };
  return { isStrict: !fits(false) && fits(true), isInterleaved };
}

async function* sequencesOf(layout: Layout): AsyncGenerator<Sequence> {
  const { file, sampleCount, siteCount, isInterleaved } = layout;
  const held: Sequence[] = [];
  let [count, turn] = [0, 0];
  for await (const line of readLines(file, { dropsComments: true })) {
    if (line.number <= layout.firstLine) continue;
    const place = { file: file.path, line: line.number };
    let sequence = isInterleaved ? held[turn++ % sampleCount] : held[0];
    if (sequence) sequence.sites += sitesIn(line);
    else {
      if (++count > sampleCount)
        throw dataError(`the first line declares ${counted(sampleCount, 'sequence')}, but there are more.`, place);
      sequence = { ...named(line, layout.isStrict), place, progress: line.progress };
      held.push(sequence);
    }
    if (sequence.sites.length > siteCount) {
      const problem = `the first line declares ${counted(siteCount, 'site')}, but the sequence goes on beyond them.`;
      throw dataError(problem, { ...place, sample: sequence.name });
    }
    if (sequence.sites.length !== held[0].sites.length) {
      const problem = `the sequence has ${counted(sequence.sites.length, 'site')} up to here, but the first has ${grouped(held[0].sites.length)}.`;
      throw dataError(problem, { ...place, sample: sequence.name });
    }
    if (!isInterleaved && sequence.sites.length === siteCount) yield* held.splice(0);
  }
  const short = held.find(({ sites }) => sites.length < siteCount);
  if (short) {
    const problem = `the first line declares ${counted(siteCount, 'site')}, but the sequence has ${grouped(short.sites.length)}.`;
    throw dataError(problem, { ...short.place, sample: short.name });
  }
  if (count < sampleCount)
    throw dataError(
      `the first line declares ${counted(sampleCount, 'sequence')}, but the file has ${grouped(count)}.`,
      { file: file.path },
    );
  yield* held;
}

function sampleRow({ name, sites, place, progress }: Sequence): SampleRow {
  const read: SampleRow['read'] = (row) => {
    const [[firsts, seconds], upper] = [row.letters(), sites.toUpperCase()];
    for (let site = 0; site < row.count; site++) {
      // A dot stands for the first sequence's base, and a 0 is no base: neither is a missing call here.
      const code = '.0'.includes(upper[site]) ? 0 : upper.charCodeAt(site);
      firsts[site] = CODING.loneFirst[code];
      seconds[site] = CODING.loneSecond[code];
      if (firsts[site]) continue;
      throw dataError(`at site ${grouped(site + 1)}, ${describeUnknownCode(sites[site], CODING)}`, {
        ...place,
        sample: name,
      });
    }
  };
  return { sample: { name }, place, progress, read };
}

export async function openText(
  { file, lines }: Head,
  options: ReadOptions,
  context: OpenContext,
): Promise<Source | undefined> {
  const [, sampleCount, siteCount] = FIRST_LINE.exec(lines[0]?.text)?.map(Number) ?? [];
  if (!sampleCount || lines.length < 2) return undefined;
  checkSampleCount(sampleCount, { file: file.path });
  const firstLine = lines[0].number;
  const layout = {
    file,
    firstLine,
    sampleCount,
    siteCount,
    ...formOf(await wholeLines(file, 200, firstLine + 1), sampleCount, siteCount),
  };
  if (layout.isInterleaved)
    checkMemory(
      3 * sampleCount * siteCount,
      context.memoryBytes,
      'An interleaved alignment',
      'write each sequence on one line',
    );
  const snps = await snpsCounted(siteCount, options.map, context);
  async function* rows(): AsyncGenerator<SampleRow> {
    for await (const sequence of sequencesOf(layout)) yield sampleRow(sequence);
  }
  const origin = {
    ...originOf(file, 'phylip', options.map),
    layout: 'samples' as const,
    hasMadeUpNames: options.map === undefined,
  };
  return openSampleTable({ origin, snpCount: siteCount, coding: CODING, rows, snps: () => inBatches(snps) }, context);
}
