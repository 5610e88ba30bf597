import { cli, findProgram } from "../../test_support.ts";
import { assert, assertEquals, assertMatch, assertNotEquals } from "../../testing.ts";
import { percent } from "../picture/scene.ts";
import { rateText } from "../rounds_chart.ts";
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

  await t.step("let fixed beams overtake as the delay grows, in a race that a worker runs", async () => {
    await openLink("#story=6&snr=-22");
    assertEquals(await page.inputValue("#snr"), "-22");
    await page.getByText(/Over ([3-9]\d\d|\d,\d{3}) trials/).first().waitFor();
    assertEquals(page.workers().length, 1);
    assertEquals(await page.textContent(".leader b"), "Three rounds");
    await set("delay", "500");
    assertEquals(await page.textContent(".leader b"), "Fixed beams");
    assertMatch(await page.textContent("#text"), /[Aa]t a delay of 500 µs, the lead goes to fixed beams/);
    assertMatch(await page.textContent("#conditions"), /told the same \(SNR, fading law\)/);
    assertMatch(page.url(), /#story=6&snr=-22&delay=500$/);
  });

  await t.step("start the race afresh at another SNR, with commands that give its digits", async () => {
    await set("snr", "-12");
    await page.locator(".leader").first().waitFor();
    // All are read in one task, so the race cannot move on between them.
    const [lanes, lines] = await page.evaluate(() =>
      [".lane", "#commands code"].map((part) => Array.from(document.querySelectorAll(part), (each) => each.textContent))
    );
    for (const [i, lane] of lanes.entries()) {
      assertMatch(lines[i], / --snr=-12 /);
      const { out } = await cli(`${lines[i].replace("deno task ", "")} --format json`);
      const [row] = JSON.parse(out);
      assert(lane.endsWith(`${rateText(row.net_rate)} bit/s/Hzoutage ${percent(row.lost_rate)}`), lane);
    }
  });

  await t.step("keep each lane's figures on a phone's screen", async () => {
    const desktop = page.viewportSize();
    for (const [width, height] of [[360, 640], [390, 844], [667, 375]]) {
      await page.setViewportSize({ width, height });
      const spill = await page.locator("#lanes").evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth);
      assertEquals(spill, 0, `${width}×${height}`);
    }
    await page.setViewportSize(desktop);
  });

  await t.step("run the race in the page where workers are forbidden", async () => {
    await page.goto("about:blank");
    const policy = `<meta http-equiv="Content-Security-Policy" content="worker-src 'none'">`;
    await page.setContent(Deno.readTextFileSync(BUNDLE).replace("<head>", `<head>${policy}`));
    await page.click("#pages button:nth-child(6)");
    await page.locator(".lane svg").first().waitFor();
    assertEquals(page.workers().length, 0);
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
    await frame.locator("#pages button:nth-child(6)").click();
    await frame.locator(".lane svg").first().waitFor();
  });
});
