/**
 * All that a methods text may cite, in the order of the keys, each as "Authors (year) Title. Journal volume:pages."
 * Run records store the keys, so a released key stays.
 */
export const REFERENCES = {
  alexander2009:
    'Alexander DH, Novembre J, Lange K (2009) Fast model-based estimation of ancestry in unrelated individuals. Genome Res 19:1655-1664.',
  benjamini1995:
    'Benjamini Y, Hochberg Y (1995) Controlling the false discovery rate: a practical and powerful approach to multiple testing. J R Stat Soc B 57:289-300.',
  bowcock1994:
    'Bowcock AM, Ruiz-Linares A, Tomfohrde J, Minch E, Kidd JR, Cavalli-Sforza LL (1994) High resolution of human evolutionary trees with polymorphic microsatellites. Nature 368:455-457.',
  busing1999: 'Busing FMTA, Meijer E, van der Leeden R (1999) Delete-m jackknife for unequal m. Stat Comput 9:3-8.',
  capblancq2018:
    'Capblancq T, Luu K, Blum MGB, Bazin E (2018) Evaluation of redundancy analysis to identify signatures of local adaptation. Mol Ecol Resour 18:1223-1233.',
  cavallisforza1967:
    'Cavalli-Sforza LL, Edwards AWF (1967) Phylogenetic analysis: models and estimation procedures. Am J Hum Genet 19:233-257.',
  caye2019:
    'Caye K, Jumentier B, Lepeule J, François O (2019) LFMM 2: fast and accurate inference of gene-environment associations in genome-wide studies. Mol Biol Evol 36:852-860.',
  elmousadik1996:
    'El Mousadik A, Petit RJ (1996) High level of genetic differentiation for allelic richness among populations of the argan tree [Argania spinosa (L.) Skeels] endemic to Morocco. Theor Appl Genet 92:832-839.',
  excoffier1992:
    'Excoffier L, Smouse PE, Quattro JM (1992) Analysis of molecular variance inferred from metric distances among DNA haplotypes: application to human mitochondrial DNA restriction data. Genetics 131:479-491.',
  gower1966:
    'Gower JC (1966) Some distance properties of latent root and vector methods used in multivariate analysis. Biometrika 53:325-338.',
  hill1974: 'Hill WG (1974) Estimation of linkage disequilibrium in randomly mating populations. Heredity 33:229-239.',
  jombart2010:
    'Jombart T, Devillard S, Balloux F (2010) Discriminant analysis of principal components: a new method for the analysis of genetically structured populations. BMC Genet 11:94.',
  kalinowski2004:
    'Kalinowski ST (2004) Counting alleles with rarefaction: private alleles and hierarchical sampling designs. Conserv Genet 5:539-543.',
  korunes2021:
    'Korunes KL, Samuk K (2021) pixy: unbiased estimation of nucleotide diversity and divergence in the presence of missing data. Mol Ecol Resour 21:1359-1368.',
  jones2016:
    'Jones AT, Ovenden JR, Wang YG (2016) Improved confidence intervals for the linkage disequilibrium method for estimating effective population size. Heredity 117:217-223.',
  latter1972: 'Latter BDH (1972) Selection in finite populations with multiple alleles. III. Genetics 70:475-490.',
  luu2017:
    'Luu K, Bazin E, Blum MGB (2017) pcadapt: an R package to perform genome scans for selection based on principal component analysis. Mol Ecol Resour 17:67-77.',
  manichaikul2010:
    'Manichaikul A, Mychaleckyj JC, Rich SS, Daly K, Sale M, Chen WM (2010) Robust relationship inference in genome-wide association studies. Bioinformatics 26:2867-2873.',
  mantel1967:
    'Mantel N (1967) The detection of disease clustering and a generalized regression approach. Cancer Res 27:209-220.',
  marth2004:
    'Marth GT, Czabarka E, Murvai J, Sherry ST (2004) The allele frequency spectrum in genome-wide human variation data reveals signals of differential demographic history in three large world populations. Genetics 166:351-372.',
  mckinney2017:
    'McKinney GJ, Waples RK, Seeb LW, Seeb JE (2017) Paralogs are revealed by proportion of heterozygotes and deviations in read ratios in genotyping-by-sequencing data from natural populations. Mol Ecol Resour 17:656-669.',
  nei1978:
    'Nei M (1978) Estimation of average heterozygosity and genetic distance from a small number of individuals. Genetics 89:583-590.',
  nei1983chesser:
    'Nei M, Chesser RK (1983) Estimation of fixation indices and gene diversities. Ann Hum Genet 47:253-259.',
  nei1983tajima:
    'Nei M, Tajima F, Tateno Y (1983) Accuracy of estimated phylogenetic trees from molecular data. II. J Mol Evol 19:153-170.',
  patterson2006: 'Patterson N, Price AL, Reich D (2006) Population structure and eigenanalysis. PLoS Genet 2:e190.',
  patterson2012:
    'Patterson N, Moorjani P, Luo Y, Mallick S, Rohland N, Zhan Y, Genschoreck T, Webster T, Reich D (2012) Ancient admixture in human history. Genetics 192:1065-1093.',
  peresneto2001:
    'Peres-Neto PR, Jackson DA (2001) How well do multivariate data sets match? The advantages of a Procrustean superimposition approach over the Mantel test. Oecologia 129:169-178.',
  purcell2007:
    'Purcell S, Neale B, Todd-Brown K, et al. (2007) PLINK: a tool set for whole-genome association and population-based linkage analyses. Am J Hum Genet 81:559-575.',
  rannala1997:
    'Rannala B, Mountain JL (1997) Detecting immigration by using multilocus genotypes. Proc Natl Acad Sci USA 94:9197-9201.',
  robledoruiz2023:
    'Robledo-Ruiz DA, Austin L, Amos JN, et al. (2023) Easy-to-use R functions to separate reduced-representation genomic datasets into sex-linked and autosomal loci, and conduct sex assignment. Mol Ecol Resour 25:e13844.',
  rousset1997:
    'Rousset F (1997) Genetic differentiation and estimation of gene flow from F-statistics under isolation by distance. Genetics 145:1219-1228.',
  saitou1987:
    'Saitou N, Nei M (1987) The neighbor-joining method: a new method for reconstructing phylogenetic trees. Mol Biol Evol 4:406-425.',
  tajima1989:
    'Tajima F (1989) Statistical method for testing the neutral mutation hypothesis by DNA polymorphism. Genetics 123:585-595.',
  thia2023:
    'Thia JA (2023) Guidelines for standardizing the application of discriminant analysis of principal components to genotype data. Mol Ecol Resour 23:523-538.',
  wang2013:
    'Wang IJ (2013) Examining the full effects of landscape heterogeneity on spatial genetic variation: a multiple matrix regression approach for quantifying geographic and ecological isolation. Evolution 67:3403-3411.',
  waples2006:
    'Waples RS (2006) A bias correction for estimates of effective population size based on linkage disequilibrium at unlinked gene loci. Conserv Genet 7:167-184.',
  waples2008:
    'Waples RS, Do C (2008) LDNE: a program for estimating effective population size from data on linkage disequilibrium. Mol Ecol Resour 8:753-756.',
  waples2016:
    'Waples RK, Larson WA, Waples RS (2016) Estimating contemporary effective population size in non-model species using linkage disequilibrium across thousands of loci. Heredity 117:233-240.',
  watterson1975:
    'Watterson GA (1975) On the number of segregating sites in genetical models without recombination. Theor Popul Biol 7:256-276.',
  weir1984:
    'Weir BS, Cockerham CC (1984) Estimating F-statistics for the analysis of population structure. Evolution 38:1358-1370.',
  weir2002: 'Weir BS, Hill WG (2002) Estimating F-statistics. Annu Rev Genet 36:721-750.',
  weir2017:
    'Weir BS, Goudet J (2017) A unified characterization of population structure and relatedness. Genetics 206:2085-2103.',
  whitlock2015:
    'Whitlock MC, Lotterhos KE (2015) Reliable detection of loci responsible for local adaptation: inference of a null model through trimming the distribution of FST. Am Nat 186:S24-S36.',
  wigginton2005:
    'Wigginton JE, Cutler DJ, Abecasis GR (2005) A note on exact tests of Hardy-Weinberg equilibrium. Am J Hum Genet 76:887-893.',
  xu2009:
    'Xu S, Jin W, Jin L (2009) Haplotype-sharing analysis showing Uyghurs are unlikely genetic donors. Mol Biol Evol 26:2197-2206.',
  xu2010:
    'Xu S, Gupta S, Jin L (2010) PEAS: A Package for Elementary Analysis of SNP Data. CAS-MPG Partner Institute for Computational Biology, Shanghai.',
  yi2010:
    'Yi X, Liang Y, Huerta-Sanchez E, et al. (2010) Sequencing of 50 human exomes reveals adaptation to high altitude. Science 329:75-78.',
};

export type Reference = keyof typeof REFERENCES;

/** Part of a paper's methods. */
export interface Method {
  /** A sentence or more, true of the run, with the values that were used and without flags. */
  text: string;
  citations: Reference[];
}
