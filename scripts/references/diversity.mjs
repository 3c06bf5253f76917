// π and dxy by pixy; θ, Tajima's D and PBS by scikit-allel; spectra by dadi; richness by hierfstat; private alleles by
// poppr; f3, f4 and D by AdmixTools; runs by PLINK; AMOVA by ade4; the Mantel test by vegan.
// PEAS_PYTHON, PEAS_DADI_PYTHON, PEAS_RSCRIPT and PEAS_POPPR_RSCRIPT name interpreters that have those packages.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runPeer, writeHapmapSample } from '../peer-input.mjs';
import { samplePopulations, sampleVcf, sampleVcfWithGaps } from '../simulated-samples.mjs';

const ALLEL = `
import allel, numpy as np
vcf = allel.read_vcf("four-pops.vcf")
pops = np.array([line.split()[1] for line in open("four-pops.labels")])
calls, chrom, pos = allel.GenotypeArray(vcf["calldata/GT"]), vcf["variants/CHROM"], vcf["variants/POS"]
print("chrom\\tfrom\\tsegregating\\ttheta_pi\\ttheta_w\\ttajima_d\\tpbs1\\tpbs2\\tpbs3")
for name, start in sorted({(c, (p - 1) // 500000 * 500000 + 1) for c, p in zip(chrom, pos)}):
    inside = (chrom == name) & (pos >= start) & (pos < start + 500000)
    a, b, c = [calls[inside].count_alleles(max_allele=1, subpop=np.flatnonzero(pops == pop)) for pop in ("pop1", "pop2", "pop4")]
    theta = allel.watterson_theta(pos[inside], a, start=start, stop=start + 499999) * 500000
    pbs = [allel.pbs(*order, window_size=len(a), normed=False)[0] for order in ((a, b, c), (b, a, c), (c, a, b))]
    values = [allel.mean_pairwise_difference(a).sum(), theta, allel.tajima_d(a), *pbs]
    print(name, start, a.count_segregating(), *["%.8g" % value for value in values], sep="\\t")
`;

const DADI = `
import dadi
data = dadi.Misc.make_data_dict_vcf("four-pops.gaps.vcf", "four-pops.labels")
for name, pops, sizes in (("pop1", ["pop1"], [56]), ("pop2", ["pop2"], [13]), ("joint", ["pop2", "pop3"], [13, 13])):
    spectrum = dadi.Spectrum.from_data_dict(data, pops, sizes, polarized=False, mask_corners=False)
    spectrum.to_file("dadi.%s.fs" % name, precision=10)
`;

const GENOTYPES = `
genotypes <- function(file) {
  calls <- t(read.table(file)[, -(1:9)])
  matrix(suppressWarnings(as.integer(substr(calls, 1, 1)) * 10 + as.integer(substr(calls, 3, 3)) + 11), nrow(calls))
}
show <- function(x) write.table(x, sep = "\\t", quote = FALSE, row.names = FALSE)
`;

const HIERFSTAT = `${GENOTYPES}
pops <- factor(read.table("hapmap.pops")[[3]])
richness <- hierfstat::allelic.richness(data.frame(pop = as.integer(pops), genotypes("hapmap.vcf")), min.n = 40)$Ar
show(data.frame(pop = levels(pops), richness = signif(colMeans(richness), 8)))
`;

const POPPR = `${GENOTYPES}
pops <- read.table("four-pops.labels")[[2]]
calls <- as.data.frame(genotypes("four-pops.vcf"))
private <- poppr::private_alleles(adegenet::df2genind(calls, ncode = 1, pop = pops), count.alleles = FALSE)
show(data.frame(pop = rownames(private), private = rowSums(private)))
`;

const ADE4 = `${GENOTYPES}
table <- read.delim("six-pops.pops.tsv")
calls <- genotypes("six-pops.vcf")
alleles <- rbind(calls %/% 10, calls %% 10)
carriers <- as.data.frame(rbind(diag(nrow(calls)), diag(nrow(calls))))
result <- ade4::amova(carriers, dist(alleles), data.frame(pop = factor(table$pop), region = factor(table$region)))
show(data.frame(df = result$results[1:4, 1], ss = result$results[1:4, 2], variance = result$componentsofcovariance[1:4, 1], phi = rev(result$statphi[, 1])))
`;

const VEGAN = `${GENOTYPES}
table <- read.delim("six-pops.pops.tsv")
km <- function(places) {
  lat <- places$lat * pi / 180; lon <- places$lon * pi / 180
  as.dist(6371 * 2 * asin(as.matrix(dist(cbind(cos(lat) * cos(lon), cos(lat) * sin(lon), sin(lat)))) / 2))
}
places <- table[!duplicated(table$pop), ]
pairs <- read.table("six-pops.fst.summary")
fst <- matrix(0, 6, 6, dimnames = list(places$pop, places$pop))
fst[as.matrix(pairs[, 1:2])] <- fst[as.matrix(pairs[, 2:1])] <- pairs[[3]]
set.seed(1)
tests <- list(
  pop = vegan::mantel(as.dist(fst / (1 - fst)), log(km(places)), permutations = 719),
  sample = vegan::mantel(as.dist(read.table("six-pops.mdist")), km(table)))
show(data.frame(level = names(tests), r = sapply(tests, "[[", "statistic"), p = sapply(tests, "[[", "signif")))
`;

