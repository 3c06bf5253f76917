import { runTool } from '../../src/framework/run.ts';

/** Runs a tool in this process, on inputs and a population file in the workspace. `said` is its summary as text. */
export async function runIn(space, tool, inputs, { out = 'out', pops, ...values } = {}) {
  const settled = { threads: 1, force: true, ...values, out: space.path(out), pops: pops && space.path(pops) };
  const report = await runTool({ tool, inputs: [inputs].flat().map(space.path), values: settled });
  return { ...report, said: report.summary.map(({ label, text }) => `${label}: ${text}`).join('\n') };
}

/** A PEAS table. Each row is its five SNP fields and its calls, separated by spaces. */
export function peasTable(samples, rows) {
  const header = ['SNPID', 'Chrom', 'Position', 'AlleleState', 'Strand', ...samples].join('\t');
  return `${[header, ...rows.map((row) => row.replaceAll(' ', '\t'))].join('\n')}\n`;
}

/** A VCF. Each row is a whole line, separated by spaces. */
export function vcfText(samples, rows, header = []) {
  const columns = ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT', ...samples].join('\t');
  return `${['##fileformat=VCFv4.2', ...header, columns, ...rows.map((row) => row.replaceAll(' ', '\t'))].join('\n')}\n`;
}

export function linesOf(text) {
  return text.replace(/\n$/, '').split('\n');
}

/** A line for each SNP: its calls as two letters in alphabetical order, on the plus strand; NN for missing. */
export function letterCalls({ snps, calls }) {
  const other = { A: 'T', C: 'G', G: 'C', T: 'A' };
  return snps.map(({ allele1, allele2, strand }, row) => {
    const [one, two] = [allele1, allele2].map((allele) => (strand === '-' ? other[allele] : allele));
    return calls[row].map((call) => [one + one, [one, two].sort().join(''), two + two, 'NN'][call]).join(' ');
  });
}
