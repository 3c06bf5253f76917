/** Changes to peas.yaml that keep a person's comments and order. Each applies to the file as it is on disk just then. */
import { realpathSync } from 'node:fs';
import type { Document, Pair, YAMLMap } from 'yaml';
import type { Remedy } from '../../core/checks.ts';
import { onFile, usageError } from '../../core/errors.ts';
import { quoted } from '../../core/text/phrases.ts';
import { formatValue, type Value, type Values } from '../../framework/parameters.ts';
import { writeWhole } from '../../jobs/stored.ts';
import { setParameters } from '../data/parameters.ts';
import {
  keyInFile,
  type Project,
  type ProjectAnalysis,
  type ProjectFigure,
  SECTIONS,
  type SnpSet,
} from '../project.ts';
import { parseDocument, projectFile, readText, yaml } from './document.ts';
import { parseProject } from './read.ts';

export type Edit = (document: Document) => void;

const keyOf = ({ key }: Pair): string => String(yaml().isScalar(key) ? key.value : key);

export function nodeOf(document: Document, value: Value): unknown {
  return document.createNode(Array.isArray(value) ? value.map(formatValue) : formatValue(value), { flow: true });
}

/** Gives a key another value, under the comments of the old one. */
function put(map: YAMLMap, key: string, node: unknown): void {
  const { isNode, Pair, Scalar } = yaml();
  const pair = map.items.find((each) => keyOf(each) === key);
  if (!pair) return void map.items.push(new Pair(new Scalar(key), node));
  if (isNode(pair.value) && isNode(node)) {
    const { comment, commentBefore } = pair.value;
    // A comment beside a key whose value becomes a block would end up under the block.
    if (yaml().isMap(node) && !node.flow)
      node.commentBefore = [commentBefore, comment].filter(Boolean).join('\n') || undefined;
    else Object.assign(node, { comment, commentBefore });
  }
  pair.value = node;
}

/** The mapping at a path, made where it is absent. The entry of a population, analysis or figure stands on one line. */
function mapAt(document: Document, path: string[]): YAMLMap {
  const { isMap, isSeq, isScalar, Pair, Scalar, YAMLMap } = yaml();
  return path.reduce((parent, key, depth) => {
    const found = parent.get(key, true);
    if (isMap(found) && found.items.length > 0) return found;
    const map = new YAMLMap();
    map.flow = depth > 0 && path[0] !== 'samples';
    // A plain list of names is a short way to write such a mapping.
    for (const name of isSeq(found) ? found.items.filter(isScalar) : [])
      map.items.push(
        new Pair(name, path[0] === 'samples' ? new Scalar('') : Object.assign(new YAMLMap(), { flow: true })),
      );
    const next = parent.items.findIndex((pair) => SECTIONS.indexOf(keyOf(pair)) > SECTIONS.indexOf(key));
    if (depth > 0 || parent.has(key)) put(parent, key, map);
    else {
      const heading = Object.assign(new Scalar(key), { spaceBefore: true });
      parent.items.splice(next < 0 ? parent.items.length : next, 0, new Pair(heading, map));
    }
    return map;
  }, document.contents as YAMLMap);
}

/** The comment beside a line goes with it. One above it stays, since it may speak of more. */
function remove(map: YAMLMap, key: string): void {
  const at = map.items.findIndex((pair) => keyOf(pair) === key);
  if (at < 0) return;
  const [{ key: removed }] = map.items.splice(at, 1);
  const above = yaml().isNode(removed) ? removed.commentBefore : undefined;
  const next = map.items[at]?.key;
  if (above && yaml().isNode(next)) next.commentBefore = [above, next.commentBefore].filter(Boolean).join('\n');
  else if (above) map.comment = [above, map.comment].filter(Boolean).join('\n');
}

function set(document: Document, path: string[], key: string, value: Value | undefined): void {
  const isOff = value === undefined || value === false;
  if (!isOff) put(mapAt(document, path), key, nodeOf(document, value));
  else if (document.hasIn(path)) remove(mapAt(document, path), key);
}

/** Removes the mappings at a path that have become empty, unless they hold a comment. */
function tidy(document: Document, path: string[]): void {
  for (let depth = path.length; depth > 0; depth--) {
    const map = document.getIn(path.slice(0, depth), true);
    if (!yaml().isMap(map) || map.items.length > 0 || map.comment || map.commentBefore) return;
    remove(mapAt(document, path.slice(0, depth - 1)), path[depth - 1]);
  }
}

