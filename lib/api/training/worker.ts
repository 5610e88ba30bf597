// Trains the paper's networks, one at a time.
import { failureOf, type WorkerScope } from "../../host/pool.ts";
import { type SizesJob, trainSize } from "./one_size.ts";

const scope = self as unknown as WorkerScope<SizesJob, number, void>;
let job: SizesJob;

scope.onmessage = async ({ data: { context, task: size } }) => {
  job = context ?? job;
  try {
    scope.postMessage({ result: await trainSize(job, size) });
  } catch (error) {
    scope.postMessage(failureOf(error));
  }
};
