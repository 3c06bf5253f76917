/** A small sound input for each parser, made from the HapMap sample. The first file of each is the input. */
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { bgzf, table } from '../support/inputs.ts';
import { workbook } from '../support/workbook.ts';
import { CEU } from '../support/workspace.ts';

const [HEADER, ...ROWS] = readFileSync(CEU, 'utf8')
  .split('\n', 19)
  .map((line) => line.split('\t').slice(0, 5 + 19));
const NAMES = HEADER.slice(5);
const SNPS = ROWS.map(([id, chrom, pos, alleles, strand, ...calls]) => ({ id, chrom, pos, alleles, strand, calls }));
const lines = (rows, separator = '\t') =>
  table(
    rows.map((cells) => cells.join(' ')),
    separator,
  );
const turned = (rows) => rows[0].map((_, column) => rows.map((cells) => cells[column]));

/** `spelling` has a text for A, H, B and U, in which x and y stand for the alleles. */
function spelled({ calls, alleles }, spelling) {
  return calls.map((call) => spelling['AHBU'.indexOf(call)].replaceAll('x', alleles[0]).replaceAll('y', alleles[2]));
}

const PAIRS = ['xx', 'xy', 'yy', 'NN'];
const peas = (spelling) => [
  [...HEADER.slice(0, 5), 'gene', ...NAMES],
  ...SNPS.map((snp) => [snp.id, snp.chrom, snp.pos, snp.alleles, snp.strand, 'XKR3', ...spelled(snp, spelling)]),
];
const vcf = (format, spelling) =>
  lines([
    ['##fileformat=VCFv4.2'],
    ['#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT', ...NAMES],
    ...SNPS.map((snp, row) => [
      snp.chrom,
      snp.pos,
      snp.id,
      snp.alleles[0],
      snp.alleles[2] + (row % 5 ? '' : ',*'),
      '9 PASS AC=2',
      format,
      ...spelled(snp, spelling),
    ]),
  ]);
const haplotypes = (spelling) => turned(SNPS.map((snp) => spelled(snp, spelling)));
const phaseOutput = (marker, title) => {
  const [firsts, seconds] = [haplotypes([...'xxyx']), haplotypes([...'xyyx'])];
  const samples = NAMES.flatMap((name, sample) => [[title(name)], firsts[sample], seconds[sample]]);
  return lines([[`BEGIN ${marker}`], ...samples, [`END ${marker}`]], ' ');
};

const VCF = vcf('GT', ['0|0', '1|0', '1/1', './.']);
const PEAS = lines(peas([...'AHBU']));
const FAM = NAMES.map((name) => [`f ${name} 0 0 1 -9`]);
const MAP = lines(SNPS.map(({ chrom, id, pos }) => [chrom, id, 0, pos]));
const PED = lines(
  haplotypes(['x x', 'x y', 'y y', '0 0']).map((calls, sample) => [FAM[sample], ...calls]),
  ' ',
);
const bySample = (spelling, start) =>
  haplotypes(spelling).map((calls, sample) => [start(NAMES[sample], sample), ...calls]);
const IDS = SNPS.map(({ id }) => id);
const EIGENSTRAT = {
  'x.snp': lines(
    SNPS.map(({ id, chrom, pos, alleles }) => [id, chrom, 0.01, pos, alleles[0], alleles[2]]),
    ' ',
  ),
  'x.ind': lines(
    NAMES.map((name, sample) => [name, 'MFU'[sample % 3], `P${sample % 2}`]),
    ' ',
  ),
};
const STRUCTURE = lines(
  [
    IDS,
    ...NAMES.flatMap((name, sample) =>
      [
        ['1', '1', '3', '-9'],
        ['1', '3', '3', '-9'],
      ].map((spelling) => [name, 1, ...haplotypes(spelling)[sample]]),
    ),
  ],
  ' ',
);
const dart = (rowsOf) =>
  lines(
    [['* * * *', ...NAMES.map(() => 'A1')], ['AlleleID CloneID SNP RepAvg', ...NAMES], ...SNPS.flatMap(rowsOf)],
    ',',
  );
const REPORT = '[Header]\nNum SNPs,18\nNum Samples,19\n[Data]\n';
const SAMPLE_TABLE = [
  ['sample', 'pop', 'lat', ...IDS],
  ...bySample(['0', '1', '2', 'NA'], (name, sample) => `${name} P${sample % 2} 1.5`),
];
const MATRIX = ['a', 'b', 'c', 'd'].map((name, row) => [
  name,
  ...[0, 1, 2, 3].map((column) => Math.abs(row - column) / 8),
]);

interface Target {
  files: Record<string, string | Buffer>;
  values?: object;
  /** The files to damage, where not all. */
  only?: string[];
  /** Applied after the damage, so that it reaches the parser. */
  stored?(bytes: Buffer): Buffer;
  isMatrix?: boolean;
}

const list = (key, content): Target => ({
  files: { 'x.vcf': VCF, list: content },
  values: { [key]: 'list' },
  only: ['list'],
});

