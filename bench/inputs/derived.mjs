// Inputs that are made from the simulated data sets.
import { appendFileSync, createReadStream, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { randomLcg } from 'd3-random';
import { FOLDER, measure, OUT, peas, shell } from '../measure.mjs';

export const GATK_SNPS = 10_000;

/** The first rows of a VCF, with made-up read counts and likelihoods in GATK's layout. */
async function writeGatk(source, snps, path) {
  const random = randomLcg(1);
  const cellOf = (call) => {
    if (call === './.') return './.:0,0:0:.:0,0,0';
    const depth = 8 + Math.floor(random() * 40);
    const alternative = { '0/0': 0, '0/1': depth >> 1, '1/1': depth }[call];
    const likelihoods = { '0/0': [0, 3, 40], '0/1': [15, 0, 15], '1/1': [40, 3, 0] }[call].map((rate) => rate * depth);
    return `${call}:${depth - alternative},${alternative}:${depth}:${Math.min(99, 3 * depth)}:${likelihoods}`;
  };
  writeFileSync(`${path}.part`, '');
  let rows = 0;
  for await (const line of createInterface({ input: createReadStream(join(FOLDER, source)) })) {
    const cells = line.split('\t');
    const row = line.startsWith('#') ? cells : [...cells.slice(0, 8), 'GT:AD:DP:GQ:PL', ...cells.slice(9).map(cellOf)];
    appendFileSync(`${path}.part`, `${row.join('\t')}\n`);
    if (row !== cells && ++rows === snps) break;
  }
  renameSync(`${path}.part`, path);
}

/** PLINK 2 takes populations as a phenotype, by family and sample. */
function writePhenotypes(path) {
  const labels = new Map(
    readFileSync(join(FOLDER, 'main.pops.tsv'), 'utf8')
      .split('\n')
      .map((line) => line.split('\t')),
  );
  const samples = readFileSync(join(FOLDER, 'main.fam'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(/\s+/));
  writeFileSync(
    path,
    `#FID IID pop\n${samples.map(([family, name]) => `${family} ${name} ${labels.get(name)}\n`).join('')}`,
  );
}

const convert = (name, format) => [
  [`${name}.bed`],
  () => measure(peas(`convert ${name}.bed --to ${format} --out ${name}`)),
];
/** A file is there only once it is whole. */
const printed = (script, path) => measure(shell(`${script} > ${OUT}/part && mv ${OUT}/part '${path}'`));

async function writeCompressedGatk(path) {
  const plain = path.replace(/\.gz$/, '');
  await writeGatk('few.vcf', 400_000, plain);
  printed(`bgzip -@2 -c '${plain}'`, path);
  rmSync(plain);
}

export default {
  'main.pheno': [['main.bed'], writePhenotypes],
  'main.vcf': convert('main', 'vcf'),
  'main.txt': convert('main', 'peas'),
  'main.vcf.gz': [['main.vcf'], (path) => printed('bgzip -@2 -c main.vcf', path)],
  'main.asd.phy': [['main.bed'], () => measure(peas('ind-dist main.bed --matrix phy --no-tree --axes 0 --out main'))],
  'gatk.vcf': [['main.vcf'], (path) => writeGatk('main.vcf', GATK_SNPS, path)],
  'few.vcf': convert('few', 'vcf'),
  'few-gatk.vcf.gz': [['few.vcf'], writeCompressedGatk],
  'narrow.ids': [['narrow.bed'], (path) => printed(`awk 'NR % 3 == 0 { print $2 }' narrow.bim`, path)],
};
