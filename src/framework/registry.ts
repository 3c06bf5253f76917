import { usageError } from '../core/errors.ts';
import { TOOL_GROUPS, type Tool } from './tool.ts';

const definitions = import.meta.glob<{ default: Tool }>('../tools/*/tool.ts');

export const TOOL_NAMES: string[] = Object.keys(definitions).map((path) => path.split('/')[2]);

/** Loads one tool alone, so that a command does not pay for the others. */
export async function toolNamed(name: string): Promise<Tool> {
  if (!TOOL_NAMES.includes(name)) throw usageError(`There is no tool "${name}". The tools: ${TOOL_NAMES.join(', ')}.`);
  return (await definitions[`../tools/${name}/tool.ts`]()).default;
}

/** In the order of the menu. */
export async function allTools(): Promise<Tool[]> {
  const tools = await Promise.all(TOOL_NAMES.map(toolNamed));
  return tools.sort((a, b) => TOOL_GROUPS.indexOf(a.group) - TOOL_GROUPS.indexOf(b.group) || a.rank - b.rank);
}
