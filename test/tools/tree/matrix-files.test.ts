import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PeasError } from '../../../src/core/errors.ts';
import { readMatrices } from '../../../src/core/matrices/files/read.ts';
import { workspace } from '../../support/workspace.ts';

async function read(content, space = workspace()) {
  const matrices = [];
  const path = space.path(space.write('matrix', content));
  for await (const matrix of readMatrices(path, (size) => new Float64Array((size * (size - 1)) / 2))) {
    matrices.push({ ...matrix, distances: [...matrix.distances] });
  }
  return matrices;
}

const TABLE = 'name\ta\tb\tc\na\t0\t0.5\t0.25\nb\t0.5\t0\t0.75\nc\t0.25\t0.75\t0\n';
const PHYLIP = '    3\na          0.0 0.5 0.25\nb          0.5 0.0 0.75\nc          0.25 0.75 0.0\n';
const MEGA = '#mega\n!Title t;\n!Format DataType=Distance DataFormat=LowerLeft NTaxa=3;\n#a\n#b\n#c\n0.5\n0.25 0.75\n';
const DISTANCES = [0.5, 0.25, 0.75];

describe('reading a matrix', () => {
  it.each(
    Object.entries({
      'a table': TABLE,
      'NA above the diagonal, as R writes a lower half':
        '"","a","b","c"\n"a",NA,NA,NA\n"b",0.5,NA,NA\n"c",0.25,0.75,NA\n',
      'dashes below the diagonal': 'name a b c\na - 0.5 0.25\nb - - 0.75\nc - - -\n',
      'an upper half without its empty last row': '\ta\tb\tc\na\t\t0.5\t0.25\nb\t\t\t0.75\n',
      'a lower half without its empty first row': '\ta\tb\tc\nb\t0.5\nc\t0.25\t0.75\n',
      'an empty corner': TABLE.slice(4),
      "R's table, without a corner": '"a" "b" "c"\n"a" 0 0.5 0.25\n"b" 0.5 0 0.75\n"c" 0.25 0.75 0\n',
      'commas, trailing too': TABLE.replaceAll('\t', ',').replaceAll('\n', ',,\n'),
      'semicolons and decimal commas': TABLE.replaceAll('\t', ';').replaceAll('.', ','),
      'titles, comments and blank lines': `Distances, 2024\n# made by hand\n\n${TABLE}\n# end`,
      'UTF-16 with CRLF': Buffer.from(`\ufeff${TABLE.replaceAll('\n', '\r\n')}`, 'utf16le'),
      gzip: gzipSync(PHYLIP),
      exponents: TABLE.replaceAll('0.5', '5E-01').replaceAll('0.25', '+.2500000000000000000'),
      "a table's lower half": ',a,b,c\na,-,,\nb,0.5,-,\nc,0.25,0.75,-\n',
      "a table's lower half, ragged": ',a,b,c\na\nb,0.5\nc,0.25,0.75\n',
      "a table's upper half": ',a,b,c\na,0,0.5,0.25\nb,,0,0.75\nc,,,0\n',
      'square PHYLIP': PHYLIP,
      'lower PHYLIP': '3\na\nb 0.5\nc 0.25 0.75\n',
      'lower PHYLIP with a diagonal': '3\na 0\nb 0.5 0\nc 0.25 0.75 0\n',
      'upper PHYLIP': '3\na 0.5 0.25\nb 0.75\nc\n',
      'wrapped PHYLIP': '3\na 0.0\n 0.5\n0.25\nb\n  0.5 0.0\n  0.75\nc 0.25 0.75\n 0\n',
      MEGA,
      'MEGA as MEGA writes it':
        '#MEGA\n!Title: t;\n!Format\n  DataType=distance\n  DataFormat=upperright;\n!Description\n #1 of\n two;\n' +
        '[1] #a\n[2] #b\n[3] #c\n[ a [nested]\n 1 2 3 ]\n[1] 0.5 0.25\n[2]   0.75\n[3]\n',
    }),
  )('takes %s', async (_, content) => {
    expect(await read(content)).toMatchObject([{ names: ['a', 'b', 'c'], distances: DISTANCES }]);
  });

  it.each([
    [['Pop 1', 'Pop 2', 'Pop 3'], '3\nPop 1     \nPop 2      0.5\nPop 3      0.25 0.75\n'],
    [['TenLetters', 'b', 'c d'], '3\nTenLetters0.0 0.5 0.25\nb         0.5 0.0 0.75\nc d       0.25 0.75 0.0\n'],
    [['longer_than_ten', 'longer_than_that', 'c'], '3\nlonger_than_ten\nlonger_than_that 0.5\nc 0.25 0.75\n'],
    [['Han from Beijing', 'b', 'c'], '3\nHan from Beijing\t0\nb\t0.5\t0\nc\t0.25\t0.75\t0\n'],
    [['1', '2', '3'], '3\n1\n2 0.5\n3 0.25 0.75\n'],
    [['1.1', '1.2', '2.1'], '3\n1.1\n1.2 0.5\n2.1 0.25 0.75\n'],
    [['0', '1', '2'], ',0,1,2\n0,0,0.5,0.25\n1,0.5,0,0.75\n2,0.25,0.75,0\n'],
    [['name', '#b', '=c'], TABLE.replace(/\ba\b/g, 'name').replaceAll('b', '#b').replaceAll('c', "'=c")],
  ])('keeps the names %j', async (names, content) => {
    expect(await read(content)).toMatchObject([{ names, distances: DISTANCES }]);
  });

  it("takes MEGA's groups off the names", async () => {
    const [matrix] = await read(MEGA.replace('#a', '#a_{P1}'));
    expect(matrix).toMatchObject({ names: ['a', 'b', 'c'], groups: ['P1', null, null] });
  });

  it('gives each of many PHYLIP matrices', async () => {
    const matrices = await read(PHYLIP + PHYLIP.replaceAll('0.5', '0.4'));
    expect(matrices.map(({ line, distances }) => [line, distances[0]])).toEqual([
      [1, 0.5],
      [5, 0.4],
    ]);
  });

  it.each([
    [TABLE.replace('b\t0.5', 'b\t0.6'), 'line 3: the matrix is not symmetric: the distance from "b" to "a" is 0.6'],
    [
      TABLE.replaceAll('\t0\t', '\t1\t'),
      'line 2: the distance from "a" to itself is "1", not 0. If these are similarities',
    ],
    [TABLE.replaceAll('0.75', 'NA'), 'line 3: the distance from "b" to "c" is NA. A tree needs every distance'],
    [TABLE.replaceAll('0.75', '0.7x'), 'line 3: the distance from "b" to "c" is "0.7x", which is not a number'],
    [TABLE.replaceAll('0.75', '1e999'), 'which is too large'],
    [TABLE.replaceAll('0.75', '1,750'), 'the comma could mark decimals or thousands'],
    [TABLE.replace('\t0.75\n', '\n'), 'line 3: the row of "b" has 2 distances, where 3 should be'],
    [TABLE.replace('\t0.75\n', '\t0.75\t1\n'), 'line 3: the row of "b" has 4 distances'],
    [TABLE.replace('\nb', '\nx'), 'line 3: this row is named "x", where "b" should come'],
    [TABLE.replace('\na', '\nA'), 'line 2: this row is named "A", where "a" should come'],
    [TABLE.replace('a\t0', 'a\t#REF!'), 'line 2: the distance from "a" to itself is "#REF!"'],
    [TABLE.replaceAll('c', 'b'), 'line 1: the name "b" is repeated'],
    [TABLE.replace(/c\t0.25.*\n/, ''), 'line 3: the file ends after 2 of 3 rows'],
    [`${TABLE}d\t1\t1\t1\n`, 'line 5: the header has 3 names, but there is a further row, "d"'],
    [PHYLIP.replace(' 0.75 0.0', ' 0.75'), 'line 4: the row of "c" has 2 distances, where 3 should be'],
    [PHYLIP.replace('0.25 0.75', '0.25 0.8'), 'line 4: the matrix is not symmetric'],
    [`${PHYLIP}d 1 1 1\n`, 'line 5: line 1 announces 3 rows, but more follows: "d 1 1 1"'],
    ['99999999999\na 0\n', 'more samples than the limit'],
    [MEGA.replace('NTaxa=3', 'NTaxa=4'), 'NTaxa is "4", but the file has 3 names'],
    [MEGA.replace('Distance', 'Nucleotide'), 'holds "Nucleotide" data, not distances'],
    [MEGA.replace('0.5', '?'), 'line 7: the distance from "b" to "a" is ?'],
    [MEGA.replace(' 0.75', ''), 'the file ends after 2 of the 3 distances'],
    [`${MEGA}0.1\n`, 'line 9: there are more than the 3 distances'],
    [MEGA.replace('NTaxa=3;', 'NTaxa=3'), 'is not closed by a semicolon'],
    ['SNPID\tChrom\ts1\nrs1\t1\tA\n', 'this is not a distance matrix; it starts with "SNPID Chrom s1"'],
    ['0\t0.5\t0.25\n0.5\t0\t0.75\n0.25\t0.75\t0\n', 'has no names'],
  ])('refuses fault %#: %s', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  it('answers any mutation with a matrix or one of our own errors', async () => {
    const space = workspace();
    const edit = fc.tuple(fc.nat(120), fc.nat(6), fc.constantFrom('', ...'\t\n ,;"#![]{}0.-e\0é', '12', '#mega\n'));
    const survives = async (text, edits) => {
      const mutated = edits.reduce((each, [at, cut, put]) => each.slice(0, at) + put + each.slice(at + cut), text);
      const outcome = await read(mutated, space).catch((error) => error);
      if (outcome instanceof PeasError) return;
      expect(outcome).toBeInstanceOf(Array);
      for (const { names, distances } of outcome) {
        expect(distances.filter(Number.isFinite)).toHaveLength((names.length * (names.length - 1)) / 2 || 0);
      }
    };
    const mutations = fc.asyncProperty(
      fc.constantFrom(TABLE, PHYLIP, MEGA),
      fc.array(edit, { maxLength: 3 }),
      survives,
    );
    await fc.assert(mutations, { seed: 1, numRuns: 400 });
  });
});
