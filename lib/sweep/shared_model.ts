// The paper's networks take over 100 MB. So the workers read one copy, and each lays it out once for a whole sweep.
import type { Model } from "../engine/learn/model.ts";
import type { Setup } from "../engine/scenario/plan.ts";

const copies = new WeakMap<Model, Model>();

function inSharedMemory(model: Model): Model {
  const tensors = Object.entries(model.network).map(([name, { shape, values }]) => {
    const shared = new Float32Array(new SharedArrayBuffer(values.byteLength));
    shared.set(values);
    return [name, { shape, values: shared }];
  });
  return { ...model, network: Object.fromEntries(tensors) };
}

function withModel(setup: Setup, model: Model): Setup {
  return { ...setup, model, peerModel: setup.peerModel === setup.model ? model : setup.peerModel };
}

/** The setup as it is sent to a worker, which then copies none of its weights. */
export function withSharedModel(setup: Setup): Setup {
  const { model } = setup;
  if (!model) return setup;
  if (!copies.has(model)) copies.set(model, inSharedMemory(model));
  return withModel(setup, copies.get(model)!);
}

/** In a worker: the setup with the last one's model, if their digests show it to be the same. Its layout is then kept. */
export function withKeptModel(setup: Setup, last?: Setup): Setup {
  return last?.model && last.inputs === setup.inputs ? withModel(setup, last.model) : setup;
}
