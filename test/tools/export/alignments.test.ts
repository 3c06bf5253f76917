import { expect, test } from 'vitest';
import { checksOf } from '../../support/drifted.ts';
import { exported } from '../../support/exporting.ts';
import { needs } from '../../support/programs.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { CEU, workspace } from '../../support/workspace.ts';
import { letterCalls } from '../../support/writing.ts';

const samples = ['a (1)', '22', 'c'];
const rows = ['v1 1 10 C/G + B A H', 'het 1 20 A/C + H U A', 'fixed 1 30 A/G + B B B', 'v2 2 5 T/A - A U B'];

test('each format has a sequence for each sample, in IUPAC codes on the plus strand', async () => {
  expect((await exported('fasta', { samples, rows })).read('.fasta')).toBe('>a__1_\nGMGA\n>22\nCNGN\n>c\nSAGT\n');
  expect((await exported('phylip', { samples, rows })).read('.phy')).toBe(
    '3 4\na__1_     GMGA\n22        CNGN\nc         SAGT\n',
  );
  const nexus = await exported('nexus', { samples, rows });
  expect(nexus.lines('.nex').map((line) => line.trim())).toEqual([
    ...['#NEXUS', 'BEGIN DATA;', 'DIMENSIONS NTAX=3 NCHAR=4;', 'FORMAT DATATYPE=DNA MISSING=N GAP=-;', 'MATRIX'],
    ...['a__1_ GMGA', 'n22   CNGN', 'c     SAGT', ';', 'END;'],
    ...['BEGIN SETS;', 'TAXPARTITION populations =', 'P1: a__1_ n22,', 'P2: c;', 'END;'],
  ]);
  expect(nexus.key('sample')).toEqual(['a (1)=a__1_', '22=n22', 'c=c']);
});

test('sites with an allele only in heterozygotes count as invariant, and can be dropped', async () => {
  const all = await exported('fasta', { rows });
  expect(all.warnings).toEqual([expect.stringMatching(/take 2 of the 4 sites as invariant.*--drop-invariant/)]);
  const dropped = await exported('fasta', { rows, dropInvariant: true });
  expect([dropped.read('.fasta'), dropped.checks]).toEqual(['>s1\nGA\n>s2\nCN\n>s3\nST\n', []]);
  expect(dropped.read('.sites.tsv')).toBe('site\tsnp\tchrom\tpos\n1\tv1\t1\t10\n2\tv2\t2\t5\n');
  expect(dropped.facts.sets[0]).toMatchObject({ snps: 2, invariant_sites: 2 });
  expect(dropped.command).toBe('iqtree2 -s tiny.fasta -st DNA -m GTR+ASC');
});

test('what leaves no alignment, or a sample without a call, is said', async () => {
  await expect(exported('phylip', { rows: [rows[2]], dropInvariant: true })).rejects.toThrow(
    /no SNP is left.*invariant/,
  );
  await expect(exported('phylip', { rows: ['x 1 1 1/2 + A H B'] })).rejects.toThrow(/not bases/);
  await expect(exported('plink', { dropInvariant: true })).rejects.toThrow(/--drop-invariant is for --to fasta/);
  expect(checksOf(await exported('phylip', { rows: [rows[3]] }))).toEqual(['warning no-calls']);
});

test('ape reads the genotypes of the sample from all three', async (context) => {
  needs(context, 'Rscript');
  const space = workspace();
  for (const to of ['fasta', 'phylip', 'nexus']) await runIn(space, 'export', CEU, { to });
  const script = `for (x in list(as.character(ape::read.FASTA("out.fasta")), ape::read.nexus.data("out.nex"),
    asplit(ape::read.dna("out.phy", "sequential", as.character = TRUE), 1)))
    writeLines(paste(names(x), toupper(sapply(x, paste, collapse = ""))))`;
  const sample = await readAll([CEU]);
  const codes = { AC: 'M', AG: 'R', AT: 'W', CG: 'S', CT: 'Y', GT: 'K' };
  const letters = letterCalls(sample).map((row) => row.split(' ').map((pair) => codes[pair] ?? pair[0]));
  const expected = sample.samples.map((name, at) => `${name} ${letters.map((row) => row[at]).join('')}\n`).join('');
  expect(space.peer('Rscript', ['-e', script]).stdout).toBe(expected.repeat(3));
});

test('IQ-TREE finds as many invariant sites as we say, and none once they are dropped', async (context) => {
  needs(context, 'iqtree2');
  const space = workspace();
  const keep = space.write('few.txt', (await readAll([CEU])).samples.slice(0, 8).join('\n'));
  const iqtree = (out) => ['-s', `${out}.phy`, '-st', 'DNA', '-m', 'JC+ASC', '-n', 0, '-nt', 1, '-keep-ident'];
  const { facts } = await runIn(space, 'export', CEU, { to: 'phylip', keep });
  expect(() => space.peer('iqtree2', iqtree('out'))).toThrow(
    `because of ${facts.sets[0].invariant_sites} invariant sites`,
  );
  await runIn(space, 'export', CEU, { to: 'phylip', keep, dropInvariant: true, out: 'dropped' });
  space.peer('iqtree2', iqtree('dropped'));
  expect(space.exists('dropped.phy.treefile')).toBe(true);
});
