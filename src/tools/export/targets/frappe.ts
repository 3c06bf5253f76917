import { pedCells, writePed } from '../../../core/formats/ped/write.ts';
import { clusterCount, commandInFolder, lines, SetRows, stemOf } from '../layout.ts';
import type { Listing, Remark, Target } from '../target.ts';

const MISSING_DATA: Remark = {
  label: 'Note',
  describe: () => 'frappe copes badly with much missing data; peas filter --geno and --mind remove it.',
};

export default {
  program: 'frappe',
  files: { '.frappe.ped': 'the genotypes', '.parm.txt': 'the parameters' },
  // The name is both family and individual, which may have 25 characters together.
  names: { sample: { maxLength: 12, badStart: /^#/ } },
  order: 'input',
  longestFileName: 199,
  open(set) {
    const rows = new SetRows(set);
    return {
      add: (block) => rows.add(block),
      async finish() {
        const leading = set.samples.map(({ name }) => [name, name, '0', '0', '0', '-9']);
        await writePed(set.create('.frappe.ped'), rows, leading, () => pedCells('1', '2'));
        const parameters = {
          GenotypeFile: `"${stemOf(set)}.frappe.ped"`,
          IndividualFile: '"NONE"',
          MaxIter: 10_000,
          K: clusterCount(set),
          M: rows.snpCount,
          I: set.samples.length,
          step: 1000,
          Nout: 0,
        };
        set.create('.parm.txt').write(lines(Object.entries(parameters).map(([key, value]) => `${key} = ${value}`)));
        set.remark(MISSING_DATA);
        return commandInFolder(set, 'frappe', `${stemOf(set)}.parm.txt`);
      },
    };
  },
} satisfies Target;

export const listing: Listing = {
  label: 'frappe',
  about: 'ancestry of individuals',
  unlinked: true,
  helpRank: 7,
  menuRank: 2,
};
