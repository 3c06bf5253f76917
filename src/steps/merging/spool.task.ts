import { spooler } from '../../core/merging/spool.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

export default defineScan('spool', ({ withRecords }: { withRecords: boolean }) => spooler(withRecords));
