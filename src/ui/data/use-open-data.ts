import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { useWorkbench, type Workbench } from '../workbench.ts';
import { usePopulationFiles } from './matching.ts';
import { hasSameInputs, type OpenData } from './open-data.ts';
import { useOverview } from './overview.ts';

export type DataState = Pick<Workbench, 'data' | 'setData' | 'adopted' | 'adopt' | 'isFindingPopulations'>;

/** The open data. Files from the command line get the population file that a wizard would offer first. */
export function useOpenData(files: string[]): DataState {
  const [given, setGiven] = useState(files.length > 0 ? { inputs: files, values: {} } : undefined);
  const [data, setData] = useState<OpenData | undefined>(given);
  const [adopted, setAdopted] = useState<OpenData>();
  const adopt = (changed: OpenData): void => {
    setData(changed);
    setAdopted(changed);
  };
  const overview = useOverview(given);
  const found = usePopulationFiles(given, overview.value);
  useEffect(() => {
    if (!given || !(found.value || found.failure || overview.failure)) return;
    setGiven(undefined);
    const [pops] = overview.value?.listed.populations.labelled ? [] : (found.value ?? []);
    if (pops && data && hasSameInputs(data, given) && data.values.pops === undefined) {
      adopt({ ...data, values: { ...data.values, pops } });
    }
  });
  return { data, setData, adopted, adopt, isFindingPopulations: given !== undefined };
}

/**
 * Tells a screen with its own copy of the data that another has changed the samples or populations of those files.
 * Returns whether that copy is about to change.
 */
export function useAdopted(inputs: string[] | undefined, take: (data: OpenData) => void): boolean {
  const { adopted } = useWorkbench();
  const seen = useRef(adopted);
  const tell = useEffectEvent((data: OpenData) => inputs && hasSameInputs(data, { inputs }) && take(data));
  useEffect(() => {
    if (adopted && adopted !== seen.current) tell(adopted);
    seen.current = adopted;
  }, [adopted]);
  return adopted !== seen.current;
}
