// From an experiment to a function that plays any of its trials.
import { BATCH } from "../beams/network.ts";
import { leastLoss } from "../methods/bound/bound.ts";
import type { Experiment } from "./experiment.ts";
import { genieRunner } from "./genie.ts";
import { lossAlone, type Outcome } from "./outcome.ts";
import { Trial } from "./trial.ts";

/** Gives the outcome of the trial with this number, from 0. It may play the next few with it, and keep theirs. */
export type TrialRunner = (trial: number) => Outcome;

export async function trialRunner(experiment: Experiment): Promise<TrialRunner> {
  const { link, receiver, method } = experiment;
  if (method.filter.kind === "bound") {
    const outcome = lossAlone(leastLoss(link, receiver.pilots));
    return () => outcome;
  }
  if (method.filter.kind === "genie") return genieRunner(experiment, method.filter.finalBeam === "estimate");
  const first = await Trial.of(experiment);
  const sharesWork = first.ends[0]!.policy.shapeTogether !== undefined && link.dynamics.slots === 1;
  if (!sharesWork) return (trial) => first.run(trial);
  const lanes = [first];
  while (lanes.length < BATCH) lanes.push(await Trial.of(experiment));
  return inStep(lanes);
}

/** Plays a trial and the next ones in step, so that their beams can be shaped together. Each ends as it would alone. */
function inStep(lanes: readonly Trial[]): TrialRunner {
  let firstTrial = -Infinity;
  return (trial) => {
    const isPlayed = trial >= firstTrial && trial < firstTrial + lanes.length;
    if (!isPlayed) {
      firstTrial = trial;
      playTogether(lanes, trial);
    }
    return lanes[trial - firstTrial]!.outcome;
  };
}

function playTogether(lanes: readonly Trial[], firstTrial: number): void {
  const stillBusy = (some: readonly Trial[]): Trial[] => some.filter(({ listener }) => !listener.done);
  lanes.forEach((lane, i) => lane.begin(firstTrial + i));
  let busy = stillBusy(lanes);
  for (let pilot = 0; busy.length > 0; pilot++) {
    const policies = busy.map(({ listener }) => listener.policy);
    // The first beam is the same in every trial, and is kept.
    if (pilot > 0) policies[0]!.shapeTogether!(policies, pilot);
    for (const lane of busy) lane.playRound();
    busy = stillBusy(busy);
  }
  for (const lane of lanes) lane.endTurn();
}
