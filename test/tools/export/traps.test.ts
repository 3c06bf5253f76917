import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { exported, TINY_ROWS } from '../../support/exporting.ts';
import { workspace } from '../../support/workspace.ts';
import { linesOf, runIn, vcfText } from '../../support/writing.ts';

const firstWords = (lines) => lines.map((line) => line.split(' ')[0]);
const manySnps = (count, step = 1) =>
  Array.from({ length: count }, (_, row) => `r${row} 1 ${(row + 1) * step} A/G + A H B`);
const phasedVcf = (last = '0|1') =>
  vcfText(['s1', 's2', 's3'], ['22 1000 rs1 C G . . . GT 1|1 0|0 1|0', `22 2500 rs2 A C . . . GT 1|0 ./. ${last}`]);
const TWO_CHROMOSOMES = ['c 2 70 A/G + A A H', 'b 1 90 A/G + B H A', 'd 2 30 C/T + H A B', 'a 1 20 C/T + A B U'];

function manySamples(count, labelOf) {
  const samples = Array.from({ length: count }, (_, index) => `s${index}`);
  return {
    samples,
    labels: samples.map(labelOf),
    rows: [1, 2].map((pos) => `r${pos} 1 ${pos} A/G +${' H'.repeat(count)}`),
  };
}

describe('every export', () => {
  test('complements minus-strand SNPs, and counts them', async () => {
    const { lines, said } = await exported('plink', { rows: ['rs1 22 1000 A/C - A H B'] });
    expect(lines('.ped').map((line) => line.slice(-3))).toEqual(['T T', 'T G', 'G G']);
    expect(said).toContain('1 minus-strand SNP was complemented');
  });

  test.each(['phase', 'fastphase', 'arlequin', 'haploview', 'plink'])('to %s invents no letter', async (to) => {
    await expect(exported(to, { rows: ['rs9 1 5 A/N + A H B'] })).rejects.toThrow('SNP "rs9" has an unknown allele');
  });

  test('writes a set for each chromosome and population, with the same population numbers in all', async () => {
    const { facts, space, read } = await exported('fastphase', { rows: TWO_CHROMOSOMES, splitPops: true });
    expect(facts.sets.map(({ prefix }) => prefix)).toEqual(
      ['1_P1', '2_P1', '1_P2', '2_P2'].map((stem) => space.path(`tiny_${stem}`)),
    );
    expect(read('_2_P2.fastphase.inp')).toBe('1\n2\nP 30 70\ns3\nTA\nTG\n');
    expect(read('_2_P2.labels')).toBe('2\n');
  });

  test('leaves out samples without a population only where each needs one', async () => {
    const labels = ['P1', undefined, 'P2'];
    expect((await exported('genepop', { labels })).said).toContain('Left out: 1 sample without a population');
    expect((await exported('eigenstrat', { labels })).lines('.ind')[1]).toBe('s2 U unlabelled');
  });

  test('refuses flags that do not fit the target', async () => {
    await expect(exported('plink', { dialect: 'one-row' })).rejects.toThrow('--dialect is for --to structure');
    await expect(exported('plink', { splitPops: true, labels: null })).rejects.toThrow('needs populations');
    await expect(exported('treemix', { splitPops: true })).rejects.toThrow('cannot go with --split-pops');
  });
});

