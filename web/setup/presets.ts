import { DEFAULTS, SOLVED, type Texts } from './fields.js';

export interface Preset {
  readonly name: string;
  /** What to look for. */
  readonly hint: string;
  readonly texts: Texts;
}

function preset(name: string, hint: string, changes: Partial<Texts>): Preset {
  return { name, hint, texts: { ...DEFAULTS, start: '0', ...changes } };
}

export const PRESETS: readonly Preset[] = [
  preset(
    'Unequal start',
    'Step, and watch the queues meet. The first slot in which nobody sends tells the most.',
    DEFAULTS,
  ),
  preset(
    "The paper's section 5.3",
    'Step once, and compare the expected costs of slot 1: from this start mean beats signaling.',
    { arrival: '0.1', start: '3; 1: 0.9, 5: 0.1', events: 'exclusive', rival: 'mean' },
  ),
  preset(
    'Paid transfers',
    'Signaling sends in order to signal, and pays for it. The solved policy sends far less.',
    { arrival: '0.3', transferCost: '1', policy: SOLVED, rival: 'signaling' },
  ),
  preset(
    'Bursts',
    'Four jobs come at once. Signaling must allow for that in every slot, while bracket guesses.',
    { arrival: '0: 0.93, 4: 0.07', policy: 'bracket', rival: 'signaling' },
  ),
  preset(
    'Cooldown',
    'A station that has sent must wait two slots. While it waits, its silence tells nothing.',
    { start: '0; 10', modifiers: 'cooldown:2', rival: 'signaling' },
  ),
  preset('Small buffers', 'A job that finds a buffer full is lost, even one that was sent there.', {
    arrival: '0.6; 0.3',
    capacity: '4',
    lossCost: '20',
  }),
  preset('Heavy traffic', 'The queues wander far, and stay together.', { arrival: '0.48' }),
  preset('One station overloaded', 'Station 0 cannot keep up alone, so jobs must cross.', {
    arrival: '0.6; 0.1',
    cost: 'linear',
    rival: 'threshold:5',
  }),
  preset(
    '16 stations',
    'In every slot, those that look short are paired with those that look long, with no messages.',
    { stations: '16', start: '0;12;3;0;9;1;0;6;14;2;0;7;0;11;4;0', rival: 'threshold:2' },
  ),
];
