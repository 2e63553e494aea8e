// A policy as a stream operator: send when ahead of this station's own recent average.
// Run it, or give it to a command: tacit compare --policy examples/operator.ts,signaling
import { fileURLToPath } from 'node:url';
import { map, pipe, scan } from 'rxjs';
import { compare, signaling, type Controller, type Observation } from 'tacit-routing';

const aboveUsual: Controller = () =>
  pipe(
    scan(({ usual }, { ready }: Observation) => ({ ready, usual: 0.9 * usual + 0.1 * ready }), {
      ready: 0,
      usual: 0,
    }),
    map(({ ready, usual }) => ready >= 2 && ready > usual),
  );

export default aboveUsual;

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { results } = await compare({
    arrival: 0.4,
    service: 0.5,
    policies: { signaling: signaling(), aboveUsual },
    slots: 20_000,
  });
  for (const { policy, method, cost, interval } of results) {
    const range = interval
      ? `, 95% interval ${interval.map((end) => end.toFixed(2)).join(' to ')}`
      : '';
    console.log(`${policy}: ${cost?.toFixed(2)} (${method}${range})`);
  }
}
