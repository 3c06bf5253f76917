// The files of jobs/, sections/ and inputs/ are found by reading the folders.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { FOLDER } from './measure.mjs';

/** Each file's default export is an object of named parts. */
export async function partsIn(folder) {
  const parts = {};
  for (const file of readdirSync(new URL(folder, import.meta.url)).sort()) {
    for (const [name, part] of Object.entries((await import(`./${folder}/${file}`)).default)) {
      if (name in parts) throw new Error(`bench/${folder} has "${name}" twice`);
      parts[name] = part;
    }
  }
  return parts;
}

/** Makes the inputs that do not exist yet. A recipe is the inputs that it needs and a function from the path. */
export async function prepare(names) {
  const recipes = await partsIn('inputs');
  for (const name of names) {
    const path = join(FOLDER, name);
    if (existsSync(path)) continue;
    const [needs, make] = recipes[name];
    await prepare(needs);
    console.error(`Making ${name}`);
    await make(path);
  }
}
