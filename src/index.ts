// The public entry. It runs in a browser; what needs Node is in `tacit-routing/node`.

export type { Actions } from './model/actions.js';
export type { Announcement, Message } from './model/announcement.js';
export type { Arrivals } from './model/arrivals.js';
export type { Cost } from './model/cost.js';
export type { DoorReport } from './model/door.js';
export { InputError, LimitError, RunError } from './model/errors.js';
export type { Prescription, Prescriptions } from './model/prescription.js';
export type { Seed } from './model/random.js';
export { toModel, type OneOrEach, type Scenario } from './model/scenario.js';
export type { Runs, Support } from './model/support.js';
export type {
  Bit,
  Bursts,
  Model,
  Pair,
  PerStation,
  Pmf,
  SlotFields,
  SlotRecord,
  Targets,
  Transfers,
  Whole,
} from './model/types.js';

export { beliefRule } from './policies/belief-rule.js';
export type { PurePolicy } from './policies/bound.js';
export { bracket, hysteresis, mean, never, threshold } from './policies/built-ins.js';
export { centralized } from './policies/centralized.js';
export type { Belief } from './policies/common-knowledge.js';
export type { Outcome } from './policies/outcome.js';
export { privateRule, type PrivateRule } from './policies/private-rule.js';
export { probe } from './policies/probe.js';
export { rangeRule, type Route } from './policies/range-rule.js';
export type { Restriction } from './policies/restriction.js';
export type { Rule } from './policies/rule.js';
export { signaling } from './policies/signaling.js';
export { supportRule } from './policies/support-rule.js';
export type { Thresholds } from './policies/thresholds.js';
export type { OwnQueue, Range } from './policies/traits.js';
export type { Yardstick } from './policies/yardstick.js';

export type {
  Answer,
  Controller,
  ControllerContext,
  Observation,
  Policy,
} from './operators/controller.js';
export { modifier, type Modified, type Modifier } from './operators/modifier.js';
export { atLeast, budget, chance, cooldown, periodic } from './operators/modifiers.js';
export { policyNamed } from './operators/policy-names.js';
export { toController } from './operators/to-controller.js';
export { withCommonKnowledge, type CommonKnowledge } from './operators/with-common-knowledge.js';
export { withCoupling } from './operators/with-coupling.js';

export { iterate } from './streams/iterate.js';
export type { StationFields, StationRecord } from './streams/records.js';
export type { RunOptions, SimulateOptions } from './streams/run-options.js';
export { simulate } from './streams/simulate.js';
export {
  bernoulli,
  live,
  replay,
  type Source,
  type SourceContext,
  type StationSources,
} from './streams/sources.js';
export type { StationOptions } from './streams/station-options.js';
export { station } from './streams/station.js';

export { averageCost, totalCost } from './sinks/cost.js';
export { toCsv, toNdjson } from './sinks/formats.js';
export { longRunCost, type LongRunEstimate } from './sinks/long-run-cost.js';
export { queueHistogram } from './sinks/queue-histogram.js';
export type { Interval } from './sinks/statistics.js';
export { transfersAndLosses, type Traffic } from './sinks/transfers-and-losses.js';
export { waitingTimes, type WaitingTimes } from './sinks/waiting-times.js';

export { balancingTime, type BalancingTime } from './exact/balancing-time.js';
export { checkRule, type RuleProblem } from './exact/check-rule.js';
export type { LengthDistribution } from './exact/distribution.js';
export { evaluate, type EvaluateOptions, type ExactOptions } from './exact/evaluate.js';
export type { Evaluation, ExactCost, NoCost } from './exact/exact-cost.js';
export type { StationFigures } from './exact/figures.js';
export { lowerBound, type LowerBound, type Optimum } from './exact/lower-bound.js';
export type { Fallback, Plan, PlanNode, Step } from './exact/solver/plan.js';
export type { GraphNode, Solution, SolveStatus } from './exact/solver/solution.js';

export { compare, type Comparison } from './experiments/compare.js';
export type { CompareOptions } from './experiments/experiment.js';
export type { PolicyResult, StationResult, Waits } from './experiments/results.js';
export type { Progress } from './experiments/sampling.js';
export type { CompareSettings } from './experiments/settings.js';
export { solve, type SolveOptions } from './experiments/solve.js';
