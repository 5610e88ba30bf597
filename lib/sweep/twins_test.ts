import { setupOf } from "../inputs/loader.ts";
import { rowsOf } from "../test_support.ts";
import { assertEquals } from "../testing.ts";
import { firstTwins } from "./run.ts";

Deno.test("twins are run once, and each has the row that it has alone", async () => {
  const base = { antennas: 8, sectors: 8, fading: "rician", gain: "known", trials: 50 };
  const mine = (weight) => ({ name: "mine", questioner: ({ sumSteering }) => sumSteering((h) => h.queried + weight) });
  const points = [
    ...["kalman", "mmse", "mmse-predictive"].map((gain) => ({ gain })),
    { gain: "kalman", trials: 60 },
    ...[0, 5].flatMap((snrError) => [{ snrError }, { snrError, method: "sweep" }]),
    { method: mine(0) },
    { method: mine(1) },
  ].map((each) => ({ ...base, ...each }));
  assertEquals(firstTwins(points.map(setupOf)), [0, 1, 0, 3, 4, 5, 6, 5, 8, 9]);
  const together = await rowsOf(points);
  for (const [i, point] of points.entries()) {
    const [{ mse, scenario, trials }] = await rowsOf(point, { onWarning() {} });
    assertEquals([together[i].mse, together[i].scenario, together[i].trials], [mse, scenario, trials]);
  }
});
