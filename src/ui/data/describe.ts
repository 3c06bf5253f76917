/** What was found in genotype and population files, as lines for the screen. */
import { max } from 'd3-array';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import { faint, type Line, labelledLines, plain, type Size } from '../../figures/text/line.ts';
import { tableLines } from '../../figures/text/table.ts';
import { clipApart, clipMiddle, padEnd, padStart, widest } from '../../figures/text/width.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import { failureInFormWords, inFormWords } from '../form/form-words.ts';
import type { Outcome } from '../hooks/use-background.ts';
import { isAmbiguity } from '../widgets/question.tsx';
import { CAUTION, failureLines, GOOD, inColumns, marked, paragraph, waitingLine } from '../widgets/text.ts';
import type { Matching } from './matching.ts';
import type { FileOverview, Overview, SnpCount } from './overview.ts';

const MOST_FILES = 4;

export function describeSnps({ count, exact }: SnpCount): string {
  return `${exact ? '' : 'about '}${counted(count, 'SNP')}`;
}

function describeFile({ format, sampleCount, snps, phased, haploid }: FileOverview): string {
  return [format, counted(sampleCount, 'sample'), describeSnps(snps), phased && 'phased', haploid && 'haploid calls']
    .filter(Boolean)
    .join(' · ');
}

function fileLines({ files, listed, snps }: Overview, width: number): Line[] {
  const shown = files.slice(0, files.length > MOST_FILES ? MOST_FILES - 1 : MOST_FILES);
  const entries = shown.map((file) => ({
    label: clipMiddle(file.name, Math.floor(width / 3)),
    text: describeFile(file),
  }));
  if (shown.length < files.length)
    entries.push({ label: '…', text: counted(files.length - shown.length, 'more file') });
  const together = [counted(listed.samples.length, 'sample'), ...(snps ? [describeSnps(snps)] : [])].join(' · ');
  if (files.length > 1) entries.push({ label: 'Together', text: together });
  return labelledLines(entries, width, widest(entries.map(({ label }) => label)) + 2);
}

function unfinishedLines({ failure, progress }: Outcome<unknown>, { width, height }: Size): Line[] {
  if (!failure) return [waitingLine(progress)];
  if (!isAmbiguity(failure)) return failureLines(failureInFormWords(failure, inputParameters), width, height);
  return marked('?', 'This file can be read in more than one way. Choose it, and you will be asked.', width, CAUTION);
}

export function overviewLines(outcome: Outcome<Overview>, size: Size): Line[] {
  const overview = outcome.value;
  if (!overview) return unfinishedLines(outcome, size);
  const warnings = [...overview.warnings, ...(overview.join?.failure ? [overview.join.failure.problem] : [])].flatMap(
    (warning) => marked('!', inFormWords(warning, inputParameters), size.width, CAUTION, 3),
  );
  const head = [...fileLines(overview, size.width), ...warnings, []];
  const rows = overview.firstRows.rows.slice(0, Math.max(0, size.height - head.length - 1));
  // The table's last line would count the columns that were left out here, not those of the file.
  const table = tableLines({ ...overview.firstRows, rows }, { ...size, height: Infinity }).slice(0, rows.length + 1);
  return rows.length > 0 ? [...head, ...table] : head;
}

export function matchingLines(outcome: Outcome<Matching>, size: Size): Line[] {
  if (!outcome.value) return unfinishedLines(outcome, size);
  const { labelled, sampleCount, leftOut, sizes, unlabelled, notes, hasRivals } = outcome.value;
  const { width, height } = size;
  if (!labelled) {
    const text = `All ${counted(sampleCount, 'sample')} are one group. Comparing populations needs a population file: two columns, sample and population.`;
    return paragraph(text, width);
  }
  const matched = `${grouped(sampleCount - unlabelled.length)} of ${counted(sampleCount, 'sample')} matched`;
  const cautions = [
    ...(unlabelled.length > 0 ? [`No population for ${firstFew(unlabelled)}: left out of population results.`] : []),
    ...notes.map((note) => inFormWords(note, inputParameters)),
    ...(hasRivals ? ['Another column of this file could hold the populations too. Press c to choose.'] : []),
  ];
  const head = [
    [
      ...plain(`${matched}, in ${counted(sizes.length, 'population')}`, { ...GOOD, bold: true }),
      ...faint(leftOut > 0 ? `; ${grouped(leftOut)} more left out` : ''),
    ],
    ...cautions.flatMap((text) => marked('!', text, width, CAUTION, 3)),
  ];
  const names = clipApart(
    sizes.map(([name]) => name),
    Math.max(28, Math.floor(width / 4)),
  );
  const [nameWidth, sizeWidth] = [widest(names), grouped(max(sizes, ([, count]) => count) ?? 0).length];
  const items = sizes.map(([, count], index) => [
    ...plain(padEnd(names[index], nameWidth + 1)),
    ...faint(padStart(grouped(count), sizeWidth)),
  ]);
  return [...head, ...inColumns(items, width, height - head.length)];
}
