import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toModel } from '../../src/index.js';
import { movesOf } from '../../src/model/events.js';
import {
  givenAction,
  lengthsIn,
  runsOf,
  supportAfterEvents,
  supportOf,
} from '../../src/model/support.js';
import { runs } from '../support/arbitraries.js';

const sets = fc.uniqueArray(fc.nat(12), { minLength: 1 });
const sorted = (lengths) => [...new Set(lengths)].sort((a, b) => a - b);
const rate = fc.constantFrom(0, 0.4, 1);

test('runs of lengths go through a slot as plain sets do', () => {
  fc.assert(
    fc.property(
      sets,
      rate,
      rate,
      fc.constantFrom(12, Infinity),
      (lengths, arrival, service, capacity) => {
        const outcomes = (chance) => [0, 1].filter((bit) => (bit ? chance > 0 : chance < 1));
        const expected = lengths.flatMap((length) =>
          outcomes(arrival).flatMap((a) =>
            outcomes(service).map((d) => Math.min(Math.max(length - d, 0) + a, capacity)),
          ),
        );
        const after = supportAfterEvents(
          supportOf(lengths),
          movesOf(toModel({ arrival, service }), 0),
          capacity,
        );
        expect(lengthsIn(after.runs)).toEqual(sorted(expected));
      },
    ),
    runs(300),
  );
});

test('an action keeps the lengths that explain it', () => {
  fc.assert(
    fc.property(sets, sets, fc.nat(1), (lengths, sending, sent) => {
      const left = givenAction(supportOf(lengths), runsOf(sending), sent);
      expect(lengthsIn(left?.runs ?? [])).toEqual(
        sorted(lengths.filter((length) => sending.includes(length) === (sent === 1))),
      );
    }),
    runs(300),
  );
});
