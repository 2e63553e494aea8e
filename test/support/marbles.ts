import { TestScheduler } from 'rxjs/testing';
import { expect, test } from 'vitest';

/** A test in virtual time. In its diagrams a digit is that number. */
export function marbleTest(name, body) {
  test(name, () => {
    let compared = 0;
    new TestScheduler((actual, expected) => {
      compared++;
      expect(actual).toEqual(expected);
    }).run(body);
    expect(compared).toBeGreaterThan(0);
  });
}

export const DIGITS = Object.fromEntries(Array.from({ length: 10 }, (_, digit) => [digit, digit]));

/** Stands for an error whose message matches. */
export const errorLike = (pattern) =>
  expect.objectContaining({ message: expect.stringMatching(pattern) });
