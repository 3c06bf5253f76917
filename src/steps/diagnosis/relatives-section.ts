/** What a report says of the search for relatives, beside its check. */
import type { Method } from '../../core/references.ts';
import { counted } from '../../core/text/phrases.ts';
import type { ToolResult } from '../../framework/tool.ts';
import { closestPairsView } from '../relatives/present.ts';
import type { Diagnosis } from './diagnose.ts';
import { tellsFirstDegree } from './findings.ts';

export function presentRelatives(diagnosis: Diagnosis): ToolResult & { methods: Method[] } {
  const { relatives, close } = diagnosis;
  if (!relatives) return { facts: { duplicates: null, first_degree: null, snps: 0 }, views: [], methods: [] };
  const { tells, snpCount, degreeOf } = relatives;
  const duplicates = close.filter((pair) => degreeOf(pair) === 'duplicate').length;
  const isTrusted = tellsFirstDegree(diagnosis);
  const view = closestPairsView(relatives);
  const caption = `Kinship is about 0.5 for duplicates, 0.25 for parent and child or for siblings, and 0 for unrelated samples.${isTrusted ? '' : ' In these data the degrees cannot be trusted.'}`;
  const how = `by KING-robust kinship at ${counted(snpCount, 'autosomal SNP')}, or by allele sharing where heterozygotes were too few`;
  const kept = `This found ${counted(close.length, 'pair')}, whose samples were kept.`;
  const methods: Method[] = [
    {
      text: `Samples were screened for duplicates${isTrusted ? ' and first-degree relatives' : ''} ${how}.`,
      citations: ['manichaikul2010'],
    },
    {
      text: `${close.length === 0 ? 'None were found.' : kept}${isTrusted ? '' : ' The data did not allow a search for other relatives.'}`,
      citations: [],
    },
  ];
  return {
    facts: {
      duplicates: tells.duplicates ? duplicates : null,
      first_degree: isTrusted || close.length > duplicates ? close.length - duplicates : null,
      snps: snpCount,
    },
    views: view ? [{ caption, ...view, secondary: true }] : [],
    methods: tells.duplicates ? methods : [],
  };
}