function setEntry(path: string[], key: string, value: Value | undefined): Edit {
  return (document) => {
    set(document, path, key, value);
    tidy(document, path);
  };
}

/** An undefined value takes its key out. */
function setValues(path: string[], values: Values): Edit {
  return (document) => {
    for (const [key, value] of Object.entries(values)) set(document, path, keyInFile(key), value);
  };
}

function textsAt(document: Document, path: string[]): string[] {
  const node = document.getIn(path, true);
  return yaml().isNode(node) ? [node.toJSON() ?? []].flat().map(String) : [];
}

function keysAt(document: Document, path: string[]): string[] {
  return document.hasIn(path) ? mapAt(document, path).items.map(keyOf) : [];
}

export const leaveOut = (sample: string, reason: string): Edit => setEntry(['samples', 'leave-out'], sample, reason);
export const takeBack = (sample: string): Edit => setEntry(['samples', 'leave-out'], sample, undefined);
/** Without a population, the sample has that of the data again. */
export const relabel = (sample: string, population?: string): Edit =>
  setEntry(['samples', 'relabel'], sample, population);
/** By the keys of the parameters, such as `minDepth`. Undefined or false turns one off. */
export const setFilters = (values: Values): Edit => setValues(['filters'], values);
/** Likewise, and `input`. */
export const setData = (values: Values): Edit => setValues(['data'], values);

/**
 * Follows a warning's advice. A value goes to the analysis that raised it, if it is one of its own; else to the data or
 * the filters. The `warning` is named in a comment beside it.
 */
export function applyRemedy(remedy: Remedy, analysis?: ProjectAnalysis, warning?: string): Edit {
  const noted =
    (edit: Edit, path: string[]): Edit =>
    (document) => {
      edit(document);
      const node = document.getIn(path, true);
      const note = ` after the warning "${warning}"`;
      if (warning && yaml().isNode(node)) node.comment = node.comment ? `${node.comment};${note}` : note;
    };
  const placed = ([key, value]: [string, Value]): Edit => {
    if (analysis && Object.hasOwn(analysis.tool.parameters, key))
      return noted(changeAnalysis(analysis.name, { [key]: value }), ['analyses', analysis.name]);
    const section = Object.hasOwn(setParameters, key) ? 'filters' : 'data';
    return noted(setValues([section], { [key]: value }), [section, keyInFile(key)]);
  };
  const edits =
    'leaveOut' in remedy
      ? remedy.leaveOut.map(({ sample, reason }) => leaveOut(sample, reason))
      : 'relabel' in remedy
        ? remedy.relabel.map(({ sample, population }) =>
            noted(relabel(sample, population), ['samples', 'relabel', sample]),
          )
        : Object.entries(remedy.set).map(placed);
  return (document) => {
    for (const edit of edits) edit(document);
  };
}

/** Any of the populations may itself be merged of others, and `into` may be one of them. */
export function mergePopulations(populations: string[], into: string): Edit {
  return (document) => {
    const merge = ['samples', 'merge'];
    const earlier = keysAt(document, merge).filter((name) => name === into || populations.includes(name));
    const members = [...new Set([...earlier, ...populations])].flatMap((name) =>
      earlier.includes(name) ? textsAt(document, [...merge, name]) : [name],
    );
    const gone = populations.filter((name) => name !== into);
    for (const name of gone) set(document, merge, name, undefined);
    set(document, merge, into, [...new Set(members)]);
    for (const sample of keysAt(document, ['samples', 'relabel'])) {
      const [label] = textsAt(document, ['samples', 'relabel', sample]);
      if (earlier.includes(label) && !members.includes(label)) relabel(sample, into)(document);
    }
    for (const name of gone) setEntry(['populations'], name, undefined)(document);
  };
}

export function unmerge(population: string): Edit {
  return (document) => {
    if (!textsAt(document, ['samples', 'merge', population]).includes(population))
      setEntry(['populations'], population, undefined)(document);
    setEntry(['samples', 'merge'], population, undefined)(document);
  };
}

/** These come first, in this order. */
export function orderPopulations(names: string[]): Edit {
  return (document) => {
    for (const name of names) mapAt(document, ['populations', name]);
    const placeOf = (pair: Pair): number => (names.includes(keyOf(pair)) ? names.indexOf(keyOf(pair)) : names.length);
    mapAt(document, ['populations']).items.sort((a, b) => placeOf(a) - placeOf(b));
  };
}