describe('PHASE and fastPHASE', () => {
  test('get one word as ID, and a key to it', async () => {
    const { lines, key } = await exported('phase', { samples: ['s 1', 's_1', 's3'] });
    expect([lines('.phase.inp')[4], lines('.phase.inp')[7]]).toEqual(['s_1_2', 's_1']);
    expect(key('sample')).toEqual(['s 1=s_1_2', 's_1=s_1', 's3=s3']);
  });

  test('get each chromosome in its own file, by position', async () => {
    const { lines } = await exported('phase', { rows: TWO_CHROMOSOMES });
    expect(lines('_1.phase.inp').slice(2, 7)).toEqual(['P 20 90', 'SS', 's1', 'CG', 'CG']);
    expect(lines('_2.phase.inp')[2]).toBe('P 30 70');
  });

  test('PHASE loses a SNP without calls, but neither a monomorphic one nor an equal position', async () => {
    const { lines, said } = await exported('phase', {
      rows: ['a 1 5 A/G + U U U', 'b 1 6 A/G + A A A', 'c 1 6 A/G + A H U'],
    });
    expect(lines('.phase.inp').slice(0, 4)).toEqual(['3', '2', 'P 6 6', 'SS']);
    expect(said).toContain('Left out: 1 SNP without any call');
    await expect(exported('phase', { rows: ['a 1 5 A/G + U U U'] })).rejects.toThrow('no SNP is left for PHASE');
  });

  test('get haplotypes as rows', async () => {
    const { lines } = await exported('phase', { input: phasedVcf() });
    expect(lines('.phase.inp').slice(4)).toEqual(['s1', 'GC', 'GA', 's2', 'C?', 'C?', 's3', 'GA', 'CC']);
  });

  test('fastPHASE gets numbered populations, and no P line that is too long for it', async () => {
    const { lines, key, said } = await exported('fastphase', { rows: manySnps(40_000, 1e9) });
    expect(lines('.fastphase.inp').slice(0, 3)).toEqual(['3', '40000', 's1']);
    expect(said).toContain('The P line is left out of 1 file');
    expect(key('pop')).toEqual(['P1=1', 'P2=2']);
  });
});

describe('STRUCTURE', () => {
  test('gets labels of 11 and SNP names of 14 characters that stay distinct', async () => {
    const rows = ['scaffold_0001:100 1 1 A/G + A H B', 'scaffold_0001:101 1 2 A/G + A H B'];
    const { lines, key } = await exported('structure', { samples: ['Individual_01', 'Individual_02', 's 3'], rows });
    const [names, ...samples] = lines('.str');
    for (const [words, count, length] of [
      [names.split(' '), 2, 14],
      [firstWords(samples), 3, 11],
    ]) {
      expect(new Set(words).size).toBe(count);
      expect(Math.max(...words.map((word) => word.length))).toBe(length);
    }
    expect(samples.map((line) => line.split(' ').length)).toEqual([4, 4, 4, 4, 4, 4]);
    expect(
      key('snp')
        .map((pair) => pair.split('=')[1])
        .join(' '),
    ).toBe(names);
  });

  test('has a one-row form, which keeps phase', async () => {
    const { lines } = await exported('structure', { dialect: 'one-row', input: phasedVcf() });
    expect(lines('.str')).toEqual(['rs1 rs2', 's1 1 3 3 2 1', 's2 1 2 2 -9 -9', 's3 2 3 2 1 2']);
    expect(lines('.mainparams')).toEqual(expect.arrayContaining(['#define ONEROWPERIND 1', '#define PHASED 1']));
  });

  test('is not told that partly phased data is phased', async () => {
    expect((await exported('structure', { input: phasedVcf('0/1') })).lines('.mainparams')).toContain(
      '#define PHASED 0',
    );
  });

  test('gets map distances in genome order, -1 at the start of a chromosome', async () => {
    const { lines } = await exported('structure', { mapDistances: true, rows: TWO_CHROMOSOMES });
    expect(lines('.str').slice(0, 2)).toEqual(['a b d c', '-1 70 -1 40']);
    expect(lines('.mainparams')).toContain('#define MAPDISTANCES 1');
  });

  test('gets integers for alleles that are no bases', async () => {
    expect((await exported('structure', { rows: ['rs1 1 5 N/N + A H B'] })).lines('.str').slice(3, 5)).toEqual([
      's2 1 5',
      's2 1 6',
    ]);
  });

  test('cannot be given a file name with a space, and gets none from a population', async () => {
    await expect(exported('structure', { out: 'my data' })).rejects.toThrow(
      'cannot name files that start with "my data"',
    );
    const { lines } = await exported('structure', { splitPops: true, labels: ['São Tomé', 'B', 'B'] });
    expect(lines('_Sao_Tome.mainparams')[1]).toBe('#define INFILE tiny_Sao_Tome.str');
  });

  test('fastStructure gets six leading columns, no header and no SNP without calls', async () => {
    const { lines, command } = await exported('structure', {
      dialect: 'faststructure',
      rows: [...TINY_ROWS, 'x 22 9 A/G + U U U'],
    });
    expect(lines('.str').slice(0, 3)).toEqual(['s1 1 0 0 0 0 3 1 3', 's1 1 0 0 0 0 3 2 3', 's2 1 0 0 0 0 2 -9 1']);
    expect(command).toBe('structure.py -K 2 --input=tiny --output=tiny --format=str');
  });
});

