import { sweepTrials } from "../api/sweep.ts";
import { assertEquals, assertMatch, assertRejects } from "../testing.ts";
import { notebookBar } from "./progress.ts";

Deno.test("a bar ends on its count, or says that it was stopped", async () => {
  let text;
  const output = { update: (data) => Promise.resolve(text = data["text/plain"]), close: () => Promise.resolve() };
  const whole = notebookBar(2000, "trials", output), stopped = notebookBar(2000, "trials", output);
  await whole.during(() => Promise.resolve(whole.update(2000)));
  assertEquals(text, "2,000 trials");
  await assertRejects(
    stopped.during(() => Promise.reject(new Error("Interrupted", stopped.update(1999)))),
    /Interrupted/,
  );
  assertMatch(text, /░ 1,999 of 2,000 trials +Stopped/);
});

Deno.test("sweepTrials reports its progress", async () => {
  const seen = [];
  await sweepTrials({ snr: [0, 5], trials: 60 }, { onProgress: (...counts) => seen.push(counts) });
  assertEquals(seen, [[50, 120], [100, 120], [120, 120]]);
});
