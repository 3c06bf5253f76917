import { gzipSync } from 'node:zlib';
import { randomInt, randomLcg } from 'd3-random';
import { describe, expect, it } from 'vitest';
import { readJoined, said, vcf } from '../../support/merging.ts';
import { readAll } from '../../support/read.ts';
import { CEU, workspace, YRI } from '../../support/workspace.ts';

const places = ({ snps }) => snps.map(({ chrom, pos }) => `${chrom}:${pos}`);

/** The readers of the parts that the files are joined into. */
async function readersOf(space, files) {
  let readers = [];
  const paths = Object.entries(files).map(([name, text]) => space.path(space.write(name, text)));
  const read = await readAll(paths, {}, async (_, dataset) => {
    readers = dataset.plan.parts.map(({ reader }) => reader);
    return dataset;
  });
  return { ...read, readers };
}

describe('several inputs', () => {
  it('are one population each where their samples differ', async () => {
    const [both, ceu, yri] = [await readAll([CEU, YRI]), await readAll(CEU), await readAll(YRI)];
    expect(both.populations.names).toEqual(['CEU', 'YRI']);
    expect([...both.populations.ofSample]).toEqual([...Array(90).fill(0), ...Array(90).fill(1)]);
    expect(both.calls).toEqual(ceu.calls.map((row, snp) => [...row, ...yri.calls[snp]]));
    expect(ceu.populations).toMatchObject({ names: ['ALL'], labelled: false });
  });

  it('are read in turn, in genome order and without a copy, where each has its own chromosome', async () => {
    const read = await readersOf(workspace(), {
      'c10.vcf': vcf('s t', ['y 10 5 A G 0/0 0/1']),
      'c2.vcf': vcf('s t', ['x 2 5 A G 1/1 ./.']),
    });
    expect(read.readers).toEqual(['one-chromosome', 'one-chromosome']);
    expect([places(read), read.calls.flat()]).toEqual([
      ['2:5', '10:5'],
      [2, 3, 0, 1],
    ]);
    expect(read.populations.names).toEqual(['ALL']);
  });

  it('need no copy either for stretches of one chromosome, which is spelled as in the first', async () => {
    const read = await readersOf(workspace(), {
      'late.vcf': vcf('s', ['y chr1 9 A G 0/0']),
      'early.vcf.gz': gzipSync(vcf('s', ['x 1 5 A G 1/1'])),
    });
    expect([read.readers, places(read)]).toEqual([
      ['vcf', 'vcf'],
      ['chr1:5', 'chr1:9'],
    ]);
  });

  it('count a SNP once where files of the same samples overlap, whatever the order of the samples', async () => {
    const read = await readJoined(workspace(), {
      'a.vcf': vcf('s t u', ['x 1 1 A G 0/0 0/1 1/1', 'y 1 2 A G 0/0 ./. 0/1']),
      'b.vcf': vcf('u s t', ['y 1 2 G A 0/0 1/1 0/0', 'z 1 3 A G 1/1 0/0 0/1']),
    });
    expect(read.calls).toEqual([
      [0, 1, 2],
      [0, 2, 3],
      [0, 1, 2],
    ]);
    expect(said(read)).toContain('Repeated: 2 calls given twice; 1 conflict became missing');
  });

  it('warn where files of the same samples have one ID at two positions', async () => {
    const { warnings } = await readJoined(workspace(), {
      'old.vcf': vcf('s', ['x 1 10 A G 0/0', 'y 1 20 A G 0/1']),
      'new.vcf': vcf('s', ['x 1 15 A G 0/0']),
    });
    expect(warnings).toEqual([expect.stringMatching(/^1 SNP stood at different positions.*--match id/)]);
  });

  it('stop at a SNP that hides amid another chromosome, where it could be counted twice', async () => {
    const rows = Array.from(
      { length: 3000 },
      (_, row) => `${'r'.repeat(900)} ${row === 1500 ? 2 : 1} ${row + 1} A G 0/1`,
    );
    const files = { 'a.vcf': vcf('s', rows), 'b.vcf': vcf('s', ['x 2 1501 A G 0/1']) };
    await expect(readJoined(workspace(), files)).rejects.toThrow(/a\.vcf: .* 2:1501 in between.*peas merge/);
  });

  it('name the file and line of a fault, and count what each file skipped', async () => {
    const good = vcf('s', ['x 1 1 A G 0/1', 'indel 1 2 AT A 0/1']);
    for (const sample of ['s', 't']) {
      const broken = vcf(sample, ['x 2 1 A G 0/1', 'y 2 2 A G 0/7']);
      await expect(readJoined(workspace(), { 'a.vcf': good, 'b.vcf': broken })).rejects.toThrow(/b\.vcf, line 4/);
    }
    const { tally } = await readJoined(workspace(), { 'a.vcf': good, 'b.vcf': good.replace('\ts\n', '\tt\n') });
    expect(tally).toEqual({ notSnp: 2 });
  });

  it.each([
    [[1, 1], 40],
    [[63, 1, 65], 40],
    [[64, 3, 900], 1300],
  ])('join shuffled, swapped and flipped files of %j samples as plain arrays would', async (sizes, snpCount) => {
    const draw = randomInt.source(randomLcg(snpCount + sizes.length));
    const CALLS = ['0/0', '0/1', '1/1', './.', '0|1', '1|0'];
    const SWAPPED = [2, 1, 0, 3, 5, 4];
    const [call, coin] = [draw(CALLS.length), draw(2)];
    const truth = Array.from({ length: snpCount }, () => sizes.map((size) => Array.from({ length: size }, call)));
    const files = sizes.map((size, file) => {
      const rows = truth.map((calls, snp) => {
        const [swap, flip] = [file > 0 && coin(), file > 0 && coin()];
        const alleles = flip ? ['T', 'C'] : ['A', 'G'];
        const cells = calls[file].map((code) => CALLS[swap ? SWAPPED[code] : code]);
        const text = [`rs${snp} 1 ${snp + 1}`, ...(swap ? alleles.reverse() : alleles), ...cells].join(' ');
        return { text, lot: file === 0 ? snp : draw(1e9)() };
      });
      const names = Array.from({ length: size }, (_, sample) => `s${file}.${sample}`).join(' ');
      return [
        `f${file}.vcf`,
        vcf(
          names,
          rows.sort((a, b) => a.lot - b.lot).map(({ text }) => text),
        ),
      ];
    });
    const read = await readJoined(workspace(), Object.fromEntries(files));
    const spelled = (table) =>
      truth.map((calls) =>
        calls
          .flat()
          .map((code) => table[code])
          .join(''),
      );
    expect(read.calls.map((row) => row.join(''))).toEqual(spelled([0, 1, 2, 3, 1, 1]));
    expect(read.phase.map((row) => row.join(''))).toEqual(spelled([0, 0, 0, 0, 1, 2]));
  });
});
