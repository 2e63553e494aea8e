// Sweeps whose `experiment` digest must stay, or their files would no longer resume.
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execPath } from 'node:process';
import { promisify } from 'node:util';

const FILES = {
  'all.yaml': `
arrival: [0.3, 0.2]
service: [0.4, 0.6]
events: exclusive
initial: [3, { 0: 0.9, 2: 0.1 }]
cost: { polynomial: [0, 1, 0.5] }
horizon: 3
weights: [1, 0.9, 0.81]
capacity: [4, null]
transferCost: 0.5
lossCost: 10`,
  'logs.yaml': 'traces: [dates.csv, dates.ndjson]\nslot: 500ms\nservice: 0.5\n',
  'dates.csv':
    'time,path\n2024-03-01T10:00:00Z,/a\n2024-03-01T10:00:00.2Z,/b\n2024-03-01T10:00:04Z,/a\n',
  'dates.ndjson': '{"time":"2024-03-01T10:00:01Z"}\n{"time":"2024-03-01T10:00:03.7Z"}\n',
  'rule.js':
    'export default { start: () => 0, sends: (_, __, ready) => ready > 2, next: () => 0 };\n',
  'saved.json': readFileSync(join(import.meta.dirname, '../fixtures/policy-v1.json')),
};

export const SWEEPS = {
  defaults: '--vary arrival=0.05:0.1:0.05',
  'every key, and a module':
    'all.yaml --vary service[1]=0.5,0.6 --vary cost.polynomial[2]=1 --policy rule.js,mean',
  'every setting':
    '--vary lossCost=1 --arrival 0.2,0.1 --capacity 3 --cost linear --policy threshold:3 --method simulate --slots 2000 ' +
    '--replications 4 --precision 50% --waits --seed word --max-states 5000 --engine batch --decision-timeout 9s',
  logs: 'logs.yaml --vary service=0.5 --policy signaling --replications 3 --no-waits --seed 4',
  'a saved policy': '--vary transferCost=0 --policy saved.json,never',
};

/** Runs a sweep with the command at `main`, and gives its digest. */
export async function digestOfSweep(main, flags) {
  const cwd = mkdtempSync(join(tmpdir(), 'tacit-pins-'));
  try {
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
    const args = [main, 'sweep', ...flags.split(' '), '--format', 'ndjson', '--threads', '1'];
    const { stdout } = await promisify(execFile)(execPath, args, { cwd });
    return JSON.parse(stdout.split('\n')[0]).experiment;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
