/** The SNPs of PHASE or fastPHASE output, from --map. */
import { sum } from 'd3-array';
import { ambiguity, dataError } from '../../errors.ts';
import { chromosomeMatcher } from '../../genome/selection.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { CellCursor, cellsOf } from '../../text/cells.ts';
import { counted, firstFew } from '../../text/phrases.ts';
import { inspectText, type Line, readLines } from '../../text/text-file.ts';
import { impliedChromosome } from '../companions.ts';
import { parseSnp } from '../fields.ts';
import type { OpenContext, ReadOptions } from '../reader.ts';
import { readSnpMap } from '../snp-map.ts';

export type Batches = () => AsyncIterable<Snp[]> | Iterable<Snp[]>;

/** The programs' input file starts with the numbers of samples and of SNPs, and then P with the positions. */
async function positionLine(file: string): Promise<Line | undefined> {
  const lines: Line[] = [];
  for await (const line of readLines(await inspectText(file))) if (lines.push(line) === 3) break;
  const starts = lines.map(({ bytes }) => cellsOf(bytes, ' ', 2));
  if (lines.length < 3 || !starts.slice(0, 2).every((cells) => /^\d+$/.test(cells.join(' ')))) return undefined;
  if (starts[2][0] === 'P') return lines[2];
  throw dataError('this input file has no P line with positions. Give a .map or .bim.', {
    file,
    line: lines[2].number,
    parameter: 'map',
  });
}

function* snpsOfPositions({ bytes, number }: Line, file: string, chrom: string): Generator<Snp[]> {
  const cursor = new CellCursor(' ').open(bytes);
  cursor.next();
  for (let cells = cursor.take(1000); cells.length > 0; cells = cursor.take(1000)) {
    yield cells.map((cell) => ({ ...parseSnp({ pos: cell }, { file, line: number }), chrom }));
  }
}

/** A map may cover more chromosomes than were phased. Those that apply are named by --chr, or by their number of SNPs. */
function chooseChromosomes(sizes: Map<string, number>, snpCount: number, map: string, wanted?: string[]): string[] {
  const all = [...sizes.keys()];
  const total = (chroms: string[]): number => sum(chroms, (chrom) => sizes.get(chrom));
  if (total(all) === snpCount) return all;
  const asked = wanted ? all.filter(chromosomeMatcher(wanted)) : [];
  if (total(asked) === snpCount) return asked;
  const fitting = wanted ? [] : all.filter((chrom) => sizes.get(chrom) === snpCount);
  if (fitting.length === 1) return fitting;
  if (fitting.length > 1) {
    const choices = fitting.slice(0, 50).map((chrom) => ({ value: chrom, meaning: `chromosome ${chrom}` }));
    const found = `chromosomes ${firstFew(fitting)} each have the ${counted(snpCount, 'SNP')} of the haplotypes.`;
    throw ambiguity(found, 'Give --chr.', { file: map, parameter: 'chr', choices });
  }
  const found = wanted ? `${counted(total(asked), 'SNP')} for --chr ${wanted.join(',')}` : counted(total(all), 'SNP');
  const others = all.length > 1 && !wanted ? ', and none of its chromosomes has that many' : '';
  throw dataError(`the haplotypes have ${counted(snpCount, 'SNP')}, but the map has ${found}${others}.`, {
    file: map,
    parameter: 'map',
  });
}

export async function openPhaseMap(
  map: string,
  output: string,
  snpCount: number,
  options: ReadOptions,
  context: OpenContext,
): Promise<Batches> {
  const chrom = impliedChromosome(map, {}) ?? impliedChromosome(output, options) ?? '0';
  const positions = await positionLine(map);
  const read: Batches = () => (positions ? snpsOfPositions(positions, map, chrom) : readSnpMap(map, chrom));
  const sizes = new Map<string, number>();
  for await (const snps of read()) {
    for (const snp of snps) sizes.set(snp.chrom, (sizes.get(snp.chrom) ?? 0) + 1);
    if (sizes.size > 5_000_000)
      throw dataError('the map has over 5,000,000 chromosomes. Give only the part that was phased.', { file: map });
    await context.progress('Reading the map', 0);
  }
  const chosen = new Set(chooseChromosomes(sizes, snpCount, map, options.chr));
  if (chosen.size < sizes.size) {
    context.say(
      'Note',
      `The map's chromosome ${firstFew([...chosen])} was used, which has the ${counted(snpCount, 'SNP')} of the haplotypes.`,
    );
  }
  return async function* () {
    for await (const snps of read()) yield snps.filter((snp) => chosen.has(snp.chrom));
  };
}
