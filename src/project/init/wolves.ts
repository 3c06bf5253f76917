/** A project of the bundled wolves, in a new folder that stands alone. */
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onFile, systemCode } from '../../core/errors.ts';
import { packagePath } from '../../core/installation.ts';
import { type RunOptions, withSession } from '../../framework/session.ts';
import { readProject } from '../file/read.ts';
import { PROJECT_FILE, type Project } from '../project.ts';
import { createProject, planProject } from './plan.ts';

const POPULATIONS = `
# Their names in print, and their order in tables and figures.
populations:
  BritishColumbia: { name: British Columbia }
  WestForest: { name: West Forest, color: "#009e73" }
  BorealForest: { name: Boreal Forest, color: "#e69f00" }
  AtlanticForest: { name: Atlantic Forest }
  Arctic: {}
  HighArctic: { name: High Arctic, color: "#56b4e9" }
  Unassigned: { name: No ecotype, color: "#999999", apart: true } # no population: only in analyses of individuals
`;

function newFolder(stem: string): string {
  for (let copy = 1; ; copy++) {
    const folder = copy > 1 ? `${stem}-${copy}` : stem;
    try {
      mkdirSync(folder);
      return folder;
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') throw error;
    }
  }
}

export async function createWolvesProject(options: RunOptions): Promise<Project> {
  const [sample, folder] = [packagePath('samples', 'wolves'), onFile('.', () => newFolder('peas-wolves'))];
  const data = join(folder, 'data');
  try {
    // Written anew, since a copy would be read-only where the installation is.
    onFile(data, () => {
      mkdirSync(data);
      for (const name of readdirSync(sample)) writeFileSync(join(data, name), readFileSync(join(sample, name)));
    });
    const [inputs, pops] = [[join(data, 'wolves.bed')], join(data, 'wolves.pops.tsv')];
    const plan = await withSession({}, options, (session) =>
      planProject({ ...session, inputs, reads() {} }, { pops, seed: 1 }),
    );
    await createProject(plan, folder);
    const file = join(folder, PROJECT_FILE);
    onFile(file, () => appendFileSync(file, POPULATIONS));
    return await readProject(folder);
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
}
