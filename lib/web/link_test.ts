import { assertEquals, assertMatch } from "../testing.ts";
import { readSetting, writeSetting } from "./link.ts";
import { DEFAULT_SETTING } from "./setting.ts";
import { CHAPTERS } from "./story.ts";

Deno.test("a note on a bad address says what would be accepted", () => {
  const remedies = {
    "snr=2.5": /give a whole number from -15 to 30\.$/,
    "snr=%20": /give a whole number/,
    "angle=99": /give a number from -60 to 60\.$/,
    "a=lsw": /give one of you, lws-1bit, .*neighbours\.$/,
    "story=4&a=sweep": /give one of lws-1bit, lws\.$/,
    "array=ring": /give one of line, panel\.$/,
    "story=9": /from 0 to 6\.$/,
    "noise=3": /this view takes story, a, b, array, snr/,
    "delay=3": /this view takes/,
    "story=6&trial=2": /this chapter takes story, snr, delay\.$/,
    "story=6&snr=-26": /from -25 to 30\.$/,
    "story=5&snr=-16": /from -15 to 30\.$/,
    "story=1&asked=9": /up to 3, each of different sectors from 1 to 8, as in asked=/,
  };
  for (const [hash, remedy] of Object.entries(remedies)) assertMatch(readSetting(`#${hash}`).notes.join(), remedy);
});

Deno.test("a typeset minus is a minus", () => {
  for (const minus of ["−", "%E2%88%92", "–"]) {
    assertEquals(readSetting(`#snr=${minus}5`), { setting: { ...DEFAULT_SETTING, snr: -5 }, notes: [] });
  }
});

Deno.test("addresses that were handed out keep their meaning", () => {
  const { setting, notes } = readSetting("#a=lws-1bit&b=lws&antennas=16&sectors=16&snr=10");
  assertEquals([writeSetting(setting), notes], [
    "#story=0&a=lws-1bit&b=lws&array=line&snr=10&antennas=16&sectors=16&pilots=10&trial=1&speed=0&step=1",
    [],
  ]);
  for (const hash of ["#story=6&snr=-15&delay=0", "#story=6&snr=30&delay=500"]) {
    assertEquals(writeSetting(readSetting(hash).setting), hash);
  }
  assertEquals(CHAPTERS.slice(0, 5).map(({ adds }) => adds), [undefined, "snr", "sectors", "keeps", "array"]);
});
