import { usageError } from '../../core/errors.ts';
import type { Input } from '../../core/formats/detect.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { openInputs } from '../input/open-dataset.ts';

/** How many inputs there are shows only once they are open, since a population list stands for several. */
export async function openSeveral(context: ToolContext, values: InputValues): Promise<Input[]> {
  const inputs = await openInputs(context, values);
  if (inputs.length > 1) return inputs;
  throw usageError(`${context.tool} needs two or more genotype files, or a population list that names them.`);
}
