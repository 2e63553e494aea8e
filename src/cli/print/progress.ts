import { SingleBar } from 'cli-progress';
import type { Progress } from '../../experiments/sampling.js';
import { printable } from './terminal.js';

const STEPS = 1000;
const BAR_SIZE = 20;

export interface ProgressBar {
  /** @param done The share that is done, from 0 to 1. */
  show(done: number, label: string): void;
}

/** Such as ", 3 min left", once there is enough to go by. */
export function timeLeft(startedAt: number, done: number): string {
  const spent = (performance.now() - startedAt) / 1000;
  if (done <= 0 || spent < 1) return '';
  const seconds = Math.max(0, (spent * (1 - done)) / done);
  const [size, unit] = seconds > 5400 ? [3600, 'h'] : seconds > 90 ? [60, 'min'] : [1, 's'];
  return `, about ${Math.ceil(seconds / size)} ${unit} left`;
}

/** Words each step of a comparison, with the time left or, where that is unknown, the time spent. */
export function progressLabel(): (progress: Progress) => string {
  let step = { task: '', done: 0, startedAt: 0 };
  return ({ task, done }) => {
    if (task !== step.task || done < step.done) step = { task, done, startedAt: performance.now() };
    if (done > step.done)
      return task + timeLeft(step.startedAt, (done - step.done) / (1 - step.done));
    const seconds = Math.floor((performance.now() - step.startedAt) / 1000);
    return seconds > 0 ? `${task}, ${seconds} s so far` : task;
  };
}

export function barLine(done: number, label: string): string {
  const filled = Math.round(Math.min(1, done) * BAR_SIZE);
  return `[${'='.repeat(filled).padEnd(BAR_SIZE, '-')}] ${label}`;
}

/** Draws a bar on standard error while `work` runs, if that is a terminal. */
export async function withProgress<Result>(
  work: (bar: ProgressBar) => Promise<Result>,
  wanted = true,
): Promise<Result> {
  if (!wanted || !process.stderr.isTTY) return work({ show: () => {} });
  // With line wrapping left on, the library cuts a long line, and a kill leaves the terminal as it was.
  const bar = new SingleBar({
    format: '[{bar}] {label}',
    barsize: BAR_SIZE,
    clearOnComplete: true,
    linewrap: true,
  });
  bar.start(STEPS, 0, { label: '' });
  try {
    return await work({
      show: (done, label) => bar.update(Math.min(1, done) * STEPS, { label: printable(label) }),
    });
  } finally {
    bar.stop();
  }
}
