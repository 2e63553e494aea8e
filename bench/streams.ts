// The stream engine, as a user's script, against SimPy.
import { python, Rounds, script, type Options } from './measure.js';
import { batch, checkPrinted, MODEL, timed, type Timed } from './simulation.js';

function stream(slots: number): Timed {
  const finished = script(`
    import { signaling, simulate, totalCost } from 'tacit-routing';
    const model = ${JSON.stringify(MODEL)};
    simulate({ ...model, policy: signaling(), horizon: ${slots} })
      .pipe(totalCost(model))
      .subscribe((cost) => console.log(cost / ${slots}));
  `);
  return timed(finished, slots);
}

export default function streams(options: Options): void {
  console.log('Streams, for signaling');
  const [simpySlots, slots] = [5e5, 1.5e7].map((usual) => Math.ceil(usual * options.size));
  const rounds = new Rounds(options, () => ({
    simpy: timed(python('in_simpy.py', String(simpySlots)), simpySlots),
    own: stream(slots),
  }));
  const like = batch('signaling', 1e7);
  for (const { simpy, own } of rounds.all) {
    checkPrinted('in_simpy.py', simpy, like);
    checkPrinted('the stream', own, like);
  }
  rounds.figure('`in_simpy.py`', ({ simpy }) => simpy.speed / 1e6, { unit: 'million slots/s' });
  rounds.figure('streams against `in_simpy.py`', ({ own, simpy }) => own.speed / simpy.speed, {
    goal: '15',
  });
  rounds.figure('memory of a stream', ({ own }) => own.megabytes, { unit: 'MB' });
}
