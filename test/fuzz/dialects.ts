/** The same genotypes in each format and dialect that is read. The first file of each is the input. */
import { gzipSync } from 'node:zlib';
import { bgzf, table } from '../support/inputs.ts';
import { workbook } from '../support/workbook.ts';

export interface Target {
  files: Record<string, string | Buffer>;
  values?: object;
  /** The files to damage, where not all. */
  only?: string[];
  /** Applied after the damage, so that it reaches the parser. */
  stored?(bytes: Buffer): Buffer;
  isMatrix?: boolean;
  /** Damage that makes another sound file, since the format states no count against it. */
  cannotShow?: RegExp;
}

const IUPAC = Object.fromEntries(
  ['ACM', 'AGR', 'ATW', 'CGS', 'CTY', 'GTK'].flatMap(([x, y, both]) => [
    [`${x}/${y}`, both],
    [`${y}/${x}`, both],
  ]),
);
export const lines = (rows, separator = '\t') =>
  table(
    rows.map((cells) => cells.join(' ')),
    separator,
  );
const turned = (rows) => rows[0].map((_, column) => rows.map((cells) => cells[column]));

/** `spelling` has a text for A, H, B and U, in which x and y stand for the alleles. */
function spelled({ calls, alleles }, spelling) {
  return calls.map((call) => spelling['AHBU'.indexOf(call)].replaceAll('x', alleles[0]).replaceAll('y', alleles[2]));
}

