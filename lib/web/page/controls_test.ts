import { findProgram } from "../../test_support.ts";
import { assert, assertEquals, assertMatch, assertNotEquals } from "../../testing.ts";
import { controlsOf } from "../story.ts";
import { BROWSERS, BUNDLE, testInBrowser } from "./test_support.ts";

/** Two values of each control. The SNRs are so high that the noise has left the fan's scale. */
const VALUES = {
  snr: ["29", "30"],
  sectors: ["20", "21"],
  keeps: ["lws-1bit", "lws"],
  array: ["panel", "line"],
};

testInBrowser("the explorer's controls", findProgram(...BROWSERS), async (t, page, openLink) => {
  const set = (id, value) =>
    ["keeps", "array"].includes(id) ? page.selectOption(`#${id}`, value) : page.locator(`#${id}`).fill(value);

  await t.step("each change the picture before the first question", async () => {
    for (const story of [2, 3, 4, 5]) {
      await openLink(`#story=${story}`);
      for (const id of controlsOf(story)) {
        if (await page.isDisabled(`#${id}`)) continue;
        const pictures = [];
        for (const value of VALUES[id]) {
          await set(id, value);
          pictures.push(await page.innerHTML("#side-0 svg"));
        }
        assertNotEquals(pictures[0], pictures[1], `${id} in chapter ${story}`);
      }
    }
  });

  await t.step("keep the picked sectors when the noise changes, and the drone secret", async () => {
    await openLink("#story=2");
    await page.press('[data-sector="1"]', "Space");
    await set("snr", "9");
    assertEquals(await page.locator(".picked").count(), 1);
    assertMatch(page.url(), /snr=9/);
    assertEquals([await page.textContent("#side-0 .result"), await page.isVisible("#repeat")], ["Trial 1", false]);
  });

  await t.step("bring a new text, numbers and command with a new drone", async () => {
    await openLink("#story=3");
    const before = await page.textContent("#text");
    await page.click("#again");
    assertNotEquals(await page.textContent("#text"), before);
    await page.click("#next");
    assertMatch(await page.textContent("#side-0 .result"), /^Trial 9: true angle −?[\d.]+°, estimate −?[\d.]+°/);
    await page.click("#repeat");
    assertMatch(await page.innerText("#commands code"), /^deno task simulate .*--trials=9 --per-trial$/);
  });

  await t.step("hide the verdict at an earlier step, and the key's threshold where there is none", async () => {
    await openLink("#story=1&asked=1_2_3&step=3");
    const inSight = () => Promise.all(["#verdict", '[data-of="threshold"]'].map((each) => page.isVisible(each)));
    assertEquals(await inSight(), [true, true]);
    await page.click("#back");
    assertEquals(await inSight(), [false, true]);
    await openLink("#story=4");
    assertEquals(await inSight(), [false, false]);
  });

  await t.step("keep the address on the step during Play", async () => {
    await openLink("#story=3");
    // Both are read in one task, so Play cannot move on between them.
    const [status, hash, button] = await page.evaluate(() => {
      const byId = (id) => document.getElementById(id);
      byId("play").click();
      return [byId("status").textContent, location.hash, byId("play").textContent];
    });
    assertEquals([status, hash.match(/step=\d+/)[0], button], ["Question 1 of 10", "step=1", "Pause"]);
  });

  await t.step("ration a burst of addresses, and end on the last", async () => {
    await openLink("#story=3");
    const writes = await page.evaluate(() => {
      const replace = history.replaceState.bind(history), step = document.getElementById("step");
      let count = 0;
      history.replaceState = (...given) => (count++, replace(...given));
      for (const value of [...Array.from({ length: 150 }, (_, i) => 1 + i % 2), 7]) {
        step.value = value;
        step.dispatchEvent(new Event("input"));
      }
      return count;
    });
    assert(writes < 100, `${writes} writes`);
    await page.waitForURL(/step=7/);
  });

  await t.step("step by ← and → from a menu, which ↓ still moves, and leave a slider its keys", async () => {
    await openLink("#story=4&a=lws-1bit");
    for (const key of ["ArrowRight", "ArrowRight", "ArrowLeft", "ArrowRight"]) await page.press("#keeps", key);
    assertMatch(page.url(), /a=lws-1bit&.*step=2$/);
    await page.press("#keeps", "ArrowDown");
    await page.press("#snr", "ArrowRight");
    assertMatch(page.url(), /a=lws&.*snr=6&.*step=2$/);
  });

  await t.step("let the sweep overtake as the delay grows", async () => {
    await openLink("#story=6&snr=10");
    await page.getByText(/Over ([5-9]\d|\d{3}) trials/).first().waitFor();
    assertNotEquals(await page.textContent(".leader b"), "Beam sweep");
    await set("delay", "500");
    assertEquals(await page.textContent(".leader b"), "Beam sweep");
    assertMatch(await page.textContent("#text"), /[Aa]t a delay of 500 µs, the sweep leads/);
    assertMatch(await page.textContent("#conditions"), /told the same \(SNR, fading law\)/);
    assertMatch(page.url(), /#story=6&snr=10&delay=500$/);
  });

  await t.step("work in a sandboxed frame, which has no storage and may be refused an address", async () => {
    await page.goto("about:blank");
    await page.setContent('<iframe sandbox="allow-scripts" width="900" height="600"></iframe>');
    await page.locator("iframe").evaluate((frame, html) => frame.srcdoc = html, Deno.readTextFileSync(BUNDLE));
    const frame = page.frameLocator("iframe");
    await frame.locator("#side-0 .posterior").waitFor();
    await frame.locator("body").evaluate(() => {
      history.pushState = history.replaceState = () => {
        throw new DOMException("refused", "SecurityError");
      };
    });
    await frame.locator("#onward").click();
    await frame.getByText("Noise can pass for the drone").waitFor();
  });
});
