import { useEffect, useState } from 'react';
import { useHeldKeys, useKeyboard } from '../keys/use-keys.tsx';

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
