/**
 * An Arlequin project (manual of version 3.5, section 3): settings under [Profile], then a block of rows for each
 * population. A row has a name, how many have this genotype, and the alleles; a diploid has a second row of alleles.
 */
import { dataError, type FailureDetails } from '../../errors.ts';
import { checkName, checkSampleCount } from '../../limits.ts';
import { decodeText } from '../../text/decode.ts';
import { counted, firstFew, grouped, quoted } from '../../text/phrases.ts';
import { readLines, type TextFile } from '../../text/text-file.ts';
import { snpsCounted } from '../named-snps.ts';
import { NO_ALLELE, NO_SECOND } from '../numbered/census.ts';
import { type NumberedRow, openNumbered } from '../numbered/table.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { numberRepeats, withPopulationPrefix } from '../sample-names.ts';

type Settings = Map<string, string>;

/** A genotype, with the text of its one or two rows of alleles. */
interface Entry {
  name: string;
  population: string;
  times: number;
  haplotypes: string[];
  place: FailureDetails;
  progress: number;
}

const SETTING = /(\w+)\s*=\s*("[^"]*"|'[^']*'|[^\s{]*)/g;
const BASES = new Map([...'ACGTacgt'].map((base, index) => [base, 1 + (index % 4)]));

/** `settings` and `unread` fill as the file is read. Each population must have the size that it declares. */
async function* entriesOf(file: TextFile, settings: Settings, unread: Set<string>): AsyncGenerator<Entry> {
  let [section, populationCount, size, isInBlock] = ['', 0, 0, false];
  let entry: Entry | undefined;
  for await (const { bytes, number, progress } of readLines(file, { dropsComments: true })) {
    const place = { file: file.path, line: number };
    let text = decodeText(bytes)
      .replace(/"[^"]*"|#.*/g, (found) => (found[0] === '#' ? '' : found))
      .trim();
    if (!isInBlock) {
      section = /^\[+(\w+)\]/.exec(text)?.[1] ?? section;
      if (!/^(|Profile|Data|Samples)$/i.test(section)) unread.add(section);
      if (/^HaplotypeDefinition$/i.test(section) || /^SampleData\b.*\bEXTERN\b/i.test(text))
        throw dataError(
          'haplotypes in a list or a file of their own are not read. Put the alleles into the rows of the samples.',
          place,
        );
      for (const [, key, value] of text.slice(0, 4096).matchAll(SETTING))
        if (settings.size < 100) settings.set(key.toLowerCase(), value.replace(/^(["'])(.*)\1$/, '$2'));
      if (!/^Samples$/i.test(section) || !text.includes('{')) continue;
      [text, isInBlock, size] = [text.slice(text.indexOf('{') + 1).trim(), true, 0];
      populationCount++;
    }
    isInBlock = !text.endsWith('}');
    if (!isInBlock) text = text.slice(0, -1).trim();
    if (text && entry) entry.haplotypes.push(text);
    else if (text) {
      const [start, name, times] = /^(\S+)\s+(\d{1,7})\s+(?=\S)/.exec(text) ?? [];
      if (!start) throw dataError('expected a name, how many samples have this genotype, and its alleles.', place);
      const population = checkName(settings.get('samplename') || `pop${populationCount}`, place);
      entry = { name, population, times: Number(times), haplotypes: [text.slice(start.length)], place, progress };
      size += entry.times;
      checkSampleCount(size, place);
    }
    if (entry?.haplotypes.length === (settings.get('genotypicdata') === '1' ? 2 : 1)) {
      yield entry;
      entry = undefined;
    }
    if (isInBlock) continue;
    if (entry) throw dataError('the sample lacks its second row.', { ...entry.place, sample: entry.name });
    if (size !== Number(settings.get('samplesize')))
      throw dataError(
        `the population has ${counted(size, 'sample')}, but its SampleSize is ${settings.get('samplesize') ?? 'absent'}.`,
        place,
      );
    for (const key of ['samplename', 'samplesize']) settings.delete(key);
  }
  if (isInBlock)
    throw dataError('the last population lacks its closing }, so the file was cut off.', { file: file.path });
  if (populationCount === Number(settings.get('nbsamples'))) return;
  const problem = `the file has ${counted(populationCount, 'population')}, but NbSamples is ${settings.get('nbsamples') ?? 'absent'}.`;
  throw dataError(problem, { file: file.path });
}

function checkKind(settings: Settings, file: string): void {
  const kind = settings.get('datatype')?.toUpperCase() ?? 'STANDARD';
  if (!['STANDARD', 'DNA', 'SNP'].includes(kind))
    throw dataError(`its DataType is ${quoted(kind)}. Only SNPs are read, as STANDARD or DNA.`, { file });
  if (settings.get('recessivedata') === '1')
    throw dataError('its RecessiveData is 1. Dominant markers do not show heterozygotes, and are not read.', { file });
}

/** In a sequence every character is a site. */
function allelesIn(text: string, settings: Settings): ArrayLike<string> {
  const separator = settings.get('locusseparator') ?? 'WHITESPACE';
  const loci = text.split(/^(WHITESPACE|TAB|NONE|)$/i.test(separator) ? /\s+/ : separator).map((cell) => cell.trim());
  return /^NONE$/i.test(separator) || /^(DNA|SNP)$/i.test(settings.get('datatype') ?? '') ? loci.join('') : loci;
}

function readAlleles({ haplotypes, name, place }: Entry, alleles: Int32Array, settings: Settings): void {
  const missing = settings.get('missingdata') ?? '?';
  alleles.fill(NO_SECOND);
  for (const [copy, text] of haplotypes.entries()) {
    const cells = allelesIn(text, settings);
    if (cells.length * 2 !== alleles.length) {
      const problem = `a row has ${counted(cells.length, 'allele')}, but the first has ${grouped(alleles.length / 2)}.`;
      throw dataError(problem, { ...place, sample: name });
    }
    for (let locus = 0; locus < cells.length; locus++) {
      const cell = cells[locus];
      const isMissing = cell === missing || cell === 'N' || cell === '-';
      const allele = isMissing ? NO_ALLELE : (BASES.get(cell) ?? (/^\d{1,9}$/.test(cell) ? Number(cell) : undefined));
      if (allele === undefined) {
        const problem = `at locus ${grouped(locus + 1)}, ${quoted(cell)} is no allele. Expected a base, a number, or ${missing} for missing.`;
        throw dataError(problem, { ...place, sample: name });
      }
      alleles[2 * locus + copy] = allele;
    }
  }
}

export async function openText({ file }: Head, options: ReadOptions, context: OpenContext): Promise<Source> {
  const [settings, unread] = [new Map<string, string>(), new Set<string>()];
  let [locusCount, areBases] = [0, false];
  try {
    for await (const { haplotypes } of entriesOf(file, settings, unread)) {
      locusCount ||= allelesIn(haplotypes[0], settings).length;
      areBases ||= /[ACGT]/i.test(haplotypes[0]);
    }
  } finally {
    // Another kind of data explains any fault in the rows.
    checkKind(settings, file.path);
  }
  if (locusCount === 0) throw dataError('the project has no samples.', { file: file.path });
  if (unread.size > 0)
    context.say('Note', `Nothing is taken from the section ${firstFew([...unread])} of ${file.path}.`);

  async function* rows(): AsyncGenerator<NumberedRow> {
    for await (const entry of entriesOf(file, new Map(), unread)) {
      const { name, population, times, place, progress } = entry;
      for (let copy = 1; copy <= times; copy++) {
        const sample = { name: times > 1 ? `${name}_${copy}` : name, population };
        yield { sample, place, progress, read: (alleles) => readAlleles(entry, alleles, settings) };
      }
    }
  }
  return openNumbered(
    {
      origin: { ...originOf(file, 'arlequin', options.map), hasMadeUpNames: options.map === undefined },
      snps: await snpsCounted(locusCount, options.map, context),
      rows,
      missing: NO_ALLELE,
      areBases,
      phased: settings.get('genotypicdata') === '1' && settings.get('gameticphase') === '1',
      nameSamples: (samples) => numberRepeats(withPopulationPrefix(samples, context), file.path, context),
    },
    options,
    context,
  );
}
