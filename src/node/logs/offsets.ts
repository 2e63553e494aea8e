// Numbers that count from a start look just like durations and gaps, but for their name and order.
import type { Intake } from './intake.js';
import { isDurationName, isGapName, isOffsetName } from './names.js';

/** Whether numbers rise, but for the small disorder of a log. */
function rise(times: Float64Array): boolean {
  let [lowest, highest, way] = [times[0], times[0], 0];
  for (let at = 1; at < times.length; at++) {
    way += Math.abs(times[at] - times[at - 1]);
    lowest = Math.min(lowest, times[at]);
    highest = Math.max(highest, times[at]);
  }
  const straight = way <= (highest - lowest) * Math.min(1.2 + times.length / 50, 10);
  return straight && times[times.length - 1] - times[0] > (highest - lowest) / 2;
}

/** @param times In the order of the rows. */
export function checkOffsets(intake: Intake, times: Float64Array): void {
  const { trace, place } = intake;
  if (!place || trace.gaps !== undefined) return;
  const { name, label } = place;
  const isOrdered = times.length < 3 || rise(times);
  const ifGaps = 'If they are the times between requests, add gaps: true.';
  const ifTimes = 'If they do count from one start, add gaps: false.';
  if (!isOrdered && (isGapName(name) || isDurationName(name))) {
    intake.fail(
      null,
      `by their name and order, the numbers in ${label} are not times of arrival. ${ifGaps} If they are durations, name another column. ${ifTimes}`,
    );
  }
  if (isGapName(name) || (!isOrdered && !isOffsetName(name))) {
    intake.warnOnce(
      'offsets',
      ` has numbers in ${label} that are read as times since a start, but may be durations or gaps. ${ifGaps} If they are durations, name another column. ${ifTimes}`,
    );
  }
}
