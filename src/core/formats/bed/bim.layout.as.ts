// @ts-nocheck: AssemblyScript
export const BIM_COLUMNS = 6;