describe('Arlequin', () => {
  test('gets samples by population, and names without comments or quotes', async () => {
    const { lines } = await exported('arlequin', { samples: ['s#1', 's2', 's"3'], labels: ['P#1', 'Q', 'P#1'] });
    expect(lines('.arp').slice(10, 19)).toEqual([
      'SampleName="P_1"',
      'SampleSize=2',
      'SampleData={',
      's_1 1 G A G',
      '      G C G',
      's_3 1 C A G',
      '      G A G',
      '}',
      'SampleName="Q"',
    ]);
  });

  test('is told of phase only when all is phased', async () => {
    const { lines } = await exported('arlequin', { input: phasedVcf() });
    expect(lines('.arp')).toEqual(expect.arrayContaining(['GameticPhase=1', 's1 1 G C']));
    expect((await exported('arlequin', { input: phasedVcf('0/1') })).lines('.arp')).toContain('GameticPhase=0');
  });

  test('refuses lines over 100,000 characters, and names commands that would fit', async () => {
    await expect(exported('arlequin', { rows: manySnps(49_998) })).rejects.toThrow(
      /peas sample \S+ --count 49997 --pops .*peas prune /,
    );
  });

  test('refuses over 1,000 populations', async () => {
    await expect(
      exported(
        'arlequin',
        manySamples(1001, (name) => `P${name}`),
      ),
    ).rejects.toThrow('at most 1,000 populations');
  });
});

describe('Haploview', () => {
  test('gets names that it neither splits nor skips, a pair of files per chromosome, and a note on its filters', async () => {
    const rows = ['r 1 9 A/G + A H B', 'r 1 5 A/G + A H B', 'x 2 5 A/G + A H B'];
    const { lines, said } = await exported('haploview', { samples: ['#1', 'a"b', '0'], labels: null, rows });
    expect(firstWords(lines('_1.haploview.ped'))).toEqual(['n#1', 'a_b', 'n0']);
    expect(lines('_1.haploview.info')).toEqual(['r 5', 'r_2 9']);
    expect(said).toContain('SNPs under 75% called');
  });

  test('gets a family for a trio, and one of their own for the unrelated', async () => {
    const space = workspace();
    space.write('in.ped', 'F dad 0 0 1 -9 A A\nF mum 0 0 2 1 A G\nF kid dad mum 1 2 A G\nF other gone 0 0 1.5 G G\n');
    space.write('in.map', '1 rs1 0 100\n');
    await runIn(space, 'export', 'in.ped', { to: 'haploview' });
    expect(linesOf(space.read('out.haploview.ped')).map((line) => line.slice(0, -4))).toEqual([
      'dad dad 0 0 1 0',
      'dad mum 0 0 2 1',
      'dad kid dad mum 1 2',
      'other other 0 0 0 0',
    ]);
  });

  test('refuses symbols that are no bases', async () => {
    await expect(exported('haploview', { rows: ['rs9 1 5 A/B + A H B'] })).rejects.toThrow('which are not bases');
  });
});

