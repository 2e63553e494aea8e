import { firstValueFrom, fromEvent, merge, share, throttleTime } from 'rxjs';
import { parametersIn } from '../../experiments/sweep/parameters.js';
import { connect } from '../../node/redis/connection.js';
import { startWorker } from '../../node/redis/worker.js';
import { Threads } from '../../node/threads/threads.js';
import { policyNamed } from '../../operators/policy-names.js';
import type { Flags } from '../options.js';
import { policiesFrom } from '../policy-inputs.js';
import { tell } from '../print/terminal.js';
import { queueFrom, threadsFrom } from '../values.js';

export default async function worker(flags: Flags): Promise<void> {
  const threads = new Threads(threadsFrom(flags), ({ message }) => tell(`warning: ${message}`));
  const queue = queueFrom(flags);
  const policies = await policiesFrom(flags);
  // A sweep's own list may be given here, with the words that it varies.
  for (const { name, file } of policies)
    if (!file && parametersIn(name).length === 0) policyNamed(name);
  const files = policies.flatMap(({ file }) => file ?? []);
  for (const { path } of files) await threads.tryOut(path);
  const link = await connect(String(flags.redis));
  const running = startWorker(link, { queue, files, threads, tell });
  await running.waitUntilReady();
  tell(`Taking points from ${link.address}, ${threads.size} at a time. Ctrl-C stops.`);

  const stops$ = merge(fromEvent(process, 'SIGINT'), fromEvent(process, 'SIGTERM')).pipe(
    throttleTime(500), // under npx, one Ctrl-C arrives twice
    share({ resetOnRefCountZero: false }),
  );
  await firstValueFrom(stops$);
  tell('Finishing the points in hand. Ctrl-C again leaves them to another worker.');
  await Promise.race([running.close(), firstValueFrom(stops$)]);
}
