import { expect, test } from 'vitest';
import { copyVcfCells } from '../../../../src/core/formats/vcf/write.kernel.ts';
import { blockOf, randomCalls } from '../../../support/genotypes.ts';

const GTS = ['0/0', '0|1', '11/2', '1', './.', '0/.', '.'];

function plainly(cells, calls, columns, gtField) {
  const alleleCounts = new Array(12).fill(0);
  let masked = 0;
  const copied = columns.map((column, sample) => {
    const fields = cells[column].split(':');
    const alleles = fields[gtField].match(/\d+/g) ?? [];
    if (calls[sample] !== 3) for (const allele of alleles) alleleCounts[allele]++;
    else if (alleles.length > 0) {
      fields[gtField] = /[/|]/.test(fields[gtField]) ? './.' : '.';
      masked++;
    }
    return `\t${fields.join(':')}`;
  });
  return { text: copied.join(''), masked, alleleCounts };
}

const CASES = [1, 63, 64, 65].flatMap((count) =>
  [0.3, 1].flatMap((missing) => [0, 1].map((gt) => [count, missing, gt])),
);

test.each(CASES)('copies %i cells, %d missing, GT at %i, as plain code does', (count, missing, gtField) => {
  const [calls] = randomCalls({ snps: 1, samples: count, missing, seed: 0.7 });
  const cells = Array.from({ length: count + 3 }, (_, column) =>
    [...(gtField ? ['17'] : []), GTS[column % GTS.length], ...(column % 2 ? ['9,'.repeat(column)] : [])].join(':'),
  );
  for (const chosen of [undefined, calls.map((_, sample) => (sample * sample + count + 2) % (count + 3))]) {
    const columns = chosen ?? calls.map((_, sample) => sample);
    const request = {
      sampleCount: count,
      columns: chosen && Int32Array.from(chosen),
      cellCount: Math.max(...columns) + 1,
      gtField,
      alleleCount: 12,
    };
    const { text, masked, alleleCounts } = copyVcfCells(Buffer.from(cells.join('\t')), blockOf([calls]).calls, request);
    expect({ text: Buffer.from(text).toString(), masked, alleleCounts: [...alleleCounts] }).toEqual(
      plainly(cells, calls, columns, gtField),
    );
  }
});

test('gives nothing for a line with too few cells', () => {
  const request = { sampleCount: 3, cellCount: 3, gtField: 0, alleleCount: 0 };
  expect(copyVcfCells(Buffer.from('0/0\t0/1'), new Uint8Array(16), request)).toBeUndefined();
});
