import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { uniformArray } from "../engine/channel/array.ts";
import { horizontal } from "../engine/channel/direction.ts";
import { measuredArray } from "../engine/channel/measured_array.ts";
import { pathOf, seenByLine, viewScene } from "../engine/channel/paths.ts";
import { addScaled, energy, inner, power } from "../engine/math/complex.ts";
import { mean, steps } from "../engine/math/sequences.ts";
import { toDegrees, toRadians } from "../engine/math/units.ts";
import { assertWarned, holds, rowsOf, testInFolder, warningLog } from "../test_support.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects, assertThrows } from "../testing.ts";
import { readArrayFile } from "./array_file.ts";
import { readPathsFile } from "./paths_file.ts";

const quiet = () => {};
const WHOLE = { link: null, pathRows: null, carrier: 60 };

function save(folder, content, name = "input.csv") {
  Deno.writeFileSync(`${folder}/${name}`, Buffer.from(content));
  return `${folder}/${name}`;
}

function idealTable(size, angles, gain = () => 3000) {
  const header = ["pan", ...steps(0, 1, size - 1).flatMap((n) => [`re${n}`, `im${n}`])];
  const rows = angles.map((angle) => {
    const { re, im } = uniformArray(size).steer(horizontal(toRadians(angle)));
    return [angle, ...[...re].flatMap((x, n) => [x * gain(angle), im[n] * gain(angle)])];
  });
  return [header, ...rows].map((cells) => cells.join(",")).join("\n");
}

const ARRAY = "pan,re00,im00,re01,im01\n-70.5,1234.5,0,-2.25,1e3\n0,1,2,3,4\n70,5,6,7,-8\n";
const PATHS = "snapshot,angle,gain,phase\n1,10.5,-80,0.5\n1,-30,-86.5,3.14\n2,20,-82,0\n";
const AS_SAVED = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16LE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "a Latin-1 title": (text) => Buffer.from(`Messung "Büro", 60°\n\n${text}`, "latin1"),
  "semicolons and decimal commas": (text) => text.replaceAll(",", ";").replaceAll(".", ",").replace("1234", "1.234"),
  "French Excel's thousands": (text) =>
    Buffer.from(text.replaceAll(",", ";").replaceAll(".", ",").replace("1234", "1\u00a0234"), "latin1"),
  "quoted decimal commas": (text) => text.replace(/-?\d+\.\d+/g, (number) => `"${number.replace(".", ",")}"`),
  "tabs and CRLF": (text) => text.replaceAll(",", "\t").replaceAll("\n", "\r\n"),
  "upper case and padding": (text) => text.toUpperCase().replaceAll(",", " , "),
  "blank rows and a trailing comma": (text) => text.replaceAll("\n", ",\n,,,\n\n"),
  "typographic minus signs": (text) => text.replaceAll("-", "−"),
};

testInFolder("files as people save them read as the clean file does", (folder) => {
  for (
    const [clean, read] of [[ARRAY, (path) => readArrayFile(path, quiet)], [
      PATHS,
      (path) => readPathsFile(path, WHOLE, quiet),
    ]]
  ) {
    const expected = read(save(folder, clean));
    for (const [name, change] of Object.entries(AS_SAVED)) {
      assertEquals(read(save(folder, change(clean))), expected, name);
    }
  }
  assertEquals([...readArrayFile(save(folder, ARRAY), quiet).vectors[0].re], [1234.5, -2.25]);
});

testInFolder(
  "the signs of units survive Excel's legacy code page, and text with no known encoding is refused",
  (folder) => {
    const text = "snapshot,Angle (°),gain_db,Phase (°),Delay (µs)\n1,3,-80,180,0.00025\n1,-2,-86,0,0.0005\n";
    for (const encoding of ["utf8", "latin1"]) {
      const [[first]] =
        readPathsFile(save(folder, Buffer.from(text, encoding)), { ...WHOLE, carrier: 1 }, quiet).snapshots;
      // A quarter of a nanosecond is a quarter turn at 1 GHz.
      assertAlmostEquals(Math.hypot(first.azimuth - toRadians(3), first.phase - Math.PI / 2), 0, 1e-9, encoding);
    }
    assertThrows(() => readPathsFile(save(folder, Buffer.from(PATHS, "utf16le")), WHOLE, quiet), {
      code: "wrong-format",
      message: /UTF-8/,
    });
  },
);

