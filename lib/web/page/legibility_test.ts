import { decode } from "fast-png";
import { findProgram } from "../../test_support.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../testing.ts";
import { BROWSERS, testInBrowser } from "./test_support.ts";

const PAGES = [
  "story=1&asked=1.2.3.4&step=1",
  "story=3&step=1",
  "story=5&step=3",
  "story=6&delay=60",
  "a=weighted&b=neighbours&speed=2&step=20&snr=x",
];

/** WCAG 2's relative luminance, of sRGB values up to 255. */
function luminance(colour) {
  const [r, g, b] = Array.from(colour, (value) => value / 255)
    .map((share) => share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4);
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

function contrast(...colours) {
  const [dark, light] = colours.map(luminance).sort((a, b) => a - b);
  return (light + 0.05) / (dark + 0.05);
}

/** In the page: each text in sight with its colour and box. It then stills the page, and hides the text. */
function takeTexts(root) {
  globalThis.setTimeout = () => 0;
  const texts = [], walker = document.createTreeWalker(document.querySelector(root), NodeFilter.SHOW_TEXT);
  const bottom = Math.min(innerHeight, walker.root.getBoundingClientRect().bottom);
  while (walker.nextNode()) {
    const { data, parentElement } = walker.currentNode, range = new Range();
    const owner = parentElement.closest("select") ?? parentElement, style = getComputedStyle(owner);
    if (owner === parentElement) range.selectNode(walker.currentNode);
    const { left, width, top, height } = (owner === parentElement ? range : owner).getClientRects()[0] ?? {};
    if (!data.trim() || !width || !owner.checkVisibility() || top + height > bottom) continue;
    const paint = owner instanceof SVGElement && style.fill !== "currentcolor" ? style.fill : style.color;
    const [r, g, b, alpha = 1] = paint.match(/[\d.]+/g).map(Number);
    let opacity = alpha;
    for (let each = owner; each; each = each.parentElement) opacity *= getComputedStyle(each).opacity;
    texts.push({ words: data.trim(), colour: [r, g, b], opacity, left, width, top, height });
  }
  document.head.append(Object.assign(document.createElement("style"), {
    textContent: "* { -webkit-text-fill-color: transparent } text { visibility: hidden }",
  }));
  return texts;
}

/** Each text's contrast with the pixels behind it. The median passes over a line that crosses them. */
async function contrasts(page, root) {
  const texts = await page.evaluate(takeTexts, root),
    { data, width: stride, channels } = decode(await page.screenshot());
  return texts.map(({ words, colour, opacity, left, width, top, height }) => {
    const ratios = [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => {
      const at = channels * (Math.floor(top + share * height) * stride + Math.floor(left + share * width));
      const behind = data.subarray(at, at + 3);
      return contrast(colour.map((value, i) => opacity * value + (1 - opacity) * behind[i]), behind);
    });
    return { words, ratio: ratios.sort((a, b) => a - b)[2] };
  });
}

Deno.test("the measure of contrast gives WCAG's values", () => {
  assertAlmostEquals(contrast([0, 0, 0], [255, 255, 255]), 21);
  assertAlmostEquals(contrast([255, 255, 255], [0x76, 0x76, 0x76]), 4.54, 0.005);
});

testInBrowser("the explorer is legible", findProgram(...BROWSERS), async (t, page, openLink) => {
  for (const colorScheme of ["light", "dark"]) {
    await t.step(`with a contrast of 4.5:1 in all text of the ${colorScheme} theme`, async () => {
      await page.emulateMedia({ colorScheme });
      for (const [hash, opener] of [...PAGES.map((hash) => [hash]), ["story=3", "#about"], ["story=3", "#repeat"]]) {
        await openLink(`#${hash}`);
        if (opener) await page.click(opener);
        const found = await contrasts(page, opener ? ":popover-open" : "body");
        assert(found.length > 3, hash);
        assertEquals(found.filter(({ ratio }) => !(ratio >= 4.5)), [], hash);
      }
      const paper = await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
      assertEquals(luminance(paper.match(/\d+/g)) < 0.1, colorScheme === "dark");
    });
  }

  await t.step("in a glossary that scrolls to its end on a phone", async () => {
    for (const [width, height] of [[390, 844], [844, 390]]) {
      await page.setViewportSize({ width, height });
      await openLink("");
      await page.click("#about");
      const box = await page.locator("#words").boundingBox();
      assert(box.y >= 0 && box.y + box.height <= height && box.x + box.width <= width, JSON.stringify(box));
      await page.mouse.move(width / 2, height / 2);
      await page.mouse.wheel(0, 10_000);
      await page.waitForFunction(() =>
        document.querySelector("#words cite").getBoundingClientRect().bottom < innerHeight
      );
    }
    assertEquals((await page.locator("dt").allTextContents()).slice(0, 2), ["Beam", "Question"]);
  });

  await t.step("in commands that wrap between their words on a phone, and are copied whole", async () => {
    await page.setViewportSize({ width: 390, height: 844 });
    await openLink("#a=lws&speed=1.5");
    await page.click("#repeat");
    const code = page.locator("#commands code").first();
    const heights = await code.locator("span").evaluateAll((words) => words.map((word) => word.offsetHeight));
    assertEquals(new Set(heights).size, 1);
    await code.click();
    assertEquals((await page.evaluate(() => String(getSelection()))).trim(), await code.textContent());
  });

  await t.step("side by side, where pictures, charts and controls have room", async () => {
    await openLink("#a=weighted&b=neighbours&speed=2");
    for (const [width, height, least] of [[390, 844, 320], [844, 390, 200], [1024, 768, 440]]) {
      await page.setViewportSize({ width, height });
      const sizes = await page.evaluate(() => ({
        pictures: [...document.querySelectorAll(".board svg")].map((svg) =>
          svg.getScreenCTM().a * svg.viewBox.baseVal.width
        ),
        charts: [...document.querySelectorAll("aside .chart")].map(({ clientWidth }) => clientWidth),
        controls: document.querySelector("aside").clientHeight,
      }));
      const hasRoom = Math.min(...sizes.pictures, ...sizes.charts) >= least && sizes.controls >= 300;
      assert(hasRoom, `${width}×${height}: ${JSON.stringify(sizes)}`);
    }
  });
});