/**
 * Sets the printed name or the colour; undefined gives the usual one back. To be listed is also to come first, so
 * `order` is the present order of all populations, which is written out to keep it.
 */
export function stylePopulation(
  name: string,
  look: { name?: string; color?: string; apart?: boolean },
  order: string[],
): Edit {
  return (document) => {
    if (!keysAt(document, ['populations']).includes(name)) orderPopulations(order)(document);
    setValues(['populations', name], look)(document);
  };
}

export type AnalysisValues = Values & { snps?: SnpSet };

/** Under the tool's name or `name`, numbered if that is taken. */
export function addAnalysis(tool: string, values: AnalysisValues = {}, name = tool): Edit {
  return (document) => {
    const taken = keysAt(document, ['analyses']);
    let free = name;
    for (let number = 2; taken.includes(free); number++) free = `${name}-${number}`;
    mapAt(document, ['analyses', free]);
    setValues(['analyses', free], { tool: free === tool ? undefined : tool, ...values })(document);
  };
}

export function changeAnalysis(name: string, values: AnalysisValues): Edit {
  return (document) => {
    if (!keysAt(document, ['analyses']).includes(name))
      throw usageError(`The project has no analysis ${quoted(name)}.`);
    setValues(['analyses', name], values)(document);
  };
}

/** Its panels leave the figures too. */
export function removeAnalysis(name: string): Edit {
  return (document) => {
    set(document, ['analyses'], name, undefined);
    // A map outlives the ancestry that it showed.
    for (const other of keysAt(document, ['analyses']))
      if (document.getIn(['analyses', other, 'ancestry']) === name) document.deleteIn(['analyses', other, 'ancestry']);
    for (const figure of keysAt(document, ['figures'])) {
      const path = document.hasIn(['figures', figure, 'panels']) ? ['figures', figure, 'panels'] : ['figures', figure];
      const before = textsAt(document, path);
      const panels = before.filter((panel) => panel.split('/')[0] !== name);
      if (panels.length === 0) setEntry(['figures'], figure, undefined)(document);
      else if (panels.length < before.length) set(document, path.slice(0, -1), path[path.length - 1], panels);
    }
  };
}

/** All figures, in place of those that there are. None means the usual ones. */
export function setFigures(figures: ProjectFigure[]): Edit {
  return (document) => {
    const names = figures.map(({ name }) => name);
    for (const name of keysAt(document, ['figures']))
      if (!names.includes(name)) setEntry(['figures'], name, undefined)(document);
    for (const { name, panels, widthMm } of figures) {
      if (yaml().isSeq(document.getIn(['figures', name], true)))
        put(mapAt(document, ['figures']), name, nodeOf(document, ''));
      setValues(['figures', name], { panels, widthMm })(document);
    }
    if (names.length > 0)
      mapAt(document, ['figures']).items.sort((a, b) => names.indexOf(keyOf(a)) - names.indexOf(keyOf(b)));
  };
}

/** The other values to try for each filter. An undefined one takes its filter out, and no values at all the section. */
export function setRobustness(values: Record<string, Value[] | undefined> | undefined): Edit {
  return (document) => {
    if (!values) return remove(mapAt(document, []), 'robustness');
    mapAt(document, ['robustness']);
    for (const [key, others] of Object.entries(values))
      set(document, ['robustness'], keyInFile(key), others?.map(formatValue));
  };
}

export function textOf(document: Document): string {
  return document.toString({ lineWidth: 0, flowCollectionPadding: true, singleQuote: false });
}

/** Makes all the edits or none, and returns the project as it then is. One that would leave a mistake is refused. */
export async function editProject(place: string, ...edits: Edit[]): Promise<Project> {
  const file = projectFile(place);
  for (;;) {
    const before = readText(file);
    const { document } = parseDocument(before, file);
    if (!yaml().isMap(document.contents)) return parseProject(before, file);
    for (const edit of edits) edit(document);
    const after = textOf(document).replace(/\r?\n/g, before.includes('\r\n') ? '\r\n' : '\n');
    const project = await parseProject(after, file);
    // An editor may have saved meanwhile.
    if (readText(file) !== before) continue;
    if (after !== before)
      writeWhole(
        onFile(file, () => realpathSync(file)),
        after,
        true,
      );
    return project;
  }
}