export const TARGETS: Record<string, Target> = {
  'PEAS, A B H': { files: { x: PEAS } },
  'PEAS, 1 2 3 with commas': { files: { x: lines(peas([...'1320']), ',') } },
  'PEAS, 11 12 22 with samples in rows': { files: { x: lines(turned(peas(['11', '12', '22', '00'])), ' ') } },
  'PEAS, letters with samples in rows': { files: { x: lines(turned(peas(PAIRS))) } },
  'PEAS in UTF-16': { files: { x: Buffer.from(`\ufeff${PEAS}`, 'utf16le') } },
  HapMap: {
    files: {
      x: lines(
        [
          ['rs# alleles chrom pos strand center', ...NAMES],
          ...SNPS.map((snp) => [snp.id, snp.alleles, snp.chrom, snp.pos, '+ NA', ...spelled(snp, PAIRS)]),
        ],
        ' ',
      ),
    },
  },
  VCF: { files: { x: VCF } },
  'VCF with depths': { files: { x: vcf('GT:AD:DP', ['0/0:9,0:9', '0/1:2,1:3', '1/1:0,22:22', './.']) } },
  'VCF with --min-depth': { files: { x: vcf('GT:DP', ['0/0:9', '0/1:3', '1:22', '.']) }, values: { minDepth: 5 } },
  'VCF inside BGZF': { files: { x: VCF }, stored: (bytes) => bgzf(bytes, 300) },
  BGZF: { files: { x: bgzf(VCF, 300) } },
  gzip: { files: { x: gzipSync(PEAS) } },
  '.bed': {
    files: {
      'x.bed': Buffer.concat([Buffer.of(0x6c, 0x1b, 0x01), Buffer.alloc(SNPS.length * 5, 0b11100001)]),
      'x.bim': lines(SNPS.map(({ chrom, id, pos, alleles }) => [chrom, id, 0, pos, alleles[2], alleles[0]])),
      'x.fam': lines(FAM, ' '),
    },
  },
  '.ped with .map': { files: { 'x.ped': PED, 'x.map': MAP } },
  '.ped with .info': { files: { 'x.ped': PED, 'x.info': lines(SNPS.map(({ id, pos }) => [id, pos])) } },
  '.phased': {
    files: {
      'chr22.phased': lines(
        [
          ['rsID position_b36', ...NAMES.map((name) => `${name}_A ${name}_B`)],
          ...SNPS.map((snp) => [snp.id, snp.pos, ...spelled(snp, ['x x', 'y x', 'y y', '- -'])]),
        ],
        ' ',
      ),
    },
  },
  SHAPEIT: {
    files: {
      'x.haps': lines(
        SNPS.map((snp) => [
          22,
          snp.id,
          snp.pos,
          snp.alleles.replace('/', ' '),
          ...spelled(snp, ['0 0', '1 0', '1 1', '? ?']),
        ]),
        ' ',
      ),
      'x.sample': lines([['ID_1 ID_2 missing'], ['0 0 0'], ...NAMES.map((name) => ['f', name, 0])], ' '),
    },
  },
  fastPHASE: {
    files: { x: phaseOutput('GENOTYPES', (name) => `${name} # subpop. label: 1`), map: `${MAP}1\trs0\t0\t5\n` },
    values: { map: 'map' },
  },
  PHASE: {
    files: {
      x: phaseOutput('BESTPAIRS1', (name) => `0 ${name}`),
      map: `19\n18\nP ${SNPS.map(({ pos }) => pos).join(' ')}\n`,
    },
    values: { map: 'map' },
  },
  'five-column .bim': {
    files: {
      'x.bed': Buffer.concat([Buffer.of(0x6c, 0x1b, 0x01), Buffer.alloc(SNPS.length * 5, 0b11100001)]),
      'x.bim': lines(SNPS.map(({ chrom, id, pos, alleles }) => [chrom, id, pos, alleles[2], alleles[0]])),
      'x.fam': lines(FAM, ' '),
    },
    only: ['x.bim'],
  },
  '.tped': {
    files: {
      'x.tped': lines(
        SNPS.map((snp) => [snp.chrom, snp.id, 0, snp.pos, ...spelled(snp, ['x x', 'x y', 'y y', '0 0'])]),
        ' ',
      ),
      'x.tfam': lines(FAM, ' '),
    },
  },
  '.raw': {
    files: {
      'x.raw': lines(
        [
          ['FID IID PAT MAT SEX PHENOTYPE', ...IDS.map((id) => `${id}_A ${id}_HET`)],
          ...bySample(['0 0', '1 1', '2 0', 'NA NA'], (_, sample) => FAM[sample]),
        ],
        ' ',
      ),
      'x.map': MAP,
    },
  },
  '.012': {
    files: {
      'x.012': lines(bySample(['0', '1', '2', '-1'], (_, sample) => sample)),
      'x.012.indv': `${NAMES.join('\n')}\n`,
      'x.012.pos': lines(SNPS.map(({ chrom, pos }) => [chrom, pos])),
    },
  },
  STRUCTURE: { files: { x: STRUCTURE } },
  'STRUCTURE with mainparams': {
    files: {
      'x.str': STRUCTURE,
      mainparams: ['INFILE x.str', 'NUMLOCI 18', 'LABEL 1', 'POPDATA 1', 'MARKERNAMES 1', 'MISSING -9', 'PHASED 1']
        .map((line) => `#define ${line}\n`)
        .join(''),
    },
  },
  Genepop: {
    files: {
      x: `title\n${IDS.join(',')}\n${lines(
        bySample(['0101', '0103', '0303', '0000'], (name, sample) => `${sample % 10 ? '' : 'Pop\n'}${name},`),
        ' ',
      )}`,
    },
  },
  GenAlEx: {
    files: {
      x: lines(
        [
          ['18 19 1 19'],
          ['title   P'],
          ['Ind Pop', ...IDS.map((id) => `${id} `), ' X Y'],
          ...bySample(['1 1', '1 3', '3 3', '0 0'], (name) => `${name} P`).map((row) => [...row, ' 1.5 2.5']),
        ],
        ',',
      ),
    },
  },
  EIGENSTRAT: {
    files: { 'x.geno': SNPS.map((snp) => `${spelled(snp, [...'2109']).join('')}\n`).join(''), ...EIGENSTRAT },
  },
  'packed EIGENSTRAT': {
    files: {
      'x.geno': Buffer.concat([Buffer.from('GENO 19 18 0 0'.padEnd(48, '\0')), Buffer.alloc(18 * 48, 0b00011011)]),
      ...EIGENSTRAT,
    },
  },
  'DArT, one row a SNP': { files: { x: dart((snp) => [[snp.id, snp.id, '5:C>T 1', ...spelled(snp, [...'021-'])]]) } },
  'DArT, two rows a SNP': {
    files: {
      x: dart((snp) => [
        [snp.id, snp.id, ' 1', ...spelled(snp, [...'110-'])],
        [snp.id, snp.id, '5:C>T 1', ...spelled(snp, [...'011-'])],
      ]),
    },
  },
  'final report in rows': {
    files: {
      x: `${REPORT}SNP Name,Sample ID,Allele1 - Top,Allele2 - Top,Chr,Position\n${lines(
        SNPS.flatMap((snp) =>
          spelled(snp, ['x x', 'x y', 'y y', '- -']).map((call, sample) => [
            snp.id,
            NAMES[sample],
            call,
            snp.chrom,
            snp.pos,
          ]),
        ),
        ',',
      )}`,
    },
  },
  'final report as a matrix': {
    files: {
      x:
        REPORT +
        lines(
          [['', ...NAMES], ...SNPS.map((snp) => [snp.id, ...spelled(snp, ['AA|0.9', 'AB|0.9', 'BB|0.9', '--|0'])])],
          ',',
        ),
    },
  },
  'plain table with SNPs in rows': {
    files: {
      x: lines([['chr pos', ...NAMES], ...SNPS.map((snp) => [snp.chrom, snp.pos, ...spelled(snp, PAIRS)])], ' '),
    },
  },
  'plain table with samples in rows': { files: { x: lines(SAMPLE_TABLE, ',') } },
  'plain table with two columns a SNP': {
    files: {
      x: lines([
        ['sample', ...IDS.map((id) => `${id} ${id}`)],
        ...bySample(['x x', 'x y', 'y y', 'N N'], (name) => name),
      ]),
    },
  },
  workbook: { files: { x: workbook({ Calls: SAMPLE_TABLE.map((cells) => cells.join(' ').split(' ')) }) } },
  'population table': list(
    'pops',
    lines([['sample pop region'], ...NAMES.map((name, sample) => [name, `P${sample % 3}`, 'EUR'])]),
  ),
  'cluster file': list(
    'pops',
    lines(
      NAMES.map((name, sample) => ['f', name, `P${sample % 3}`]),
      ' ',
    ),
  ),
  'sample information file': list(
    'pops',
    lines([[19], [0], [2], ['0 parent'], ['1 kid'], ...NAMES.map((_, sample) => [sample + 1, sample % 2])], ' '),
  ),
  'population list': { files: { x: '2\nA 1 19\nB 1 19\n', A: PEAS, 'chr22_B.txt': PEAS.replaceAll('NA0', 'YR0') } },
  'list of samples': list('keep', lines(FAM.slice(0, 6), ' ')),
  'list of SNPs': list('extract', lines(SNPS.slice(0, 6).map(({ id }) => [id]))),
  'matrix as a table': { files: { x: lines([['name a b c d'], ...MATRIX]) }, isMatrix: true },
  'PHYLIP matrix': {
    files: { x: `4\n${MATRIX.map(([name, ...row]) => `${name.padEnd(10)} ${row.join(' ')}\n`).join('')}` },
    isMatrix: true,
  },
  'MEGA matrix': {
    files: {
      x: '#mega\n!Title test;\n!Format DataType=Distance DataFormat=LowerLeft NTaxa=3;\n[1] #a\n[2] #b\n[3] #c\n[1]\n[2] 0.1\n[3] 0.2 0.3\n',
    },
    isMatrix: true,
  },
};
