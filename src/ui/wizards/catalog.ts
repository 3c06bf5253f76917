import { combineWizard } from './combine.ts';
import { compareWizard } from './compare.ts';
import { prepareWizard } from './prepare.ts';
import { structureWizard } from './structure.ts';
import { treeWizard } from './tree.ts';
import type { Wizard } from './wizard.ts';

export const WIZARDS: Wizard[] = [treeWizard, combineWizard, prepareWizard, compareWizard, structureWizard];

export function wizardNamed(name: string): Wizard {
  return WIZARDS.find((wizard) => wizard.name === name) as Wizard;
}
