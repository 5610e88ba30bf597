import { traceTrial } from "../../api/inspect.ts";
import { findProgram } from "../../test_support.ts";
import { assert, assertEquals, assertMatch } from "../../testing.ts";
import { writeSetting } from "../link.ts";
import { scenarioFor } from "../match.ts";
import { PLAYERS } from "../players.ts";
import { DEFAULT_SETTING } from "../setting.ts";
import { BROWSERS, testInBrowser } from "./test_support.ts";

const SCREENS = [[1280, 720], [1920, 1080], [375, 667], [360, 640], [844, 390], [390, 844], [1024, 768]];
const PAGES = [
  "story=1&asked=1.2",
  "story=2&asked=1_2_3_4_5_6_7_8&step=8",
  "story=3&step=4",
  "story=4&step=4",
  "story=5&step=4",
  "step=4",
  "a=you&b=lws-1bit&sectors=16&pilots=2&asked=1_2&step=2",
  "a=weighted&b=neighbours&speed=2&step=20",
  "array=panel&step=3",
];

/** In the page: what a step changes, or takes, and is not wholly in sight. */
function outOfSight() {
  const parts = ".sectors, .sky, .beam, .posterior, .answer text, .drone, .result, #status, #play, #ask, #verdict";
  const faults = [...document.querySelectorAll(parts)].filter((part) => part.checkVisibility()).filter((part) => {
    const { left, right, top, bottom } = part.getBoundingClientRect();
    const frame = (part.closest("svg") ?? part.closest(".board header") ?? document.body).getBoundingClientRect();
    return left < Math.max(0, frame.left) - 1 || top < Math.max(0, frame.top) - 1 ||
      right > Math.min(innerWidth, frame.right) + 1 || bottom > Math.min(innerHeight, frame.bottom) + 1;
  }).map((part) => part.id || part.getAttribute("class") || part.textContent);
  const { scrollWidth, scrollHeight } = document.documentElement;
  const mayScroll = document.body.dataset.view === "match" && innerWidth <= 1.5 * innerHeight;
  const { width } = document.querySelector(".sectors, .sky").getBoundingClientRect();
  const isLarge = width > 0.17 * innerWidth && width > 130;
  return [
    ...faults,
    ...scrollWidth > innerWidth || (scrollHeight > innerHeight && !mayScroll) ? ["it scrolls"] : [],
    ...isLarge ? [] : [width],
  ];
}

testInBrowser("the explorer in Chromium", findProgram(...BROWSERS), async (t, page, openLink) => {
  const open = (setting) => openLink(writeSetting({ ...DEFAULT_SETTING, ...setting }));
  const estimates = () =>
    page.locator(".result").evaluateAll((all) => all.map((each) => Number(each.dataset.estimate)));
  const middleOf = async (selector) => {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    return [x + width / 2, y + height / 2];
  };
  const number = (sector) => `#side-0 .numbers text:nth-child(${sector})`;

  await t.step("keeps all that a step changes in sight, on every page and screen", async () => {
    for (const hash of PAGES) {
      await openLink(`#${hash}`);
      for (const [width, height] of SCREENS) {
        await page.setViewportSize({ width, height });
        assertEquals(await page.evaluate(outOfSight), [], `${hash} at ${width}×${height}`);
      }
    }
    await page.setViewportSize({ width: 375, height: 667 });
  });

  await t.step(
    "opens on a game that is won by tapping and dragging, and goes on one control at a time",
    async () => {
      await openLink("");
      for (const query of [[1, 3, 5, 7], [1, 2, 5, 6]]) {
        for (const sector of query) await page.touchscreen.tap(...await middleOf(number(sector)));
        await page.click("#ask");
        assertMatch(await page.textContent("#side-0 .bit"), /^(Yes|No)$/);
      }
      await page.mouse.move(...await middleOf(number(1)));
      await page.mouse.down();
      await page.mouse.move(...await middleOf(number(4)));
      await page.mouse.up();
      assertMatch(await page.textContent("#chosen"), /50%/);
      await page.click("#ask");
      assertMatch(await page.textContent("#verdict"), /^Found it!.* 100%\.$/);
      for (const controls of [1, 2, 3, 4, 2, 8]) {
        await page.click("#onward");
        assertEquals(await page.locator("#controls label:visible").count(), controls);
      }
      assertEquals(await page.evaluate(outOfSight), []);
      await page.goBack();
      await page.locator("#lanes").waitFor();
    },
  );

  await t.step("keeps a game's questions when the noise changes", async () => {
    await openLink("#story=2&asked=1.2.3.4_1.2&step=2");
    await page.locator("#snr").fill("-10");
    await page.waitForURL(/snr=-10&.*asked=1.2.3.4_1.2/);
  });

  await t.step("gives the digits of traceTrial for every method, and on a panel", async () => {
    const names = Object.keys(PLAYERS).slice(1), common = { ...DEFAULT_SETTING, trial: 7, snr: 0, step: 1000 };
    const pairs = [0, 2, 4, 6, 8].map((i) => ({ a: names[i], b: names[i + 1], speed: i > 5 ? 2 : 0 }));
    for (
      const setting of [...pairs, { a: "noncoherent", array: "panel" }].map((each) => ({ ...common, ...each }))
    ) {
      await open(setting);
      const traces = [setting.a, setting.b].map((name) => traceTrial(scenarioFor(name, setting), { trial: 7 }));
      assertEquals(
        (await estimates()).map((x) => x.toPrecision(9)),
        (await Promise.all(traces)).map(({ estimate }) => estimate.toPrecision(9)),
        setting.a,
      );
    }
  });

  await t.step("moves the drone by key and by drag, over the fan and the sky", async () => {
    await open({ angle: 10, snr: 20, step: 10 });
    await page.focus("#side-0 .drone");
    for (const key of ["PageUp", "ArrowRight"]) await page.keyboard.press(key);
    await page.waitForURL(/angle=21&/);
    assert(Math.abs((await estimates())[1] - 21) < 0.1);
    await page.mouse.move(...await middleOf("#side-0 .drone"));
    await page.mouse.down();
    await page.mouse.move(5, 400);
    await page.mouse.up();
    await page.waitForURL(/angle=-60&/);
    await open({ array: "panel", snr: 20, step: 10 });
    await page.mouse.click(...await middleOf("#side-1 .sky"));
    await page.focus("#side-1 .drone");
    for (let press = 0; press < 5; press++) await page.keyboard.press("ArrowUp");
    await page.waitForURL(/elevation=(4\.\d|5)/);
    assertMatch(await page.textContent("#side-1 .result"), / 0\.\d\d° off/);
  });

  await t.step("ties with sortPM when the reader asks sortPM's questions by keyboard", async () => {
    const sizes = { antennas: 8, sectors: 8, pilots: 3 };
    const { steps } = await traceTrial({ rule: "1bit", ...sizes, snr: DEFAULT_SETTING.snr });
    await open({ a: "you", b: "lws-1bit", ...sizes });
    for (const { query } of steps) {
      assert(!/drone|wrong|° off|class="estimate" d="M/.test(await page.innerHTML("main")));
      await page.focus('#side-0 [data-sector="1"]');
      for (let sector = 1; sector <= 8; sector++) {
        for (const key of query.includes(sector) ? ["Space", "ArrowRight"] : ["ArrowRight"]) {
          await page.keyboard.press(key);
        }
      }
      for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    }
    assertMatch(await page.textContent("#verdict"), /^A tie\./);
    await page.reload();
    await page.getByText("A tie.").waitFor();
    await page.getByText("3,000 trials a point.").waitFor();
  });
});
