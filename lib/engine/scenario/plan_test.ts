import { assertEquals } from "../../testing.ts";
import { METHOD_NAMES } from "../methods/table.ts";
import { planOf } from "./plan.ts";
import { withoutCode } from "./stored_form.ts";
import { toScenario } from "./validate.ts";

Deno.test("a plan is plain data, for every method", () => {
  const link = { channel: "cdl-a", peerAntennas: 8, rounds: 3, slots: 3, priorSpread: 10, fit: true, sampling: "rare" };
  for (const method of METHOD_NAMES) {
    const plan = planOf(toScenario({ ...link, method }));
    assertEquals(structuredClone(plan), plan);
  }
});

Deno.test("a fitted sweep is the sweep's policy with the filter of an adaptive method", () => {
  const pairOf = (scenario) => planOf(toScenario(scenario));
  const rivals = [[{}, "weighted"], [{ rule: "1bit" }, "calibrated"], [
    { rule: "power", fading: "rayleigh" },
    "noncoherent",
  ]];
  for (const [link, rival] of rivals) {
    const { policy, filter } = pairOf({ ...link, method: "sweep", fit: true });
    assertEquals([policy, filter], [pairOf({ method: "sweep" }).policy, pairOf({ ...link, method: rival }).filter]);
  }
  assertEquals(
    pairOf({ method: "sweep", fit: true, pathCount: 2 }).filter,
    pairOf({ method: "multipath", pathCount: 2 }).filter,
  );
});

Deno.test("a scenario that cannot run still has a plan", () => {
  for (const scenario of [{ turns: [0, 0], slots: 2 }, { pilots: 1 }, { turns: [4, 4], roundPilots: [3, 5] }]) {
    assertEquals(
      planOf(toScenario({ ...scenario, peerAntennas: 4, method: "multipath", snrKnown: false })).antennas,
      64,
    );
  }
});

Deno.test("a method of one's own keeps its filter and what it is told when its code is left out", () => {
  const scenario = toScenario({
    method: { name: "mine", logLikelihood: () => 0, estimator: () => 0 },
    phaseDrift: 100,
  });
  const [whole, stored] = [scenario, JSON.parse(JSON.stringify(withoutCode(scenario)))].map((each) => planOf(each));
  assertEquals([stored.filter, stored.told], [whole.filter, whole.told]);
});
