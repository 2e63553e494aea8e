// Loading a CSV log, against a plain Python loop.
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check, python, Rounds, script, type Options } from './measure.js';

const ROWS = 2_000_000;
const BLOCK = 100_000;

function writeLog(path: string, rows: number): void {
  writeFileSync(path, 'timestamp,path,bytes\n');
  for (let first = 0; first < rows; first += BLOCK) {
    const lines = Array.from({ length: BLOCK }, (_, i) => {
      // A little out of order, as real logs are.
      const time = Date.UTC(2024, 0, 1) + 25 * (first + i) + ((i * 7919) % 60);
      return `${new Date(time).toISOString()},/api/items,${i}\n`;
    });
    appendFileSync(path, lines.join(''));
  }
}

export default function logs(options: Options): void {
  const rows = BLOCK * Math.ceil((ROWS * options.size) / BLOCK);
  console.log(`Loading a CSV log of ${rows} rows`);
  const folder = mkdtempSync(join(tmpdir(), 'tacit-bench-'));
  const [log, scenario] = [join(folder, 'long.csv'), join(folder, 'scenario.yaml')];
  try {
    writeLog(log, rows);
    writeFileSync(join(folder, 'empty.csv'), '');
    writeFileSync(scenario, 'traces: [long.csv, empty.csv]\nslot: 10ms\nservice: 0.5\n');
    const rounds = new Rounds(options, () => ({
      loop: python('csv_loop.py', log),
      own: script(`
        import { loadScenario } from 'tacit-routing/node';
        const { requests } = await loadScenario(${JSON.stringify(scenario)}, { onWarning() {} });
        console.log(requests[0].length, requests[0].at(-1));
      `),
    }));
    for (const { loop, own } of rounds.all) {
      const [requests, lastSlot] = own.output.split(' ').map(Number);
      check("the loop's rows", Number(loop.output), rows, 0);
      check('the requests', requests, rows, 0);
      check('the last slot', lastSlot, 2.5 * rows, 6);
    }
    rounds.figure('`csv_loop.py`', ({ loop }) => loop.seconds, { unit: 's' });
    rounds.figure('loading the log, against it', ({ loop, own }) => loop.seconds / own.seconds, {
      goal: '1',
    });
    rounds.figure('its memory', ({ own }) => own.megabytes, { unit: 'MB' });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
