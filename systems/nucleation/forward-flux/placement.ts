// Where the basin ends and the interfaces lie. No choice here can bias the rate: it decides only the cost and the error.

/** A survey must cross the first interface so often. */
const CROSSINGS = 20;
/** The share of trials that should reach the next interface. */
const ODDS = 0.3;
/** The committor should rise by no more than this from one interface to the next. */
const COMMITTOR_STEP = 0.2;

export interface FirstInterface {
  readonly basin: number;
  readonly level: number;
  readonly intervalsPerCrossing: number;
}

/** The basin ends at the median level. Nothing if there are too few excursions from it. */
export function firstInterface(levels: readonly number[]): FirstInterface | undefined {
  const basin = levels.toSorted((a, b) => a - b)[(levels.length - 1) >> 1];
  const peaks: number[] = [];
  for (const [place, level] of levels.entries()) {
    if (level > basin) peaks.push(Math.max(level, levels[place - 1] > basin ? (peaks.pop() as number) : level));
  }
  if (peaks.length < CROSSINGS) return undefined;
  const level = peaks.sort((a, b) => b - a)[CROSSINGS - 1];
  return { basin, level, intervalsPerCrossing: levels.length / peaks.filter((peak) => peak >= level).length };
}

/** From the highest levels that scouts reached before they fell back. Nothing if none has risen at all. */
export function nextInterface(peaks: readonly number[], current: number, target: number): number | undefined {
  const risen = peaks.filter((peak) => peak > current).sort((a, b) => b - a);
  const committor = peaks.filter((peak) => peak >= target).length / peaks.length;
  const share = Math.max(ODDS, committor / (committor + COMMITTOR_STEP));
  return risen.length > 0
    ? Math.min(target, risen[Math.min(Math.ceil(share * peaks.length), risen.length) - 1])
    : undefined;
}
