/**
 * Random genotypes are written in every dialect, and the header or the shape of the file is damaged. The calls must
 * then be the same, or the user must be told something new. FUZZ_SEED and FUZZ_RUNS choose other and more damage.
 */
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PeasError } from '../../src/core/errors.ts';
import { readAll } from '../support/read.ts';
import { workspace } from '../support/workspace.ts';
import { dialectsOf } from './dialects.ts';

const RUNS = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 1),
  endOnFailure: true,
  includeErrorInReport: true,
};

/** Every SNP has all three genotypes, which leaves no doubt about a coding, and every sample has a call. */
const genotypes = fc
  .tuple(fc.integer({ min: 6, max: 11 }), fc.integer({ min: 6, max: 11 }))
  .chain(([samples, snps]) => {
    const others = (letters) =>
      fc.array(fc.constantFrom(...letters), { minLength: samples - 3, maxLength: samples - 3 });
    const snp = (letters) =>
      others(letters).chain((calls) => fc.shuffledSubarray([...'AHB', ...calls], { minLength: samples }));
    return fc.tuple(snp('AAHB'), ...Array(snps - 1).fill(snp('AAAHHBU')));
  });

function dialectOf(name, calls) {
  const snps = calls.map((row, snp) => ({
    id: `rs${snp + 1}`,
    chrom: '22',
    pos: 1000 * (snp + 1),
    alleles: ['A/G', 'C/T', 'G/T'][snp % 3],
    strand: '+',
    calls: row,
  }));
  return dialectsOf(
    calls[0].map((_, sample) => `NA0${sample + 1}`),
    snps,
  )[name];
}

/** Counted so that the first homozygote is 0, since not every format says which allele is the first. */
const folded = (rows) =>
  rows.map((row) =>
    row.map((call) => (row.find((each) => each % 2 === 0) === 2 && call < 3 ? 2 - call : call)).join(''),
  );

/** Changes one cell of a line, which goes with the separator before it. */
function withCell(line, at, change) {
  const cells = line.match(/[\t ,]?[^\t ,]+|[\t ,]/g) ?? [''];
  return cells.with(at % cells.length, change(cells[at % cells.length])).join('');
}
const doubled = (cell) => cell + (/^[\t ,]/.test(cell) ? cell : ` ${cell}`);
const lastCell = (line) => /[\t ,][^\t ,]*$|.$/.exec(line)?.[0] ?? '';

/** Each takes the lines, one of the header, any one, and a number. A whole row of calls may be taken out on purpose. */
const DAMAGES = {
  'a line of the header is lost': (lines, top) => lines.toSpliced(top, 1),
  'a line of the header is doubled': (lines, top) => lines.toSpliced(top, 0, lines[top]),
  'a title is lost': (lines, top, _, at) =>
    lines.with(
      top,
      withCell(lines[top], at, () => ''),
    ),
  'a title is doubled': (lines, top, _, at) => lines.with(top, withCell(lines[top], at, doubled)),
  'a count is one off': (lines, top, _, at) =>
    lines.with(
      top,
      withCell(lines[top], at, (cell) => cell.replace(/(?<!\w)\d+$/, (count) => Math.abs(count - 1 + 2 * (at % 2)))),
    ),
  'a cell is lost': (lines, _, any, at) =>
    lines.with(
      any,
      withCell(lines[any], at, () => ''),
    ),
  'a cell is doubled': (lines, _, any, at) => lines.with(any, withCell(lines[any], at, doubled)),
  'dashes stand under the header': (lines, top) => lines.toSpliced(top + 1, 0, lines[top].replace(/[^\t ,]+/g, '-')),
  'two lines are joined': (lines, _, any) =>
    lines.toSpliced(any, 2, lines.slice(any, any + 2).join(lastCell(lines[any])[0])),
  'the last line is cut': (lines) => lines.with(-1, lines.at(-1).slice(0, -lastCell(lines.at(-1)).length)),
  'the rows lose a column': (lines, _, __, ___, isTop) =>
    lines.map((line, at) => (isTop(at) ? line : line.slice(0, -lastCell(line).length))),
  'the rows gain a column': (lines, _, __, ___, isTop) =>
    lines.map((line, at) => (isTop(at) ? line : line + lastCell(line))),
};

const linesOf = (text) => text.replace(/\n$/, '').split('\n');
const messagesOf = ({ summary, warnings }) => [
  ...warnings,
  ...summary.filter(({ label }) => /Note|Skipped|Left/.test(label)).map(({ text }) => text),
];
const NAMES = Object.keys(dialectsOf(['a'], [{ alleles: 'A/G', calls: ['A'] }]));

test.each(NAMES)('%s gives the calls that were written, or says what is amiss', async (name) => {
  const folder = workspace();
  const choices = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.nat()), { minLength: 12, maxLength: 12 });
  const holds = async (calls, numbers) => {
    const { files, values = {}, stored = (bytes) => bytes, cannotShow } = dialectOf(name, calls);
    const store = (file, content) => writeFileSync(folder.path(file), stored(Buffer.from(content)));
    const placed = Object.entries(values).map(([key, value]) => [key, value in files ? folder.path(value) : value]);
    const read = () => readAll(folder.path(Object.keys(files)[0]), Object.fromEntries(placed));
    for (const [file, content] of Object.entries(files)) store(file, content);
    const sound = await read();
    // One dialect is there for its depths, and loses the calls that have too few reads.
    if (!('minDepth' in values))
      expect(folded(sound.calls)).toEqual(folded(calls.map((row) => row.map((call) => 'AHBU'.indexOf(call)))));

    const uncalled = dialectOf(
      name,
      calls.map((row) => row.map(() => 'U')),
    ).files;
    const texts = Object.keys(files).filter((file) => typeof files[file] === 'string');
    for (const [index, [damage, apply]] of Object.entries(texts.length > 0 ? DAMAGES : {}).entries()) {
      if (cannotShow?.test(damage)) continue;
      const [which, top, any, at] = numbers[index];
      const file = texts[which % texts.length];
      // The header is the lines that do not depend on the calls.
      const [lines, others] = [linesOf(files[file]), linesOf(uncalled[file])];
      const tops = [...lines.keys()].filter((line) => lines[line] === others[line]);
      if (tops.length === 0 && /header|title|count|the rows/.test(damage)) continue;
      const damaged = apply(lines, tops[top % tops.length], any % lines.length, at, (line) => tops.includes(line)).join(
        '\n',
      );
      store(file, `${damaged}\n`);
      const data = await read().catch((error) => {
        if (!(error instanceof PeasError) || error.failure.kind === 'bug') throw error;
      });
      store(file, files[file]);
      if (!data || messagesOf(data).some((text) => !messagesOf(sound).includes(text))) continue;
      expect(folded(data.calls), `${damage} in ${file}:\n${damaged}\n`).toEqual(folded(sound.calls));
    }
  };
  await fc.assert(fc.asyncProperty(genotypes, choices, holds), RUNS);
});
