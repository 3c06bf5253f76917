import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { TARGET_NAMES } from '../../../src/tools/export/registry.ts';
import { exported } from '../../support/exporting.ts';

/** The example in the layout that each program's manual or reader defines. */
const EXPECTED = {
  phase: {
    '.phase.inp': '3\n3\nP 1000 2500 9000\nSSS\ns1\nGAG\nGCG\ns2\nC?A\nC?G\ns3\nCAG\nGAG\n',
  },
  fastphase: {
    '.fastphase.inp': '3\n3\nP 1000 2500 9000\ns1\nGAG\nGCG\ns2\nC?A\nC?G\ns3\nCAG\nGAG\n',
    '.labels': '1 1 2\n',
  },
  structure: {
    '.str': 'rs1 rs2 rs3\ns1 1 3 1 3\ns1 1 3 2 3\ns2 1 2 -9 1\ns2 1 2 -9 3\ns3 2 2 1 3\ns3 2 3 1 3\n',
    '.mainparams': `Alleles 1 to 4 are A, C, G and T.
#define INFILE tiny.str
#define OUTFILE tiny.out
#define NUMINDS 3
#define NUMLOCI 3
#define PLOIDY 2
#define MISSING -9
#define ONEROWPERIND 0
#define LABEL 1
#define POPDATA 1
#define POPFLAG 0
#define LOCDATA 0
#define PHENOTYPE 0
#define EXTRACOLS 0
#define MARKERNAMES 1
#define MAPDISTANCES 0
#define PHASED 0
#define MAXPOPS 2
#define BURNIN 10000
#define NUMREPS 20000
`,
    '.extraparams': `#define NOADMIX 0
#define LINKAGE 0
#define USEPOPINFO 0
#define FREQSCORR 1
#define INFERALPHA 1
#define FPRIORMEAN 0.01
#define FPRIORSD 0.05
#define ALPHAPROPSD 0.025
#define METROFREQ 10
`,
  },
  arlequin: {
    '.arp': `[Profile]
Title="tiny"
NbSamples=2
DataType=STANDARD
GenotypicData=1
GameticPhase=0
LocusSeparator=WHITESPACE
MissingData='?'
[Data]
[[Samples]]
SampleName="P1"
SampleSize=2
SampleData={
s1 1 G A G
     G C G
s2 1 C ? A
     C ? G
}
SampleName="P2"
SampleSize=1
SampleData={
s3 1 C A G
     G A G
}
[[Structure]]
StructureName="All populations"
NbGroups=1
Group={
"P1"
"P2"
}
`,
  },
  haploview: {
    '.haploview.ped': 's1 s1 0 0 0 0 G G A C G G\ns2 s2 0 0 0 0 C C 0 0 A G\ns3 s3 0 0 0 0 C G A A G G\n',
    '.haploview.info': 'rs1 1000\nrs2 2500\nrs3 9000\n',
  },
  ldhat: {
    '.sites': '3 3 2\n>s1\n121\n>s2\n0?2\n>s3\n201\n',
    '.locs': '3 8.001 L\n0.001\n1.501\n8.001\n',
  },
  frappe: {
    '.frappe.ped': 's1 s1 0 0 0 -9 2 2 1 2 2 2\ns2 s2 0 0 0 -9 1 1 0 0 1 2\ns3 s3 0 0 0 -9 1 2 1 1 2 2\n',
    '.parm.txt': `GenotypeFile = "tiny.frappe.ped"
IndividualFile = "NONE"
MaxIter = 10000
K = 2
M = 3
I = 3
step = 1000
Nout = 0
`,
  },
  plink: {
    '.ped': 'P1 s1 0 0 0 -9 G G A C G G\nP1 s2 0 0 0 -9 C C 0 0 A G\nP2 s3 0 0 0 -9 C G A A G G\n',
    '.map': '22 rs1 0 1000\n22 rs2 0 2500\n22 rs3 0 9000\n',
    '.clst': 'P1 s1 P1\nP1 s2 P1\nP2 s3 P2\n',
  },
  eigenstrat: {
    '.geno': '021\n192\n010\n',
    '.snp': 'rs1 22 0.0 1000 C G\nrs2 22 0.0 2500 A C\nrs3 22 0.0 9000 A G\n',
    '.ind': 's1 U P1\ns2 U P1\ns3 U P2\n',
  },
  bayescan: {
    '.bayescan.txt':
      '[loci]=3\n\n[populations]=2\n\n[pop]=1\n1 4 2 2 2\n2 2 2 1 1\n3 4 2 1 3\n\n[pop]=2\n1 2 2 1 1\n2 2 2 2 0\n3 2 2 0 2\n',
  },
  baypass: {
    '.baypass.geno': '2 2 1 1\n1 1 2 0\n1 3 0 2\n',
  },
  treemix: {
    '.treemix.gz': 'P1 P2\n2,2 1,1\n1,1 2,0\n1,3 0,2\n',
  },
  genepop: {
    '.genepop.txt':
      'tiny: Alleles 1 to 4 are A, C, G and T.\nrs1\nrs2\nrs3\nPop\ns1 , 0303 0102 0303\ns2 , 0202 0000 0103\nPop\ns3 , 0203 0101 0303\n',
  },
  // Its files have tabs or are binary; PLINK reads them in programs-limits.test.ts.
  admixture: {},
  fasta: { '.fasta': '>s1\nGMG\n>s2\nCNR\n>s3\nSAG\n' },
  phylip: { '.phy': '3 3\ns1        GMG\ns2        CNR\ns3        SAG\n' },
  nexus: {
    '.nex': `#NEXUS
BEGIN DATA;
  DIMENSIONS NTAX=3 NCHAR=3;
  FORMAT DATATYPE=DNA MISSING=N GAP=-;
  MATRIX
s1 GMG
s2 CNR
s3 SAG
;
END;
BEGIN SETS;
  TAXPARTITION populations =
    P1: s1 s2,
    P2: s3;
END;
`,
  },
};

