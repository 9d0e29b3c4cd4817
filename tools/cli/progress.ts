import { SingleBar } from 'cli-progress';
import type { Progress } from '../../engine/run/drive.js';
import { figure } from '../report/numbers.js';

/** Where standard error is a log file, a line is added this often. */
const LOG_MILLISECONDS = 5000;

/** As h:mm:ss. */
function clockTime(seconds: number): string {
  if (!Number.isFinite(seconds)) return '?';
  const twoDigits = (value: number): string => String(Math.floor(value) % 60).padStart(2, '0');
  return `${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60)}:${twoDigits(seconds)}`;
}

/** A progress bar on standard error, with the path that the run takes above it. */
export class ProgressDisplay {
  private bar?: SingleBar;
  private path?: string;

  show({ time, from, until, timeUnit = '', path }: Progress): void {
    if (path !== this.path) {
      this.stop();
      this.path = path;
      if (path) console.error(`Method ${path}.`);
    }
    if (until === from) return;
    const payload = { time: `${Number.isInteger(time) ? time : figure(time)} of ${until} ${timeUnit}`.trim() };
    this.bar ??= this.start(until - from, time - from, payload);
    this.bar.update(time - from, payload);
  }

  stop(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  private start(total: number, done: number, payload: object): SingleBar {
    const bar = new SingleBar({
      format: '{bar} {percentage}% | {time} | {eta_formatted} left',
      formatTime: clockTime,
      barCompleteChar: '█',
      barIncompleteChar: '░',
      barsize: 30,
      etaBuffer: 40,
      linewrap: null,
      noTTYOutput: true,
      notTTYSchedule: LOG_MILLISECONDS,
    });
    bar.start(total, done, payload);
    return bar;
  }
}
