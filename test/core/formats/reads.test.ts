import { execFileSync } from 'node:child_process';
import { randomInt, randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { withSession } from '../../../src/framework/session.ts';
import { blockReader, plannedChunks } from '../../../src/jobs/data/blocks.ts';
import { hasDepth, withReads, withSamples } from '../../../src/jobs/data/dataset.ts';
import { openDataset } from '../../../src/steps/input/open-dataset.ts';
import { needs } from '../../support/programs.ts';
import { runIn } from '../../support/run.ts';
import { CEU, workspace } from '../../support/workspace.ts';

const SAMPLES = 37;
const below = (count) => draw(count)();
const draw = randomInt.source(randomLcg(3));
const orDot = (value) => (below(12) === 0 ? '.' : value);
const FORMATS = ['GT:AD:DP:GQ:PL', 'GT:PL:GQ:DP:AD', 'GT:GQ:DP:RO:AO', 'GT:DP', 'GT'];

/** Every fifth row has an unused first ALT, every seventh a haploid call, and every eleventh is an indel. */
const rows = Array.from({ length: 70 }, (_, row) => {
  const [alt, format] = [row % 5 === 4 ? 2 : 1, FORMATS[(row >> 1) % 5].split(':')];
  const cells = Array.from({ length: SAMPLES }, (_, sample) => {
    const [reads, copies] = [[below(30), below(10 ** below(5))], below(4)];
    const alts = alt === 2 ? `0,${reads[1]}` : reads[1];
    const GT = row % 7 === 0 && sample === 20 ? '0' : ['0/0', `0|${alt}`, `${alt}/${alt}`, './.'][copies];
    const PL = `10000,20000,30000${alt === 2 ? ',1,1,1' : ''}`;
    const all = {
      GT,
      AD: orDot(`${reads[0]},${alts}`),
      DP: orDot(reads[0] + reads[1]),
      GQ: orDot(below(100)),
      PL,
      RO: reads[0],
      AO: alts,
    };
    const keys = below(15) === 0 ? format.slice(0, 2) : format;
    return { ...Object.fromEntries(keys.map((key) => [key, all[key]])), keys, reads };
  });
  return { alt, format, cells, isSnp: row % 11 !== 10 };
});
const declared = {
  GT: '1,Type=String',
  AD: 'R,Type=Integer',
  DP: '1,Type=Integer',
  GQ: '1,Type=Float',
  PL: 'G,Type=Integer',
  RO: '1,Type=Integer',
  AO: 'A,Type=Integer',
};
const VCF = `${[
  '##fileformat=VCFv4.2\n##contig=<ID=1>',
  ...Object.entries(declared).map(([id, kind]) => `##FORMAT=<ID=${id},Number=${kind},Description="">`),
  ['#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT', ...rows[0].cells.map((_, at) => `s${at}`)]
    .join(' ')
    .replaceAll(' ', '\t'),
  ...rows.map(({ alt, format, cells, isSnp }, row) =>
    [
      1,
      row + 1,
      '.',
      isSnp ? 'A' : 'AT',
      alt === 2 ? 'C,G' : 'G',
      '.',
      '.',
      '.',
      format.join(':'),
      ...cells.map((cell) => cell.keys.map((key) => cell[key]).join(':')),
    ].join('\t'),
  ),
].join('\n')}\n`;

const total = (values) => values.reduce((a, b) => a + b, 0);
const known = (value) => typeof value === 'number';

describe.each(['vcf', 'bcf'])('the fields of a %s', (format) => {
  test.for([{}, { minGq: 30 }, { minGq: 20, minDepth: 12, chr: ['1'] }])(
    'are judged and summed under %j',
    async (values, context) => {
      if (format === 'bcf') needs(context, 'bcftools');
      const space = workspace();
      space.write('in.vcf', VCF);
      if (format === 'bcf') execFileSync('bcftools', ['view', '-Ob', '-o', space.path('in.bcf'), space.path('in.vcf')]);
      const chosen = [...rows[0].cells.keys()].filter((sample) => sample % 9 !== 2);
      const { block, tally } = await withSession({ threads: 1 }, {}, async (session) => {
        const opened = await openDataset({ ...session, inputs: [space.path(`in.${format}`)], reads() {} }, values);
        expect(hasDepth(opened)).toBe(true);
        const { plan } = withReads(withSamples(opened, chosen));
        for await (const chunk of plannedChunks(plan)) return (await blockReader(plan))(chunk);
      });

      const snps = rows.filter(({ isSnp }) => isSnp).map(({ cells }) => cells);
      const isDeep = ({ GT, DP }) => GT !== './.' && !(DP < (values.minDepth ?? 0));
      const isKept = (cell) => isDeep(cell) && !(cell.GQ < (values.minGq ?? 0));
      const depthsOf = (cells) =>
        cells
          .filter(isKept)
          .map(({ DP }) => DP)
          .filter(known);
      const own = snps.map((cells) => chosen.map((sample) => cells[sample]));
      const readsOf = (allele) =>
        own.map((cells) =>
          total(
            cells
              .filter(
                (cell) => isKept(cell) && cell.GT.includes('|') && (cell.AD?.includes(',') || cell.AO !== undefined),
              )
              .map(({ reads }) => reads[allele]),
          ),
        );
      expect([...block.reads.depth]).toEqual(own.map(depthsOf).map((depths) => total(depths) / depths.length));
      expect([[...block.reads.reads1], [...block.reads.reads2]]).toEqual([readsOf(0), readsOf(1)]);
      const bySample = chosen.map((sample) => depthsOf(snps.map((cells) => cells[sample])));
      expect([...block.reads.sampleDepths]).toEqual(bySample.map(total));
      expect([...block.reads.sampleCalls]).toEqual(bySample.map(({ length }) => length));
      if (!values.minGq) return;
      expect(tally.lowQuality).toBe(snps.flat().filter((cell) => isDeep(cell) && !isKept(cell)).length);
      expect(tally.noQuality).toBe(snps.flat().filter((cell) => isKept(cell) && !known(cell.GQ)).length);
      await runIn(space, 'stats', `in.${format}`, values);
      expect(space.table('out.snps.tsv').map(({ n }) => Number(n))).toEqual(
        snps.map((cells) => cells.filter(isKept).length),
      );
    },
  );
});

test('a limit on quality says so where the format has none', async () => {
  const { warnings } = await runIn(workspace(), 'info', CEU, { minGq: 20 });
  expect(warnings.join()).toMatch(/have no depth or quality.*None was dropped by --min-gq/);
});
