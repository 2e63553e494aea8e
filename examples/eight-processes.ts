// Eight stations, each in a process of its own, against one run in this process. The parent is only
// a bus: it passes each station's announcement, one a slot, to all the others.
import { fork } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { fromEvent, ignoreElements, lastValueFrom, merge, tap, toArray } from 'rxjs';
import { bracket, simulate, station, type Announcement } from 'tacit-routing';

const run = {
  stations: 8,
  arrival: { poisson: 0.4 },
  service: 0.5,
  horizon: 500,
  policy: bracket(),
};

async function playOne(own: number): Promise<void> {
  const heard$ = fromEvent(process, 'message', (message) => message as Announcement);
  await station({
    ...run,
    station: own,
    exchange: (own$) =>
      merge(
        heard$,
        own$.pipe(
          tap((message) => process.send?.(message)),
          ignoreElements(),
        ),
      ),
    decisionTimeout: 120_000, // for a peer that falls silent
  }).forEach(({ queue, to }) => console.log(JSON.stringify([queue, to])));
  process.disconnect();
}

async function playAll(): Promise<void> {
  const children = Array.from({ length: run.stations }, (_, own) =>
    fork(fileURLToPath(import.meta.url), [String(own)], {
      stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
    }),
  );
  for (const child of children) {
    const others = children.filter((other) => other !== child);
    child.on('message', (message) => others.forEach((other) => other.send(message)));
  }
  const outputs = await Promise.all(children.map(({ stdout }) => (stdout ? text(stdout) : '')));
  const records = await lastValueFrom(simulate(run).pipe(toArray()));
  outputs.forEach((output, at) => {
    const lines = output.split('\n');
    const equal = records.filter(
      ({ t, queues, to }) => lines[t] === JSON.stringify([queues[at], to]),
    );
    console.log(
      `station ${at}: ${equal.length} of ${records.length} slots equal the in-process run`,
    );
    if (equal.length < records.length) process.exitCode = 1;
  });
}

await (process.send ? playOne(Number(process.argv[2])) : playAll());
