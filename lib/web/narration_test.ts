import { trueSector } from "../plot/trace_chart.ts";
import { assert, assertEquals, assertMatch } from "../testing.ts";
import { readSetting } from "./link.ts";
import { traceFor } from "./match.ts";
import { fanMarkup } from "./picture/fan.ts";
import { CHAPTERS } from "./story.ts";

async function moment(hash) {
  const { setting } = readSetting(hash), trace = await traceFor(setting.a, setting);
  const scene = { trace, pilot: setting.step, isSecret: false };
  return { trace, scene, words: CHAPTERS[setting.story - 1].narrate(setting, scene) };
}

Deno.test("the second chapter counts the bars that read 0%", async () => {
  const counts = new Set();
  for (const snr of [-10, 3, 15, 30]) {
    const { scene, words } = await moment(`story=2&snr=${snr}&asked=1.2.3.4_1.2.5.6_1.3.5.7&step=3`);
    const zeros = fanMarkup(scene).match(/>0%</g)?.length ?? 0;
    assertMatch(words, zeros > 0 ? RegExp(` ${zeros} sectors?, shown as 0%`) : /No bar is at zero/);
    assertMatch(words, /5 questions left/);
    counts.add(zeros);
  }
  assert(counts.has(0) && counts.has(7));
});

Deno.test("the second chapter credits good play to the answers, and not to weak noise", async () => {
  const { words } = await moment("story=2&snr=3&asked=1.2.3.4_5.6_7_8_8&step=5");
  assertMatch(words, /answers have all but ruled out/);
  assert(!/so weak|Lower the SNR/.test(words), words);
});

Deno.test("the third chapter tells of the game that is shown", async () => {
  const endings = new Set();
  for (let trial = 1; trial <= 30; trial++) {
    const { trace, words } = await moment(`story=3&trial=${trial}&snr=${trial % 2 ? -5 : 15}`);
    const sector = trueSector(trace, 1), { posterior } = trace.steps.at(-1);
    const firstWrong = 1 + trace.steps.findIndex(({ answer, query }) => answer.yes !== query.includes(sector));
    assertEquals(Number(words.match(/answer (\d+)/)?.[1] ?? 0), firstWrong, words);
    const [ending] = words.match(/does not single out|comes back|finds/);
    assertEquals(ending !== "does not single out", posterior.filter((p) => p >= posterior[sector - 1]).length === 1);
    endings.add(ending);
  }
  assertEquals(endings.size, 3);
});

Deno.test("the fourth and fifth chapters follow their menus and the step", async () => {
  // 31 of 32 equal sectors are the fewest that hold 95%.
  assertMatch((await moment("story=4")).words, /keeps the size and phase.* After 0 of 4 .* in 31 sectors/);
  assertMatch((await moment("story=4&a=lws-1bit&step=2")).words, /keeps only whether.* After 2 of 4/);
  assertMatch((await moment("story=4&snr=30&step=4")).words, / in 1 sector\./);
  assertMatch((await moment("story=5")).words, /128 patches of sky, and the dots/);
  assertMatch((await moment("story=5&array=line&sectors=20")).words, /20 sectors, and the bars/);
});
