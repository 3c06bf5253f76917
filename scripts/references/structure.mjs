// Principal components and kinship by PLINK 2; projection by EIGENSOFT's smartpca, and its test of the axes by twstats.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { runPeer, writeHapmapSample } from '../peer-input.mjs';

export default function regenerate({ root, work, target }) {
  const plink = (line) => runPeer(work, 'plink2', line.split(' '));
  const keep = (...names) => {
    for (const name of names) copyFileSync(join(work, name), join(target, name));
  };
  writeHapmapSample(root, work, 'hapmap', ['CEU', 'YRI']);
  plink('--bfile hapmap --pca 4 meanimpute biallelic-var-wts --out hapmap');
  plink('--bfile hapmap --make-king-table counts cols=id,nsnp,ibs0,kinship --king-cutoff 0.177 --out hapmap');
  keep('hapmap.eigenval', 'hapmap.eigenvec', 'hapmap.eigenvec.var', 'hapmap.king.cutoff.out.id');
  writeFileSync(join(target, 'hapmap.kin0.gz'), gzipSync(readFileSync(join(work, 'hapmap.kin0')), { level: 9 }));

  for (const name of ['four-pops', 'six-pops']) {
    copyFileSync(join(root, `samples/simulated/${name}.vcf.gz`), join(work, `${name}.vcf.gz`));
    plink(`--vcf ${name}.vcf.gz --make-king-table --king-table-filter 0.0442 --king-cutoff 0.177 --out ${name}`);
    keep(`${name}.king.cutoff.out.id`);
  }
  plink('--vcf six-pops.vcf.gz --maf 0.01 --pca 10 meanimpute --out six-pops');
  keep('six-pops.kin0', 'six-pops.eigenval', 'six-pops.eigenvec');

  // YRI on the axes of CEU.
  const pops = readFileSync(join(work, 'hapmap.pops'), 'utf8').trim().split('\n').slice(1);
  writeFileSync(
    join(work, 'smart.ind'),
    pops.map((line) => `${line.split('\t')[1]} U ${line.split('\t')[2]}\n`).join(''),
  );
  writeFileSync(join(work, 'axes.txt'), 'CEU\n');
  const settings = {
    genotypename: 'hapmap.bed',
    snpname: 'hapmap.bim',
    indivname: 'smart.ind',
    poplistname: 'axes.txt',
    evecoutname: 'projected.evec',
    evaloutname: 'projected.eval',
    numoutevec: 3,
    numoutlieriter: 0,
    lsqproject: 'YES',
    altnormstyle: 'YES',
    hiprec: 'YES',
  };
  const lines = Object.entries(settings).map(([key, value]) => `${key}: ${value}\n`);
  writeFileSync(join(work, 'smart.par'), lines.join(''));
  runPeer(work, '/usr/lib/eigensoft/smartpca', ['-p', 'smart.par']);
  runPeer(work, 'twstats', '-t /usr/share/eigensoft/POPGEN/twtable -i projected.eval -o projected.tw'.split(' '));
  keep('projected.evec', 'projected.tw');
}