describe('LDhat', () => {
  test('gets haplotypes when all is phased, and else genotypes', async () => {
    const rows = [
      '22 1000 rs1 C G . . . GT 1|1 0|0 0|1',
      '22 2500 rs2 A C . . . GT 0|1 ./. 0|0',
      '22 9000 rs3 A G . . . GT 1|1 0|1 1|1',
    ];
    const { read } = await exported('ldhat', { input: vcfText(['s1', 's2', 's3'], rows) });
    expect(read('.sites')).toBe('6 3 1\n>s1_1\nGAG\n>s1_2\nGCG\n>s2_1\nC?A\n>s2_2\nC?G\n>s3_1\nCAG\n>s3_2\nGAG\n');
    const partly = await exported('ldhat', { input: phasedVcf('0/1') });
    expect(partly.lines('.sites')[0]).toBe('3 2 2');
    expect(partly.said).toContain('Dropped: the phase, since some heterozygotes lack it');
  });

  test('gets strictly rising positions above 0, and no chromosome with one SNP', async () => {
    const rows = [
      'a 1 0 A/G + A H B',
      'b 1 7 A/G + A H B',
      'c 1 7 A/G + A H B',
      'd 1 1234567 A/G + H H U',
      'e 2 5 A/G + A H B',
    ];
    const { read, said, facts } = await exported('ldhat', { rows });
    expect(read('_1.locs')).toBe('2 1234.561 L\n0.001\n1234.561\n');
    expect(read('_1.sites')).toBe('3 2 2\n>s1\n02\n>s2\n22\n>s3\n1?\n');
    expect(said).toMatch(/2 SNPs at a repeated or unknown position.*\nLeft out: 1 SNP alone on a chromosome/);
    expect(facts.sets).toHaveLength(1);
  });

  test('gets short names and wrapped lines', async () => {
    const { lines } = await exported('ldhat', { samples: ['x'.repeat(40), 's2', 's3'], rows: manySnps(2500) });
    expect(
      lines('.sites')
        .slice(1, 6)
        .map((line) => line.length),
    ).toEqual([29, 1000, 1000, 500, 3]);
  });

  test('refuses data without positions, one sequence, and more than 1,000', async () => {
    await expect(exported('ldhat', { rows: ['a 1 0 A/G + A H B'] })).rejects.toThrow('needs the positions');
    await expect(
      exported(
        'ldhat',
        manySamples(1, () => 'P'),
      ),
    ).rejects.toThrow('at least two sequences');
    await expect(
      exported(
        'ldhat',
        manySamples(1001, (_, index) => `P${index % 2}`),
      ),
    ).rejects.toThrow(/peas sample \S+ --per-pop 500 /);
  });
});

test('frappe gets at most 25 characters for family and individual together', async () => {
  const { lines } = await exported('frappe', { samples: ['Individual_001', 'Individual_002', 's3'] });
  const ids = lines('.frappe.ped').map((line) => line.split(' ').slice(0, 2).join(''));
  expect(ids.map((id) => id.length)).toEqual([24, 24, 4]);
  expect(new Set(ids).size).toBe(3);
});

describe('PLINK', () => {
  test("is given the flags for other species' chromosomes, and names for numbers that it refuses", async () => {
    const rows = ['29', 'X', '120', 'LG3'].map((chrom, row) => `r${row} ${chrom} 5 A/G + A H B`);
    const { lines, command, key } = await exported('plink', { rows });
    expect(firstWords(lines('.map'))).toEqual(['29', 'contig120', 'X', 'LG3']);
    expect(command).toContain('--chr-set 29 --allow-extra-chr');
    expect(key('chrom')).toContain('120=contig120');
  });

  test("keeps the input's own families and genetic positions", async () => {
    const space = workspace();
    space.write('in.ped', 'F a 0 0 1 2 A A\nG b 0 0 2 1 A G\n');
    space.write('in.map', '1 rs1 1.5 100\n');
    const pops = space.write('pops', 'a P\nb P\n');
    for (const to of ['plink', 'eigenstrat']) await runIn(space, 'export', 'in.ped', { to, pops });
    expect(['ped', 'map', 'clst', 'snp', 'ind'].map((ending) => space.read(`out.${ending}`))).toEqual([
      space.read('in.ped'),
      space.read('in.map'),
      'F a P\nG b P\n',
      'rs1 1 0.015 100 A G\n',
      'a M P\nb F P\n',
    ]);
  });
});