const F3 = ['pop1 pop4 pop6', 'pop2 pop6 pop1', 'pop3 pop5 pop4'];
const F4 = ['pop1 pop2 pop3 pop4', 'pop6 pop1 pop4 pop5', 'pop2 pop4 pop6 pop3'];

/** At 1 cM a Mb, so that AdmixTools' blocks of 0.05 morgans are 5 Mb. */
function writeEigenstrat(write, vcf, labels) {
  const rows = vcf.match(/^[^#\n].*/gm).map((line) => line.split('\t'));
  const copies = (call) => (call === './.' ? 9 : 2 - Number(call[0]) - Number(call[2]));
  write('e.geno', rows.map((cells) => `${cells.slice(9).map(copies).join('')}\n`).join(''));
  write('e.snp', rows.map(([chrom, pos], row) => `snp${row} ${chrom} ${pos / 1e8} ${pos} A C\n`).join(''));
  write('e.ind', labels.replaceAll('\t', ' U '));
}

export default function regenerate({ root, work, target }) {
  const write = (name, text) => writeFileSync(join(work, name), text);
  const save = (name, text) => writeFileSync(join(target, name), text);
  const keep = (...names) => names.map((name) => copyFileSync(join(work, name), join(target, name)));
  const script = (variable, program, text) => runPeer(work, process.env[variable] ?? program, ['-'], text);
  const labelsOf = (name) =>
    samplePopulations(name)
      .replace(/^.*\n/, '')
      .replace(/^(\S+\t\S+).*/gm, '$1');
  for (const name of ['four-pops', 'six-pops']) {
    write(`${name}.vcf`, sampleVcf(name));
    write(`${name}.gaps.vcf`, sampleVcfWithGaps(name));
    write(`${name}.pops.tsv`, samplePopulations(name));
    write(`${name}.labels`, labelsOf(name));
  }
  writeHapmapSample(root, work, 'hapmap', ['CEU', 'YRI']);

  runPeer(work, 'bgzip', ['--keep', 'four-pops.gaps.vcf']);
  runPeer(work, 'tabix', ['four-pops.gaps.vcf.gz']);
  // With a chunk shorter than the window, pixy 2.0.0.beta14 garbles the labels of its rows.
  const pixy =
    '--stats pi dxy --window_size 500000 --bypass_invariant_check --chunk_size 500000 --populations four-pops.labels';
  runPeer(work, 'pixy', [...pixy.split(' '), '--vcf', 'four-pops.gaps.vcf.gz', '--output_folder', work]);
  keep('pixy_pi.txt', 'pixy_dxy.txt');
  save('allel.tsv', script('PEAS_PYTHON', 'python3', ALLEL));
  script('PEAS_DADI_PYTHON', 'python3', DADI);
  keep('dadi.pop1.fs', 'dadi.pop2.fs', 'dadi.joint.fs');
  save('hierfstat.tsv', script('PEAS_RSCRIPT', 'Rscript', HIERFSTAT));
  save('poppr.tsv', script('PEAS_POPPR_RSCRIPT', 'Rscript', POPPR));
  save('ade4.tsv', runPeer(work, 'Rscript', ['-'], ADE4));

  write('pops.txt', `#IID\tpop\n${labelsOf('six-pops')}`);
  runPeer(work, 'plink2', '--vcf six-pops.vcf --pheno pops.txt --fst pop method=wc --out six-pops'.split(' '));
  runPeer(work, 'plink1.9', '--vcf six-pops.vcf --distance 1-ibs square --out six-pops'.split(' '));
  save('vegan.tsv', runPeer(work, 'Rscript', ['-'], VEGAN));

  const loose =
    '--homozyg-window-snp 25 --homozyg-window-het 2 --homozyg-window-missing 1 --homozyg-snp 40 --homozyg-kb 600 --homozyg-gap 70 --homozyg-density 17';
  for (const [name, flags] of Object.entries({ usual: '--homozyg', loose })) {
    runPeer(work, 'plink1.9', `--vcf six-pops.gaps.vcf ${flags} --out ${name}`.split(' '));
    const rows = readFileSync(join(work, `${name}.hom`), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/ +/));
    save(
      `plink.${name}.tsv`,
      rows.map((cells) => `${[1, 3, 6, 7, 9, 8].map((column) => cells[column]).join('\t')}\n`).join(''),
    );
  }

  writeEigenstrat(write, sampleVcfWithGaps('six-pops'), labelsOf('six-pops'));
  const admixtools = (program, tests, settings) => {
    write('tests.txt', `${tests.join('\n')}\n`);
    write(
      'par',
      `genotypename: e.geno\nsnpname: e.snp\nindivname: e.ind\npopfilename: tests.txt\nblgsize: 0.05\n${settings}\n`,
    );
    return `${runPeer(work, program, ['-p', 'par'])
      .match(/result:.*/g)
      .join('\n')}\n`;
  };
  save('qp3Pop.txt', admixtools('qp3Pop', F3, 'outgroupmode: YES'));
  save('qpDstat.d.txt', admixtools('qpDstat', F4, 'printsd: YES'));
  save('qpDstat.f4.txt', admixtools('qpDstat', F4, 'printsd: YES\nf4mode: YES'));
}
