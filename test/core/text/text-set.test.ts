import { expect, test } from 'vitest';
import { readSnpList } from '../../../src/core/formats/snp-list.ts';
import { snpChooser } from '../../../src/core/genome/selection.ts';
import { SnpColumns } from '../../../src/core/genotypes/snp-columns.ts';
import { findTexts, hasText, textSetOf } from '../../../src/core/text/text-set.ts';
import { Texts } from '../../../src/core/text/texts.ts';
import { plainSnp } from '../../support/genotypes.ts';
import { workspace } from '../../support/workspace.ts';

async function listOf(text) {
  const space = workspace();
  return (await readSnpList(space.path(space.write('list.txt', text)))).list;
}

test.each([0, 1, 5, 3000])('a set of %i names, each given twice, holds those and no others', (count) => {
  const names = Array.from({ length: count }, (_, row) => `rs${row * 3}`);
  const set = structuredClone(textSetOf(Texts.of([...names, ...names])));
  const asked = Array.from({ length: 10_000 }, (_, row) => `rs${row}`);
  expect(set.size).toBe(count);
  expect([...findTexts(set, Texts.of(asked))]).toEqual(asked.map((_, row) => +(row % 3 === 0 && row < count * 3)));
  expect(findTexts(set, Texts.of(names.toReversed())).includes(0)).toBe(false);
  expect(['rs0', 'rs', ''].map((name) => hasText(set, name))).toEqual([count > 0, false, false]);
});

test('names stay apart among so many that some share a hash of 32 bits', () => {
  const namesOf = (prefix) => Texts.of(Array.from({ length: 300_000 }, (_, row) => `${prefix}${row}_contig`));
  const set = textSetOf(namesOf('a'));
  expect([set.size, findTexts(set, namesOf('b')).includes(1)]).toEqual([300_000, false]);
});

test.each(['a\nb\n1:7\n', 'a\nb\n1:7', 'a\r\nb\r\n1:7\r\n', '#c\na\n\nb\n1:7\n', 'a,b\n1:7,b\n', 'a b 1:7\n'])(
  'the list %j has three names',
  async (text) => {
    const list = await listOf(text);
    expect([list.size, ...findTexts(list, Texts.of(['a', 'b', '1:7', 'c']))]).toEqual([3, 1, 1, 1, 0]);
  },
);

test('a name beyond the limit is refused, with its line', async () => {
  await expect(listOf(`a\n${'b'.repeat(1001)}\n`)).rejects.toMatchObject({
    failure: { line: 2 },
  });
});

test('a SNP with several IDs is listed by any of them, or by all together', () => {
  const ids = ['x;a', 'x', 'x;y', 'b;c', 'ab', 'a;x;y'];
  const snps = SnpColumns.of(ids.map((id, row) => ({ ...plainSnp(row), id })));
  const verdicts = snpChooser({ extract: textSetOf(Texts.of(['a', 'b;c'])) })(snps);
  expect(ids.filter((_, row) => verdicts[row] === 0)).toEqual(['x;a', 'b;c', 'a;x;y']);
});