testInFolder("what is ambiguous or broken is refused with its file, line and cause", (folder) => {
  const arrays = [
    ["pan;re0;im0;re1;im1\n0;1,234;0;1;1\n5;1;1;1;1", { code: "ambiguous-number", line: 2, message: /"1,234"/ }],
    ["pan;re0;im0;re1;im1\n0;1,5;0;1;1\n5;1.5;1;1;1", { code: "ambiguous-number", line: 3 }],
    ["title\npan,re0,im0,re1,im1\n\n0,1,5,0,1,1", { code: "wrong-shape", line: 4, message: /decimal commas/ }],
    ["pan,re0,im0,re1,im1\n0,1,x,1,1", { code: "bad-cell", line: 2, message: /"x".*"im0"/ }],
    ["pan,re0,im0,re1\n0,1,1,1", { code: "missing-column", line: 1, message: /element 1 .*"im"/ }],
    ["", { code: "missing-header" }],
  ];
  for (const [text, fault] of arrays) assertThrows(() => readArrayFile(save(folder, text), quiet), fault);
  const paths = [
    [PATHS.replace("3.14", "180"), {
      code: "ambiguous-unit",
      path: `${folder}/input.csv`,
      line: 3,
      message: /input\.csv", line 3.*phase_deg/,
    }],
    ["snapshot,angle,gain,phase\n1,10,1,0\n1,20,0.5,0", { code: "ambiguous-unit", line: 1, message: /gain_linear/ }],
    [PATHS.replace("-82", ""), { code: "bad-cell", line: 4 }],
  ];
  for (const [text, fault] of paths) assertThrows(() => readPathsFile(save(folder, text), WHOLE, quiet), fault);
  Deno.truncateSync(save(folder, ""), 65 * 2 ** 20);
  assertThrows(() => readArrayFile(`${folder}/input.csv`, quiet), { code: "too-large", message: /64 MB/ });
});

testInFolder("any text is read or refused as bad input, and never crashes a reader", (folder) => {
  const edits = fc.array(fc.tuple(fc.nat(70), fc.constantFrom(...',;."\n\t-e9 #{', "")), { maxLength: 4 });
  holds(
    fc.property(edits, fc.constantFrom(ARRAY, PATHS), (changes, clean) => {
      const path = save(
        folder,
        changes.reduce((text, [at, put]) => text.slice(0, at) + put + text.slice(at + 1), clean),
      );
      try {
        if (clean === ARRAY) {
          assert(readArrayFile(path, quiet).vectors.every((vector) => !Number.isNaN(energy(vector))));
        } else {assert(
            readPathsFile(path, WHOLE, quiet).snapshots.flat().every((ray) =>
              Object.values(ray).every(Number.isFinite)
            ),
          );}
      } catch (error) {
        assertEquals(error.name, "InputError", error.stack);
      }
    }),
    400,
  );
});

testInFolder("rows are sorted, repeats averaged, incomplete rows counted, and radians honoured", (folder) => {
  const { warnings, warn } = warningLog(),
    text = "Angle (rad),re0,im0,re1,im1\n1,2,0,2,0\n-1,1,1,1,1\n1.0000000001,4,0,4,0\n0,1,,1,1\n";
  const { angles, vectors } = readArrayFile(save(folder, text), warn);
  assertEquals([angles, [...vectors[1].re]], [[-1, 1], [3, 3]]);
  assertEquals(warnings.map(({ code, line }) => [code, line]), [["skipped-rows", 5]]);
  assertMatch(warnings[0].message, /1 of 4/);
});

testInFolder("the ideal array, as a coarse table with gaps, gives the ideal array and its results", async (folder) => {
  const array = save(folder, idealTable(64, steps(-159, 1, 159).filter((_, i) => i % 12 !== 5)));
  const measured = measuredArray(readArrayFile(array, quiet), [-60, 60]);
  for (const angle of steps(-1.04, 0.013, 1.04)) {
    assertAlmostEquals(
      energy(
        addScaled(measured.steer(horizontal(angle)), uniformArray(64).steer(horizontal(angle)), { re: -1, im: 0 }),
      ),
      0,
      1e-12,
    );
  }
  const scenarios = { method: ["lws", "weighted", "calibrated", "two-stage"], snr: 0, trials: 300 };
  const ideal = await rowsOf(scenarios);
  (await rowsOf({ ...scenarios, array })).forEach((row, i) =>
    assertAlmostEquals(row.miss_rate, ideal[i].miss_rate, 0.02, row.method)
  );
});

