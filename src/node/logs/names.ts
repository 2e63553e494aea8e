// What the name of a column says of it.
import { unitNamed, type Unit } from '../duration.js';
import { folded } from '../files/names.js';

const TIME_NAME =
  /^(?:arrival|request|event|unix|epoch)?(?:timestamp|datetime|time|date|ts|t|epoch|unix|offset|arrival)(?:utc)?(.*)$/;

function wordsOf(name: string): string[] {
  return (name.replace(/([a-z])([A-Z])/g, '$1 $2').match(/\p{L}+/gu) ?? []).map((word) =>
    word.toLowerCase(),
  );
}

/** Tests whether one of a name's words is among `words`. */
function having(words: string): (name: string) => boolean {
  const pattern = new RegExp(`^(?:${words})$`);
  return (name) => wordsOf(name).some((word) => pattern.test(word));
}

/** The unit that a name such as `time_ms` or `Offset (s)` states. */
export function unitInName(name: string): Unit | undefined {
  return unitNamed(wordsOf(name).at(-1) ?? '');
}

export function isTimeName(name: string): boolean {
  const rest = TIME_NAME.exec(folded(name))?.[1];
  return rest !== undefined && (rest === '' || unitNamed(rest) !== undefined);
}

export const isStartName = having('(?:start|beg[iau]n|arriv|receiv|accept|submit|enqueu).*');
export const isEndName = having('end(?:ed|time)?|(?:finish|complet).*|stop(?:ped)?|done');
/** Of a point in time, though not surely of the request's own. */
export const isInstantName = (name: string): boolean =>
  isStartName(name) ||
  having('time|timestamp|ts|date|datetime|epoch|unix|at|created|seen|when|msec')(name);
export const isOffsetName = having('offset|arrival|timestamp|ts|start|at');
export const isGapName = (name: string): boolean =>
  /interarrival|since(?:last|prev)|between/.test(folded(name)) ||
  having('gaps?|delta|dt|iat|interval|diff')(name);
export const isDurationName = having(
  'duration|dur|latency|elapsed|taken|rtt|ttfb|response|resp|service|processing|wait|delay',
);
export const isCountName = having(
  'count|requests|reqs|hits|rps|qps|calls|invocations|arrivals|views|visits',
);
/** Of a number that belongs to one request. */
export const isDetailName = (name: string): boolean =>
  isDurationName(name) ||
  isTimeName(name) ||
  having(
    'p?id|index|line|seq|status|code|bytes?|size|length|port|tokens?|retry|retries|attempts?|threads?|words?|items?|rows?|errors?',
  )(name);
export const isMetricName = (name: string): boolean =>
  /^(?:metric(?:name)?|measure(?:ment|name)?|countername|series)$/.test(folded(name)) ||
  name === '__name__' ||
  name === '_field';
export const isRequestIdName = (name: string): boolean =>
  /^(?:x?request|req|job|task|call)id$/.test(folded(name));