const COMMANDS = {
  phase: 'PHASE tiny.phase.inp tiny.phase.out',
  fastphase: 'fastPHASE -utiny.labels -otiny tiny.fastphase.inp',
  structure: '(cd DIR && structure -m tiny.mainparams -e tiny.extraparams)',
  arlequin: 'arlecore tiny.arp arl_run.ars',
  haploview: 'java -jar Haploview.jar -pedfile tiny.haploview.ped -info tiny.haploview.info',
  ldhat: 'interval -seq tiny.sites -loc tiny.locs -lk new_lk.txt -its 1000000 -samp 2000 -bpen 5 -prefix tiny.',
  frappe: '(cd DIR && frappe tiny.parm.txt)',
  plink: 'plink --file tiny --within tiny.clst --freq --out tiny',
  eigenstrat: '(cd DIR && smartpca -p tiny.smartpca.par)',
  bayescan: '(cd DIR && bayescan ./tiny.bayescan.txt -od . -pr_odds 100)',
  baypass: 'g_baypass -gfile tiny.baypass.geno -outprefix tiny',
  treemix: 'treemix -i tiny.treemix.gz -o tiny',
  genepop: 'Genepop InputFile=tiny.genepop.txt',
  admixture: 'admixture --cv tiny.bed 2',
  fasta: 'iqtree2 -s tiny.fasta -st DNA -m GTR',
  phylip: 'iqtree2 -s tiny.phy -st DNA -m GTR',
  nexus: 'iqtree2 -s tiny.nex -st DNA -m GTR',
};

function textOf(space, name) {
  return name.endsWith('.gz') ? gunzipSync(space.bytes(name)).toString() : space.read(name);
}

test.each(TARGET_NAMES)('%s gets its expected files, and the summary ends with its command', async (target) => {
  const { space, command } = await exported(target);
  for (const [ending, text] of Object.entries(EXPECTED[target])) expect(textOf(space, `tiny${ending}`)).toBe(text);
  expect(command).toBe(COMMANDS[target]);
});

test.each(['bayescan', 'baypass'])('%s numbers the SNPs that vary, and has a key to them', async (target) => {
  const rows = ['rs1 1 10 C/G + A A A', 'rs2 1 20 A/C + H B U'];
  const { space, summary } = await exported(target, { rows });
  expect(space.read(`tiny.${target}.snps.tsv`)).toBe('number\tsnp\tchrom\tpos\ta1\ta2\n1\trs2\t1\t20\tA\tC\n');
  expect(summary.map(({ text }) => text)).toContainEqual(expect.stringContaining('1 SNP without variation'));
  await expect(exported(target, { splitPops: true })).rejects.toThrow('cannot go with --split-pops');
});

const TEXT_TARGETS = TARGET_NAMES.filter((target) => target !== 'admixture');

test.each(TEXT_TARGETS)('%s gets plain ASCII lines, whatever the names and positions', async (target) => {
  const { space } = await exported(target, {
    samples: ['Zoë 1', 'Zoe_1', '北京'],
    labels: ['São Tomé', 'São Tomé', 'Côte'],
    rows: ['ré1 chré 100000000 C/G + B A H', 'rs2 chré 2000000000 A/C + H U A'],
  });
  for (const ending of Object.keys(EXPECTED[target])) {
    expect(textOf(space, `tiny${ending}`)).toMatch(target === 'bayescan' ? /^[ -~\n]+$/ : /^([ -~]*[!-~]\n)+$/);
    expect(textOf(space, `tiny${ending}`)).not.toMatch(/\de[+-]?\d/);
  }
});
