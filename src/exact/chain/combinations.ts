/**
 * Moves `digits` on to the next way of picking one item from each of `lists`, as an odometer does.
 * After the last way it gives false, with all digits back at 0.
 */
export function nextCombination(digits: Int32Array, lists: readonly ArrayLike<unknown>[]): boolean {
  for (let at = digits.length - 1; at >= 0; at--) {
    if (++digits[at] < lists[at].length) return true;
    digits[at] = 0;
  }
  return false;
}

export function countCombinations(lists: readonly ArrayLike<unknown>[]): number {
  let ways = 1;
  for (let at = 0; at < lists.length; at++) ways *= lists[at].length;
  return ways;
}
