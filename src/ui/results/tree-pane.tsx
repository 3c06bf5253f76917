import { type ReactNode, useMemo, useState } from 'react';
import { counted } from '../../core/text/phrases.ts';
import type { TreeView } from '../../figures/model.ts';
import { faint, type Line, type Size } from '../../figures/text/line.ts';
import {
  allUnfolded,
  describeClade,
  treeText,
  type Unfolded,
  unfoldedToFit,
  withUnfolded,
} from '../../figures/text/tree.ts';
import { type Clade, type TreeLayout, treeLayout } from '../../figures/tree-layout.ts';
import { usePosition, useWindowTop } from '../hooks/use-list.ts';
import { TREE_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines, moreLines } from '../widgets/lines.tsx';
import { GOOD } from '../widgets/text.ts';
import { markOf, useMarking, useMarkKey } from './marking.ts';
import { matcher, useSearch } from './use-search.ts';

const CURSOR_WIDTH = 2;

function tipsFound({ tips, groups }: TreeLayout, search: string): Clade[] {
  const matches = matcher(search);
  return search.trim() === '' ? [] : tips.filter(({ name, group }) => matches(`${name} ${groups.names[group] ?? ''}`));
}

function withPathTo(unfolded: Unfolded, tip: Clade): Unfolded {
  const wider = new Set(unfolded);
  for (let clade = tip.parent; clade; clade = clade.parent) wider.add(clade);
  return wider;
}

function describe(layout: TreeLayout, clade: Clade): string {
  if (clade.name !== undefined) return [clade.name, layout.groups.names[clade.group]].filter(Boolean).join(', ');
  return `${clade.support === null ? '' : `support ${Math.round(clade.support)}%, `}${describeClade(layout, clade)}`;
}

export function TreePane({ view, width, height }: { view: TreeView } & Size): ReactNode {
  const page = height - 2;
  const layout = useMemo(() => treeLayout(view), [view]);
  const fitting = useMemo(() => unfoldedToFit(layout, page), [layout, page]);
  const [chosen, setChosen] = useState<Unfolded>();
  const unfolded = chosen ?? fitting;
  const { rows, scale } = useMemo(
    () => treeText(view, layout, unfolded, width - CURSOR_WIDTH),
    [view, layout, unfolded, width],
  );
  const [cursor, setCursor] = usePosition(rows.length - 1, page, 'move');
  const top = useWindowTop(cursor, rows.length, page);
  const { clade } = rows[cursor];
  const isFolded = clade.name === undefined && !unfolded.has(clade);

  /** Keeps the cursor on the first line of `target`, or on the folded clade that now holds it. */
  const show = (next: Unfolded, target: Clade): void => {
    const holds = ({ firstTip, tipCount }: Clade): boolean =>
      firstTip <= target.firstTip && target.firstTip < firstTip + tipCount;
    setChosen(next);
    setCursor(treeText(view, layout, next, width - CURSOR_WIDTH).rows.findIndex((row) => holds(row.clade)));
  };
  const holder = unfolded.has(clade) ? clade : clade.parent;
  const fold =
    holder?.parent !== undefined && (() => show(new Set([...unfolded].filter((each) => each !== holder)), holder));
  const whole = rows.every((row) => row.clade.name !== undefined || unfolded.has(row.clade));
  const foldable = fitting.size < layout.clades.length - layout.tips.length;
  useKeys(
    TREE_KEYS,
    {
      toggle: isFolded ? () => show(withUnfolded(layout, unfolded, clade), clade) : fold,
      fold,
      all: (foldable || !whole) && (() => show(whole ? fitting : allUnfolded(layout), clade)),
    },
    {
      hints: { toggle: isFolded ? 'unfold' : 'fold' },
    },
  );
  const marking = useMarking();
  const ofPopulations = useMemo(
    () => !layout.tips.every(({ name }) => marking?.isSample(name ?? '')),
    [layout, marking?.isSample],
  );
  // A fork that has a line only for its support stands for no sample.
  const samplesIn = (each: Clade): string[] =>
    unfolded.has(each)
      ? []
      : layout.tips
          .slice(each.firstTip, each.firstTip + each.tipCount)
          .flatMap(({ name }) => marking?.samplesOf(name ?? '', ofPopulations) ?? []);
  useMarkKey(samplesIn(clade));
  const search = useSearch(
    (text) => {
      const [tip] = tipsFound(layout, text);
      if (tip) show(withPathTo(fitting, tip), tip);
    },
    { offered: layout.tips.length > page },
  );

  const found = search.text ? `${counted(tipsFound(layout, search.text).length, 'tip')} found` : '';
  const status = [found, moreLines(top, rows.length - top - page), describe(layout, clade)].filter(Boolean).join(' · ');
  const shown = rows.slice(top, top + page).map(({ line, clade: each }, row): Line => {
    return [
      { text: top + row === cursor ? '›' : ' ', bold: true },
      { text: markOf(marking, samplesIn(each)), ...GOOD },
      ...line,
    ];
  });
  const lines = [...shown, [{ text: '  ' }, ...scale], [...search.line, ...faint(status)]];
  return <Lines lines={lines} width={width} height={height} />;
}
