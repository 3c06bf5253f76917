import { expect, test } from 'vitest';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

test('names in another code page get a warning, and Western ones do not', async () => {
  const space = workspace();
  const header = '##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\tb\n';
  space.write('x.vcf', `${header}1\t5\t.\tA\tC\t.\t.\t.\tGT\t0/1\t1/1\n`);
  const warningsFor = async (name) => {
    space.write('pops.txt', Buffer.from(`a\t${name}\nb\tNord\n`, 'latin1'));
    return (await runIn(space, 'info', 'x.vcf', { pops: 'pops.txt' })).warnings;
  };
  // 北京 in GBK.
  expect(await warningsFor('\xb1\xb1\xbe\xa9')).toEqual([expect.stringMatching(/^1 name looks garbled: ±±¾©.*UTF-8/)]);
  expect(await warningsFor('Conceição')).toEqual([]);
});
