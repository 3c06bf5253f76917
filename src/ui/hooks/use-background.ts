import { useEffect, useEffectEvent, useReducer, useState } from 'react';
import { type Failure, toFailure } from '../../core/errors.ts';
import { type Session, withSession } from '../../framework/session.ts';
import type { Progress } from '../../jobs/runner.ts';
import { useHeldKeys, useKeyboard } from '../keys/use-keys.tsx';

const PROGRESS_INTERVAL_MS = 250;

export interface Outcome<T> {
  value?: T;
  failure?: Failure;
  /** While there is neither. */
  progress?: Progress;
}

interface Work {
  outcome: Outcome<unknown>;
  watchers: Set<() => void>;
  cancel(): void;
}

const underway = new Map<string, Work>();

function begin(run: (session: Session) => Promise<unknown>, delayMs: number): Work {
  const stop = new AbortController();
  const report = (outcome: Outcome<unknown>): void => {
    work.outcome = outcome;
    for (const watcher of work.watchers) watcher();
  };
  let shownAt = performance.now();
  const onProgress = (progress: Progress): void => {
    if (performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
    shownAt = performance.now();
    report({ progress });
  };
  const timer = setTimeout(() => {
    withSession({}, { signal: stop.signal, onProgress, cache: true }, run).then(
      (value) => report({ value }),
      (error) => report({ failure: toFailure(error) }),
    );
  }, delayMs);
  const work: Work = {
    outcome: {},
    watchers: new Set(),
    cancel() {
      clearTimeout(timer);
      stop.abort();
    },
  };
  return work;
}

/**
 * Runs `run` once for all components that give the same `identity`, and cancels it when none is left; without an
 * identity it does nothing. `delayMs` lets a cursor pass over a file without opening it.
 */
export function useBackground<T>(
  identity: readonly [kind: string, ...unknown[]] | false | undefined,
  run: (session: Session) => Promise<T>,
  delayMs = 0,
): Outcome<T> {
  const key = identity ? JSON.stringify(identity) : undefined;
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const start = useEffectEvent(() => begin(run, delayMs));

  useEffect(() => {
    if (key === undefined) return undefined;
    const work = underway.get(key) ?? start();
    underway.set(key, work);
    work.watchers.add(redraw);
    redraw();
    return () => {
      work.watchers.delete(redraw);
      // Not at once: the next screen may be about to ask for the same.
      queueMicrotask(() => {
        if (work.watchers.size > 0 || underway.get(key) !== work) return;
        underway.delete(key);
        work.cancel();
      });
    };
  }, [key]);

  return (key === undefined ? undefined : (underway.get(key)?.outcome as Outcome<T> | undefined)) ?? {};
}

/** An Enter that is pressed while a file is still being read counts once it has been, and so do the keys after it. */
export function useWhenReady(state: 'waiting' | 'ready' | 'failed', action: () => void): () => void {
  const [wanted, setWanted] = useState(false);
  const keyboard = useKeyboard();
  useHeldKeys(wanted, () => setWanted(false));
  useEffect(() => {
    if (!wanted || state === 'waiting') return;
    setWanted(false);
    if (state === 'ready') action();
    // A question or an error must be read before a key answers it.
    else keyboard.forget();
  });
  return () => (state === 'ready' ? action() : setWanted(true));
}

export function readiness({ value, failure }: { value?: unknown; failure?: unknown }): 'waiting' | 'ready' | 'failed' {
  if (failure) return 'failed';
  return value === undefined ? 'waiting' : 'ready';
}