describe('EIGENSTRAT', () => {
  const onChromosomes = (names) => names.map((chrom, row) => `on_${chrom} ${chrom} 5 A/G + ${'AHB'[row % 3]} H B`);

  test('gets no name that is too long, skipped or ignored, and X for an unknown allele', async () => {
    const samples = ['x'.repeat(45), 'Indiv_ID', 's3'];
    const { lines } = await exported('eigenstrat', {
      samples,
      labels: ['Ignore', 'P', 'P'],
      rows: ['Chr 1 5 A/N + A A U'],
    });
    expect(lines('.ind')).toEqual([`${'x'.repeat(39)} U nIgnore`, 'nIndiv_ID U P', 's3 U P']);
    expect(lines('.snp')).toEqual(['nChr 1 0.0 5 A X']);
  });

  test('gets the human chromosomes by their numbers, in order', async () => {
    const { lines } = await exported('eigenstrat', { rows: onChromosomes(['XY', 'chrM', 'Y', 'X', 'chr2']) });
    expect(lines('.snp').map((line) => line.split(' ').slice(0, 2).join())).toEqual([
      'on_chr2,2',
      'on_X,23',
      'on_Y,24',
      'on_chrM,90',
      'on_XY,91',
    ]);
    expect(lines('.geno')).toEqual(['110', '210', '010', '110', '210']);
  });

  test("gets numbers and numchrom for other species' chromosomes", async () => {
    const { lines, key } = await exported('eigenstrat', { rows: onChromosomes(['0', '29', '150', 'X', 'LG1']) });
    expect(key('chrom').sort()).toEqual(['0=30', '150=31', '29=29', 'LG1=32', 'X=33']);
    expect(firstWords(lines('.snp'))).toEqual(['on_29', 'on_0', 'on_150', 'on_LG1', 'on_X']);
    expect(lines('.smartpca.par')).toContain('numchrom: 32');
  });

  test('gets more scaffolds than it has numbers end to end, with a warning', async () => {
    const { lines, warnings } = await exported('eigenstrat', {
      rows: onChromosomes(Array.from({ length: 174 }, (_, index) => `sc${index}`)),
    });
    expect(lines('.snp').slice(-3)).toEqual([
      'on_sc171 86 0.0 10 A G',
      'on_sc172 87 0.0 5 A G',
      'on_sc173 87 0.0 10 A G',
    ]);
    expect(warnings.join()).toContain('positions are shifted');
  });
});

describe('TreeMix', () => {
  test('gets genome order, names that fit a Newick tree, and a warning of populations without calls', async () => {
    const { space, warnings } = await exported('treemix', { rows: TWO_CHROMOSOMES, labels: ['P (a)', 'P (a)', 'Q:1'] });
    expect(gunzipSync(space.bytes('tiny.treemix.gz')).toString()).toBe(
      'P__a_ Q_1\n2,2 0,0\n1,3 2,0\n3,1 0,2\n4,0 1,1\n',
    );
    expect(warnings.join()).toContain('1 SNP has no call in some population');
  });

  test('needs populations', async () => {
    await expect(exported('treemix', { labels: null })).rejects.toThrow('Name them with --pops');
  });
});

test('Genepop gets grouped samples, no commas, no SNP named pop, and a key to its population names', async () => {
  const { lines, key } = await exported('genepop', {
    samples: ['a,1', 'b', 'c'],
    labels: ['P', 'Q', 'P'],
    rows: ['POP 1 5 A/T + A H B', 'x,y 1 6 A/T + U A A'],
  });
  expect(lines('.genepop.txt')).toEqual([
    'tiny: Alleles 1 to 4 are A, C, G and T.',
    'nPOP',
    'x_y',
    'Pop',
    'a_1 , 0101 0000',
    'c , 0404 0101',
    'Pop',
    'b , 0104 0101',
  ]);
  expect(key('pop')).toEqual(['P=c', 'Q=b']);
});
