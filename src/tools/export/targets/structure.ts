import { HALVES_ARE_HAPLOID } from '../../../core/formats/numbered/table.ts';
import type { Cells } from '../../../core/formats/writing/call-text.kernel.ts';
import type { ByteSink } from '../../../core/formats/writing/writer.ts';
import {
  alleleNumbers,
  clusterCount,
  command,
  commandInFolder,
  halfMissingCells,
  haplotypeCells,
  keyPopulationNumbers,
  lines,
  NUMBERS_ARE_BASES,
  pathOf,
  SetRows,
  stemOf,
} from '../layout.ts';
import type { ExportOptions, ExportSet, Listing, Remark, SetWriter, Target } from '../target.ts';

/** STRUCTURE cuts numbers to nine characters. */
const LONGEST_DISTANCE = 999_999_999;
/** Several built-in defaults differ from those of the distributed extraparams, so these are written out. */
const EXTRA_PARAMETERS = {
  NOADMIX: 0,
  LINKAGE: 0,
  USEPOPINFO: 0,
  FREQSCORR: 1,
  INFERALPHA: 1,
  FPRIORMEAN: 0.01,
  FPRIORSD: 0.05,
  ALPHAPROPSD: 0.025,
  METROFREQ: 10,
};

const LINKAGE_MODEL: Remark = {
  label: 'Note',
  describe: () =>
    'Map distances are in base pairs. Only the linkage model uses them: set LINKAGE 1 in the .extraparams.',
};

function defines(parameters: Record<string, string | number>): string {
  return lines(Object.entries(parameters).map(([key, value]) => `#define ${key} ${value}`));
}

function mainParameters(set: ExportSet, snpCount: number, { dialect, mapDistances }: ExportOptions): string {
  return defines({
    INFILE: `${stemOf(set)}.str`,
    OUTFILE: `${stemOf(set)}.out`,
    NUMINDS: set.samples.length,
    NUMLOCI: snpCount,
    PLOIDY: set.ploidy === 'haploid' ? 1 : 2,
    MISSING: -9,
    ONEROWPERIND: Number(dialect === 'one-row' && set.ploidy !== 'haploid'),
    LABEL: 1,
    POPDATA: 1,
    POPFLAG: 0,
    LOCDATA: 0,
    PHENOTYPE: 0,
    EXTRACOLS: 0,
    MARKERNAMES: 1,
    MAPDISTANCES: Number(mapDistances === true),
    PHASED: Number(set.phased),
    MAXPOPS: clusterCount(set),
    BURNIN: 10_000,
    NUMREPS: 20_000,
  });
}

/** Of each row of a sample. fastStructure would drop a call with one missing allele, so there haploids have two. */
function rowCells(allele1: string, allele2: string, { ploidy }: ExportSet, { dialect }: ExportOptions): Cells[] {
  const [one, two] = alleleNumbers(allele1, allele2).map((number) => ` ${number}`);
  if (dialect === 'faststructure') return haplotypeCells(one, two, ' -9');
  const rows = halfMissingCells(one, two, ' -9');
  if (ploidy === 'haploid') return rows.slice(0, 1);
  if (dialect !== 'one-row') return rows;
  const haploids = { haploidA: `${one} -9`, haploidB: `${two} -9` };
  return [{ a: one + one, h: one + two, b: two + two, missing: ' -9 -9', twoFirst: two + one, ...haploids }];
}

function writeSamples(set: ExportSet, file: ByteSink, rows: SetRows, options: ExportOptions): Promise<void> {
  // fastStructure skips exactly six columns.
  const padding = options.dialect === 'faststructure' ? ' 0 0 0 0' : '';
  const writers = rowCells('', '', set, options).map((_, copy) =>
    rows.callWriter((one, two) => rowCells(one, two, set, options)[copy]),
  );
  keyPopulationNumbers(set);
  return rows.write(file, (text, sample, row) => {
    const { name, population } = set.samples[sample];
    for (const writeCalls of writers) {
      writeCalls(text.text(`${name} ${population.number}${padding}`), row);
      text.newline();
    }
  });
}

function openStructure(set: ExportSet, options: ExportOptions): SetWriter {
  const file = set.create('.str');
  const rows = new SetRows(set);
  const distances: string[] = [];
  let last = { chrom: '', pos: 0 };
  return {
    add(block) {
      if (rows.snpCount > 0) file.write(' ');
      file.write(block.snps.ids.joined(' '));
      if (options.mapDistances) {
        const steps = Array.from(block.snps, (snp) => {
          const step = snp.chrom === last.chrom && last.pos > 0 ? Math.min(snp.pos - last.pos, LONGEST_DISTANCE) : -1;
          last = snp;
          return step;
        });
        distances.push(steps.join(' '));
      }
      return rows.add(block);
    },
    async finish() {
      file.write(lines(options.mapDistances ? ['', distances.join(' ')] : ['']));
      if (options.mapDistances) set.remark(LINKAGE_MODEL);
      await writeSamples(set, file, rows, options);
      const remarks = [NUMBERS_ARE_BASES, ...(set.ploidy === 'mixed' ? [HALVES_ARE_HAPLOID] : [])];
      set.create('.mainparams').write(lines(remarks) + mainParameters(set, rows.snpCount, options));
      set.create('.extraparams').write(defines(EXTRA_PARAMETERS));
      return commandInFolder(set, 'structure', '-m', `${stemOf(set)}.mainparams`, '-e', `${stemOf(set)}.extraparams`);
    },
  };
}

const fastStructure: Target = {
  program: 'fastStructure',
  files: { '.str': 'the genotypes' },
  names: { sample: { badStart: /^#/ }, pop: {} },
  order: 'input',
  needsCalls: true,
  phase: 'any',
  open(set) {
    const rows = new SetRows(set);
    return {
      add: (block) => rows.add(block),
      async finish() {
        await writeSamples(set, set.create('.str'), rows, { dialect: 'faststructure' });
        const stem = pathOf(set, '');
        return command('structure.py', '-K', clusterCount(set), `--input=${stem}`, `--output=${stem}`, '--format=str');
      },
    };
  },
};

export default (options: ExportOptions): Target =>
  options.dialect === 'faststructure'
    ? fastStructure
    : {
        program: 'STRUCTURE',
        files: {
          '.str': 'the genotypes',
          '.mainparams': 'their layout, K and the run length',
          '.extraparams': 'the model',
        },
        names: { sample: { maxLength: 11 }, snp: { maxLength: 14 }, pop: {} },
        order: options.mapDistances ? 'genome' : 'input',
        positions: options.mapDistances ? 'needed' : undefined,
        phase: 'any',
        keepsHaploid: () => true,
        longestFileName: 199,
        open: (set) => openStructure(set, options),
      };

export const listing: Listing = {
  label: 'STRUCTURE',
  about: 'ancestry of individuals; also fastStructure',
  unlinked: true,
  helpRank: 3,
  menuRank: 1,
};
