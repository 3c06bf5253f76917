import { basename } from 'node:path';
import type { Task } from './task.ts';

const files = import.meta.glob<{ default: Task }>('../**/*.task.ts');
const tasks = new Map(Object.entries(files).map(([path, load]) => [basename(path, '.task.ts'), load]));

export async function taskNamed(name: string): Promise<Task> {
  const load = tasks.get(name);
  if (!load) throw new Error(`no file is named ${name}.task.ts`);
  return (await load()).default;
}