/** A SNP has an id, chrom, pos, alleles such as A/G, a strand, and for each sample A, H, B or U. */
export function dialectsOf(names, snps): Record<string, Target> {
  const PAIRS = ['xx', 'xy', 'yy', 'NN'];
  const peas = (spelling) => [
    [...'SNPID Chrom Position AlleleState Strand'.split(' '), 'gene', ...names],
    ...snps.map((snp) => [snp.id, snp.chrom, snp.pos, snp.alleles, snp.strand, 'XKR3', ...spelled(snp, spelling)]),
  ];
  const vcf = (format, spelling) =>
    lines([
      ['##fileformat=VCFv4.2'],
      ['#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT', ...names],
      ...snps.map((snp, row) => [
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
  const haplotypes = (spelling) => turned(snps.map((snp) => spelled(snp, spelling)));
  const phaseOutput = (marker, title) => {
    const [firsts, seconds] = [haplotypes([...'xxy?']), haplotypes([...'xyy?'])];
    const samples = names.flatMap((name, sample) => [[title(name)], firsts[sample], seconds[sample]]);
    return lines([[`BEGIN ${marker}`], ...samples, [`END ${marker}`]], ' ');
  };

  const VCF = vcf('GT', ['0|0', '1|0', '1/1', './.']);
  const PEAS = lines(peas([...'AHBU']));
  const FAM = names.map((name) => [`f ${name} 0 0 1 -9`]);
  const MAP = lines(snps.map(({ chrom, id, pos }) => [chrom, id, 0, pos]));
  const PED = lines(
    haplotypes(['x x', 'x y', 'y y', '0 0']).map((calls, sample) => [FAM[sample], ...calls]),
    ' ',
  );
  const bySample = (spelling, start) =>
    haplotypes(spelling).map((calls, sample) => [start(names[sample], sample), ...calls]);
  const IDS = snps.map(({ id }) => id);
  const EIGENSTRAT = {
    'x.snp': lines(
      snps.map(({ id, chrom, pos, alleles }) => [id, chrom, 0.01, pos, alleles[0], alleles[2]]),
      ' ',
    ),
    'x.ind': lines(
      names.map((name, sample) => [name, 'MFU'[sample % 3], `P${sample % 2}`]),
      ' ',
    ),
  };
  const STRUCTURE = lines(
    [
      IDS,
      ...names.flatMap((name, sample) =>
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
      [['* * * *', ...names.map(() => 'A1')], ['AlleleID CloneID SNP RepAvg', ...names], ...snps.flatMap(rowsOf)],
      ',',
    );
  const REPORT = `[Header]\nNum SNPs,${snps.length}\nNum Samples,${names.length}\n[Data]\n`;
  const SAMPLE_TABLE = [
    ['sample', 'pop', 'lat', ...IDS],
    ...bySample(['0', '1', '2', 'NA'], (name, sample) => `${name} P${sample % 2} 1.5`),
  ];
  /** Four calls a byte, each as its place in `codes` says; the first in the lowest bits, or else in the highest. */
  const packed = (calls, codes, isLowFirst, length = Math.ceil(calls.length / 4)) => {
    const bytes = Buffer.alloc(length);
    for (const [at, call] of calls.entries())
      bytes[at >> 2] |= codes.indexOf(call) << (2 * (isLowFirst ? at % 4 : 3 - (at % 4)));
    return bytes;
  };
  const BED = Buffer.concat([Buffer.of(0x6c, 0x1b, 0x01), ...snps.map(({ calls }) => packed(calls, 'BUHA', true))]);
  const genoHeader = (kind) => Buffer.from(`${kind} ${names.length} ${snps.length} 0 0`.padEnd(48, '\0'));
  const COPIES = [
    ['1', '1', '3', '-9'],
    ['1', '3', '3', '-9'],
  ].map(haplotypes);
  const SEQUENCES = turned(snps.map((snp) => spelled(snp, ['x', IUPAC[snp.alleles], 'y', 'N']))).map((sites) =>
    sites.join(''),
  );
  const arlequin = (settings, joint) => {
    const [firsts, seconds] = [[...'xxy?'], [...'xyy?']].map(haplotypes);
    const rows = names.map(
      (name, sample) => `${name} 1 ${firsts[sample].join(joint)}\n  ${seconds[sample].join(joint)}\n`,
    );
    const start = `[Profile]\nNbSamples=1\nGenotypicData=1\n${settings}\n[Data]\n[[Samples]]\nSampleName="P"`;
    return `${start}\nSampleSize=${names.length}\nSampleData={\n${rows.join('')}}\n`;
  };

  return {
    'PEAS, A B H': { files: { x: PEAS } },
    'PEAS, 1 2 3 with commas': { files: { x: lines(peas([...'1320']), ',') } },
    'PEAS, 11 12 22 with samples in rows': { files: { x: lines(turned(peas(['11', '12', '22', '00'])), ' ') } },
    'PEAS, letters with samples in rows': { files: { x: lines(turned(peas(PAIRS))) } },
    'PEAS in UTF-16': { files: { x: Buffer.from(`\ufeff${PEAS}`, 'utf16le') } },
    HapMap: {
      files: {
        x: lines(
          [
            ['rs# alleles chrom pos strand center', ...names],
            ...snps.map((snp) => [snp.id, snp.alleles, snp.chrom, snp.pos, '+ NA', ...spelled(snp, PAIRS)]),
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
        'x.bed': BED,
        'x.bim': lines(snps.map(({ chrom, id, pos, alleles }) => [chrom, id, 0, pos, alleles[2], alleles[0]])),
        'x.fam': lines(FAM, ' '),
      },
    },
    '.ped with .map': { files: { 'x.ped': PED, 'x.map': MAP } },
    '.ped with .info': { files: { 'x.ped': PED, 'x.info': lines(snps.map(({ id, pos }) => [id, pos])) } },
    '.phased': {
      files: {
        'chr22.phased': lines(
          [
            ['rsID position_b36', ...names.map((name) => `${name}_A ${name}_B`)],
            ...snps.map((snp) => [snp.id, snp.pos, ...spelled(snp, ['x x', 'y x', 'y y', '- -'])]),
          ],
          ' ',
        ),
      },
    },
    SHAPEIT: {
      files: {
        'x.haps': lines(
          snps.map((snp) => [
            22,
            snp.id,
            snp.pos,
            snp.alleles.replace('/', ' '),
            ...spelled(snp, ['0 0', '1 0', '1 1', '? ?']),
          ]),
          ' ',
        ),
        'x.sample': lines([['ID_1 ID_2 missing'], ['0 0 0'], ...names.map((name) => ['f', name, 0])], ' '),
      },
    },
    fastPHASE: {
      cannotShow: /gain a column/,
      files: { x: phaseOutput('GENOTYPES', (name) => `${name} # subpop. label: 1`), map: `${MAP}1\trs0\t0\t5\n` },
      values: { map: 'map' },
    },
    PHASE: {
      files: {
        x: phaseOutput('BESTPAIRS1', (name) => `0 ${name}`),
        map: `${names.length}\n${snps.length}\nP ${snps.map(({ pos }) => pos).join(' ')}\n`,
      },
      values: { map: 'map' },
    },
    'five-column .bim': {
      files: {
        'x.bed': BED,
        'x.bim': lines(snps.map(({ chrom, id, pos, alleles }) => [chrom, id, pos, alleles[2], alleles[0]])),
        'x.fam': lines(FAM, ' '),
      },
      only: ['x.bim'],
    },
    '.tped': {
      files: {
        'x.tped': lines(
          snps.map((snp) => [snp.chrom, snp.id, 0, snp.pos, ...spelled(snp, ['x x', 'x y', 'y y', '0 0'])]),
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
        'x.012.indv': `${names.join('\n')}\n`,
        'x.012.pos': lines(snps.map(({ chrom, pos }) => [chrom, pos])),
      },
    },
    STRUCTURE: { files: { x: STRUCTURE } },
    'STRUCTURE with mainparams': {
      files: {
        'x.str': STRUCTURE,
        mainparams: [
          'INFILE x.str',
          `NUMLOCI ${snps.length}`,
          'LABEL 1',
          'POPDATA 1',
          'MARKERNAMES 1',
          'MISSING -9',
          'PHASED 1',
        ]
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
            [snps.length, names.length, 1, names.length],
            ['title   P'],
            ['Ind Pop', ...IDS.map((id) => `${id} `), ' X Y'],
            ...bySample(['1 1', '1 3', '3 3', '0 0'], (name) => `${name} P`).map((row) => [...row, ' 1.5 2.5']),
          ],
          ',',
        ),
      },
    },
    EIGENSTRAT: {
      files: { 'x.geno': snps.map((snp) => `${spelled(snp, [...'2109']).join('')}\n`).join(''), ...EIGENSTRAT },
    },
    'packed EIGENSTRAT': {
      files: {
        'x.geno': Buffer.concat([genoHeader('GENO'), ...snps.map(({ calls }) => packed(calls, 'BHAU', false, 48))]),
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
          snps.flatMap((snp) =>
            spelled(snp, ['x x', 'x y', 'y y', '- -']).map((call, sample) => [
              snp.id,
              names[sample],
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
            [['', ...names], ...snps.map((snp) => [snp.id, ...spelled(snp, ['AA|0.9', 'AB|0.9', 'BB|0.9', '--|0'])])],
            ',',
          ),
      },
    },
    'plain table with SNPs in rows': {
      files: {
        x: lines([['chr pos', ...names], ...snps.map((snp) => [snp.chrom, snp.pos, ...spelled(snp, PAIRS)])], ' '),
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
    TGENO: {
      files: {
        'x.geno': Buffer.concat([
          genoHeader('TGENO'),
          ...haplotypes([...'AHBU']).map((calls) => packed(calls, 'BHAU', false)),
        ]),
        ...EIGENSTRAT,
      },
    },
    'DArT, trimmed': {
      files: {
        x: lines(
          [['AlleleID', ...names], ...snps.map((snp, row) => [`${row}|F|0-5:C>T-5:C>T`, ...spelled(snp, [...'021-'])])],
          ',',
        ),
      },
    },
    'STRUCTURE, one row a sample': {
      files: { 'x.str': lines([IDS, ...bySample(['1 1', '1 3', '3 3', '-9 -9'], (name) => `${name} 1`)]) },
    },
    'STRUCTURE, rows a and b': {
      files: {
        'x.str': lines([
          IDS,
          ...names.flatMap((name, sample) => COPIES.map((copy, at) => [name + 'ab'[at], 1, ...copy[sample]])),
        ]),
      },
    },
    'plain table without a header': {
      files: {
        x: lines(
          bySample(['0', '1', '2', 'NA'], (name) => name),
          ' ',
        ),
      },
    },
    'plain table of counts with SNPs in rows': {
      files: {
        x: lines([['marker', ...names], ...snps.map((snp) => [snp.id, ...spelled(snp, ['0', '1', '2', 'NA'])])]),
      },
    },
    Axiom: {
      files: {
        x: `##batch-folder=x\n${lines([
          ['probeset_id', ...names.map((name) => `${name}.CEL_call_code`), 'Chr_id Start Allele_A Allele_B'],
          ...snps.map((snp) => [
            snp.id,
            ...spelled(snp, ['AA', 'AB', 'BB', 'NoCall']),
            snp.chrom,
            snp.pos,
            snp.alleles.replace('/', ' '),
          ]),
        ])}`,
      },
    },
    "Axiom's .ped": {
      files: {
        'x.ped': `#Sample Filename\n${lines(bySample(['x x', 'x y', 'y y', '0 0'], (name) => name))}`,
        'x.map': MAP,
      },
    },
    'Full Data Table': {
      files: {
        x: lines([
          ['Name Chr Position', ...names.map((name) => `${name}.GType ${name}.Score`)],
          ...snps.map((snp) => [snp.id, snp.chrom, snp.pos, ...spelled(snp, ['AA 0.9', 'AB 0.9', 'BB 0.9', 'NC 0'])]),
        ]),
      },
    },
    FSTAT: {
      files: {
        x: lines(
          [
            [2, snps.length, 3, 2],
            ...IDS.map((id) => [id]),
            ...bySample(['0101', '103', '0303', '0'], (_, sample) => 1 + (sample % 2)),
          ],
          ' ',
        ),
      },
    },
    'Arlequin, loci': { files: { x: arlequin('DataType=STANDARD', ' ') }, cannotShow: /the rows/ },
    'Arlequin, sequences': { files: { x: arlequin('DataType=DNA\nLocusSeparator=NONE', '') }, cannotShow: /the rows/ },
    'PHYLIP alignment': {
      files: {
        x: lines([[names.length, snps.length], ...names.map((name, sample) => [name, SEQUENCES[sample]])], ' '),
      },
    },
    'PHYLIP alignment, interleaved': {
      files: {
        x: lines(
          [
            [names.length, snps.length],
            ...names.map((name, sample) => [name.padEnd(10) + SEQUENCES[sample].slice(0, 4)]),
            ...SEQUENCES.map((sites) => [sites.slice(4)]),
          ],
          ' ',
        ),
      },
    },
  };
}
