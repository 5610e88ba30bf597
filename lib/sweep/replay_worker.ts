// Plays legs of a replay on measured powers.
import { type Leg, type Played, playLeg, type Replay } from "../engine/select/replay.ts";
import type { WorkerScope } from "../host/pool.ts";

const scope = self as unknown as WorkerScope<Replay, Leg, Played>;
let replay: Replay;

scope.onmessage = ({ data: { context, task } }) =>
  scope.postMessage({ result: playLeg(replay = context ?? replay, task) });
