import { usageError } from '../../core/errors.ts';
import type { Input } from '../../core/formats/detect.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Parameters } from '../../framework/parameters.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { openInputs } from '../input/open-dataset.ts';

/** `shared` and `merge` have these. */
export const matchParameters = {
  match: {
    kind: 'choice',
    choices: ['id', 'pos', 'both'],
    default: 'both',
    label: 'Match SNPs by',
    help: 'Match the SNPs of the files by ID, by chromosome and position, or by both. Position alone counts where a SNP has no ID.',
  },
  ambiguous: {
    kind: 'choice',
    choices: ['keep', 'drop'],
    default: 'keep',
    label: 'A/T and C/G SNPs',
    help: 'What to do with A/T and C/G SNPs, whose alleles cannot show their strand. Drop them if the files may differ in strand.',
  },
} as const satisfies Parameters;

/** How many inputs there are shows only once they are open, since a population list stands for several. */
export async function openSeveral(context: ToolContext, values: InputValues): Promise<Input[]> {
  const inputs = await openInputs(context, values);
  if (inputs.length > 1) return inputs;
  throw usageError(`${context.tool} needs two or more genotype files, or a population list that names them.`);
}