testInFolder("a measured array is scaled once, must cover the range, and sets the antennas", async (folder) => {
  const array = save(folder, idealTable(4, steps(-70, 1, 70), (angle) => 1000 + 10 * angle));
  const { steer } = measuredArray(readArrayFile(array, quiet), [-60, 60]),
    at = (angle) => steer(horizontal(toRadians(angle)));
  assertAlmostEquals(mean(steps(-59.95, 0.1, 60).map((angle) => energy(at(angle)))), 1, 1e-5);
  assertAlmostEquals(power(inner(at(50), at(50))) / power(inner(at(-50), at(-50))), 3 ** 4, 1e-6);
  await assertRejects(rowsOf({ array, range: [-80, 60] }), {
    code: "range-not-covered",
    field: "range",
    value: [-80, 60],
    message: /-70° to 70°/,
  });
  await assertRejects(rowsOf({ array, antennas: 8 }), {
    code: "conflict",
    field: "antennas",
    value: 8,
    message: /4 elements/,
  });
  await assertRejects(
    rowsOf({ array: save(folder, idealTable(4, [...steps(-70, 1, 0), ...steps(30, 1, 70)])) }),
    { code: "range-not-covered", field: "range", value: [-60, 60], message: /0° and 30°/ },
  );
});

const LINK = {
  TX: 0,
  RX: 1,
  Gain: [[-90, -84], [], [-70], -75],
  Phase: [[1, 2], [], [0], 0],
  AOAAZ: [[100, 20], [], [170], 350],
  AOAEL: [[90, 60], [], [90], 90],
};

testInFolder("a Q-D snapshot is scaled to its strongest path, which is seen at its cone angle", (folder) => {
  const other = { ...LINK, TX: 1, RX: 0, Gain: [[]], Phase: [[]], AOAAZ: [[]], AOAEL: [[]] };
  const path = save(folder, [other, LINK].map((link) => JSON.stringify(link)).join("\n"), "qdOutput.json");
  const { warnings, warn } = warningLog();
  const { snapshots, facing } = viewScene(
    readPathsFile(path, WHOLE, quiet),
    { boresight: 350, range: [-60, 60], path },
    warn,
  );
  const [first, second] = snapshots.map((rays) => rays.map((ray) => pathOf(ray, seenByLine(ray, facing))));
  assertAlmostEquals(Math.sin(first[0].direction.azimuth), Math.sin(toRadians(30)) * Math.sin(toRadians(60)));
  assertAlmostEquals(first[0].gain.re, Math.cos(2));
  assertAlmostEquals(power(first[1].gain), 10 ** -0.6);
  assertAlmostEquals(toDegrees(first[1].direction.azimuth), 110);
  assertAlmostEquals(second[0].direction.azimuth, 0);
  assertWarned(warnings, { code: "scene-view", path, message: /link 0:1.* 350°.* 2 of 4 .*1 empty, 1 outside/ });
  assertThrows(() => readPathsFile(path, { ...WHOLE, link: "5:6" }, quiet), {
    code: "not-in-file",
    field: "link",
    value: "5:6",
    message: /1:0, 0:1/,
  });
  assertThrows(
    () => readPathsFile(save(folder, JSON.stringify({ ...LINK, Phase: [[1]] }), "a.json"), WHOLE, quiet),
    { code: "wrong-shape", line: 1 },
  );
});

testInFolder("two resolvable paths of equal power cost a pencil beam 3 dB, whatever the boresight", async (folder) => {
  const paths = save(folder, "snapshot,angle_deg,gain_db,phase_rad\n1,200,-70,1\n1,230,-70.001,0\n");
  const [row] = await rowsOf({ paths, method: "sweep", pilots: 481, snr: 40, trials: 20 });
  assertAlmostEquals(row.gain_loss_db, 3.01, 0.1);
});
