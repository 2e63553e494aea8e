// A comparison on a terminal while it runs: the rows that are ready, and a bar for the rest.
import type { Watcher } from '../../experiments/costing.js';
import type { PolicyResult } from '../../experiments/results.js';
import type { Progress } from '../../experiments/sampling.js';
import { rowsSoFar } from './comparison.js';
import { barLine, progressLabel } from './progress.js';
import { printable } from './terminal.js';

const REDRAW_MS = 100;

/** What is needed of a terminal. */
interface Screen {
  readonly rows?: number;
  write(text: string): unknown;
}

/** Redraws its lines in place, and erases them when `work` is done. */
export async function withLiveRows<Result>(
  names: readonly string[],
  work: (watcher: Watcher) => Promise<Result>,
  screen: Screen = process.stderr,
): Promise<Result> {
  const ready = new Map<string, PolicyResult>();
  const label = progressLabel();
  let progress: Progress = { task: '', done: 0 };
  let [height, drawnAt] = [0, 0];

  const erasing = (): string => `\r${height > 0 ? `\x1b[${height}A` : ''}\x1b[J`;
  const draw = (): void => {
    // The cursor cannot go back over lines that have scrolled away or wrapped.
    const rows = rowsSoFar(names, ready).slice(0, Math.max(0, (screen.rows || 24) - 3));
    const lines = [...rows, '', barLine(progress.done, label(progress))].map(printable);
    screen.write(`${erasing()}\x1b[?7l${lines.join('\n')}\n\x1b[?7h`);
    [height, drawnAt] = [lines.length, performance.now()];
  };
  try {
    return await work({
      onProgress(next) {
        const due = next.task !== progress.task || performance.now() - drawnAt >= REDRAW_MS;
        progress = next;
        if (due) draw();
      },
      onRow(row) {
        ready.set(row.policy, row);
        draw();
      },
    });
  } finally {
    screen.write(erasing());
  }
}
