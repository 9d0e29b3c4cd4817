import { z } from 'zod';
import type { Sample } from '../../engine/schedule/system.js';

/** For an observer whose tables average over the run so far. */
export const reportOption = {
  reportEvery: z
    .number()
    .positive()
    .optional()
    .describe('The interval between its tables. By default, only at the end.'),
};

/** Whether such an observer writes its tables at this sample, given the time of the one before. */
export function isReportDue(
  { time, isLast, relaxed }: Sample,
  previous: number,
  reportEvery = Number.POSITIVE_INFINITY,
): boolean {
  const reportsBy = (moment: number): number => Math.floor(moment / reportEvery + 1e-9);
  return relaxed && (isLast || reportsBy(time) > reportsBy(previous));
}
