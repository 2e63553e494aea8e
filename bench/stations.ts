// bracket at many stations. It has no exact cost there, so the engines and a C loop check each other.
import { compare } from 'tacit-routing';
import { check, compiled, Rounds, script, type Options } from './measure.js';
import { batch, MODEL, RADII, radiusAt, timed, type Timed } from './simulation.js';

const [FEW, MANY] = [64, 1024];

/** What a station's share of a slot may grow by from few to many, if a slot costs N log N. */
const LOG_GROWTH = `at most ${(Math.log(MANY) / Math.log(FEW)).toFixed(2)}`;

/** Plays the two replications that `compare` would, and prints their mean total. */
function stream(stations: number, horizon: number): Timed {
  const finished = script(`
    import { lastValueFrom } from 'rxjs';
    import { bracket, simulate, totalCost } from 'tacit-routing';
    const scenario = ${JSON.stringify({ ...MODEL, stations, horizon })};
    const total = (seed) => lastValueFrom(simulate({ ...scenario, policy: bracket(), seed }).pipe(totalCost(scenario)));
    console.log(((await total('1')) + (await total('1#1'))) / 2);
  `);
  return timed(finished, 2 * horizon);
}

async function checkStream(stations: number, { output, slots }: Timed): Promise<void> {
  const scenario = { ...MODEL, stations, horizon: slots / 2, seed: 1, replications: 2 };
  const { results } = await compare({ ...scenario, policies: ['bracket'], method: 'simulate' });
  check(`the stream at ${stations} stations`, Number(output), results[0].cost ?? NaN, 1e-6);
}

export default async function stations(options: Options): Promise<void> {
  console.log('Many stations, for bracket');
  const loop = compiled('bracket.c');
  const slotsAt = (stations: number, work: number): number =>
    Math.ceil((work * options.size) / stations);
  const c = (stations: number): Timed => {
    const slots = slotsAt(stations, 3e8);
    return timed(loop(stations, slots), slots);
  };
  const at = (stations: number) => ({
    c: c(stations),
    batch: batch('bracket', slotsAt(stations, 6e8), ['--stations', String(stations)]),
    stream: stream(stations, slotsAt(stations, 2e6)),
  });
  const rounds = new Rounds(options, () => ({ [FEW]: at(FEW), [MANY]: at(MANY) }));
  for (const round of rounds.all) {
    for (const stations of [FEW, MANY]) {
      const { c, batch, stream } = round[stations];
      const radius = Math.hypot(batch.radius, radiusAt(c.slots, batch));
      check(`batches at ${stations} stations`, batch.cost, Number(c.output), RADII * radius);
      await checkStream(stations, stream);
    }
  }

  rounds.figure(
    `batch engine against \`bracket.c\`, ${FEW} stations`,
    ({ [FEW]: few }) => few.batch.speed / few.c.speed,
    { goal: '0.5' },
  );
  for (const engine of ['batch', 'stream'] as const) {
    rounds.figure(
      `${engine} engine's time a station and slot, 1,024 stations against ${FEW}`,
      ({ [FEW]: few, [MANY]: many }) => (FEW * few[engine].speed) / (MANY * many[engine].speed),
      { goal: LOG_GROWTH },
    );
    rounds.figure(
      'its memory for each further station',
      ({ [FEW]: few, [MANY]: many }) =>
        (1024 * (many[engine].megabytes - few[engine].megabytes)) / (MANY - FEW),
      { unit: 'kB' },
    );
  }
}
