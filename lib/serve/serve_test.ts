import { Readable } from "node:stream";
import { pathToFileURL } from "node:url";
import { createAligner } from "../api/aligner.ts";
import { createSelector } from "../api/select.ts";
import { steeringVector } from "../api/signals.ts";
import { inner } from "../engine/math/complex.ts";
import { FieldError } from "../engine/support/errors.ts";
import { exists, listFolder } from "../host/files.ts";
import { assertWarned, CLI, cli, rowsOf, testInFolder } from "../test_support.ts";
import { assert, assertEquals, assertMatch } from "../testing.ts";
import { answerLine, failure } from "./json_rpc.ts";
import { linesOf, TOO_LONG } from "./lines.ts";
import { serveLines } from "./server.ts";
import { SERVE_LIMITS } from "./session.ts";

const bytes = (text) => new TextEncoder().encode(text);
const request = (method, params, id = 1) => ({ jsonrpc: "2.0", id, method, params });
const plain = (value) =>
  JSON.parse(JSON.stringify(value, (_, each) => each instanceof Float64Array ? [...each] : each));

/** All that a server says to these lines. */
async function said(...lines) {
  const messages = [], text = lines.map((line) => typeof line === "string" ? line : JSON.stringify(line)).join("\n");
  await serveLines(Readable.from([bytes(text)]), (line) => messages.push(JSON.parse(line)));
  return messages.filter(({ method }) => method !== "working"); // which comes by the clock
}

Deno.test("lines are whole across chunks, and one past the limit is skipped to its end", async () => {
  const all = bytes("\ufeffé1\r\n\n12345678901\n1234567890\nlast");
  for (const size of [1, 3, 100]) {
    const chunks = Array.from({ length: all.length }, (_, i) => all.subarray(size * i, size * (i + 1)));
    assertEquals(await Array.fromAsync(linesOf(Readable.from(chunks), 10)), [
      "é1\r",
      "",
      TOO_LONG,
      "1234567890",
      "last",
    ]);
  }
});

Deno.test("an aligner and a selector answer as the library's do, to the last digit", async () => {
  const scenario = { method: "weighted", panel: "4x4", pilots: 3, motion: 1 }, alpha = { re: 0, im: 2 };
  const aligner = await createAligner(scenario, { record: true, onWarning() {} }), h = steeringVector(20, "4x4");
  const options = {
    measurements: Array.from({ length: 30 }, (_, i) => [0, 1, 2].map((b) => b === i % 3 ? -60 : -80 - b)),
  };
  const selector = createSelector({ ...options, onWarning() {} });
  const lines = [
    request("createAligner", { scenario, options: { record: true } }),
    request("createSelector", { options }),
  ];
  const expected = [{ handle: 1 }, { handle: 2 }];
  const both = (object, method, params = {}) => {
    lines.push(request(method, { handle: object === aligner ? 1 : 2, ...params }));
    const result = typeof object[method] === "function" ? object[method](...Object.values(params)) : object[method];
    expected.push(plain(result ?? { done: object.done }));
    return result;
  };
  both(aligner, "reset", { alpha });
  while (!both(aligner, "done")) both(aligner, "observe", { y: inner(both(aligner, "nextBeam"), h) });
  both(aligner, "advance", { options: { slots: 2, alpha: { re: 1, im: 0 } } });
  both(aligner, "observe", { y: inner(both(aligner, "nextBeam"), h) });
  both(aligner, "assess", { options: { within: 5 } });
  for (const name of ["estimate", "direction", "finalBeam", "pilotsUsed", "trace"]) both(aligner, name);
  for (const [db, then] of [[-60, "advance"], [null, "reset"]]) {
    both(selector, "nextProbe");
    both(selector, "observePower", { db });
    for (const name of ["best", "chances", "beams", "pilotsUsed", then, "chances", "done"]) both(selector, name);
  }
  assertEquals((await said(...lines)).filter((message) => "id" in message).map(({ result }) => result), expected);
});

Deno.test("a sweep tells of its warnings and progress, and then gives the library's rows", async () => {
  const scenario = { method: "sweep", snr: [0, 5], flip: 0.2, trials: 600 };
  const messages = await said(
    request("createAligner"),
    request("sweep", { scenario, options: { cache: false, workers: 1 } }, "a"),
  );
  assertEquals(messages.pop().result, await rowsOf(scenario));
  assertWarned([messages[1].params], { id: "a", code: "idle-field", message: /^flip 0.2 / });
  assertEquals(messages.at(-1), { jsonrpc: "2.0", method: "progress", params: { id: "a", done: 1200, total: 1200 } });
});

Deno.test("each bad request gets its code and names its field, and the server lives on", async () => {
  const malformed = (value) => ({ code: "invalid-request", value });
  const unknown = (value) => ({ code: "unknown-name", value });
  const bad = (field, value, code = "invalid-value") => ({ code, field, value });
  const cases = [
    ["{oops", -32700, { code: "invalid-request" }],
    ["null", -32600, malformed(null), /the request/],
    ["[]", -32600, malformed([]), /the request/],
    [{ id: 1, method: "version" }, -32600, { code: "invalid-request" }, /jsonrpc/],
    [request("version", {}, {}), -32600, malformed({}), /use id/],
    [{ ...request("estimate"), handle: 1 }, -32600, malformed("handle"), /inside params/],
    [request("version", "bar"), -32600, malformed("bar"), /use params/],
    [request("subtract", [42, 23]), -32601, unknown("subtract")],
    [request("estimat", { handle: 9 }), -32601, unknown("estimat"), /did you mean estimate/],
    [request("createAlinger"), -32601, unknown("createAlinger"), /did you mean createAligner/],
    [request("constructor", { handle: 1 }), -32601, unknown("constructor"), /of an aligner/],
    [request("best", { handle: 1 }), -32601, unknown("best"), /of an aligner/],
    [request("nextBatch"), -32602, bad("handle", null, "missing-field")],
    [request("close"), -32602, bad("handle", null, "missing-field")],
    [request("estimate"), -32602, bad("handle", null, "missing-field")],
    [request("estimate", [1]), -32602, bad("params", [1])],
    [request("estimate", { handle: "1" }), -32602, bad("handle", "1", "unknown-handle")],
    [request("assess", { handle: 1, within: 3 }), -32602, bad("within", 3, "unknown-field"), /assess takes options/],
    [request("assess", { handle: 1, options: { within: "3" } }), -32602, bad("within", "3")],
    [request("observe", { handle: 1, y: { re: "1", im: null } }), -32602, bad("y", { re: "1", im: null })],
    [request("reset", { handle: 1, alpha: 1 }), -32602, bad("alpha", 1)],
    [request("createAligner", { scenario: { snr: "loud" } }), -32602, bad("snr", "loud")],
    [request("createAligner", { scenario: 3 }), -32602, bad("scenario", 3)],
    [request("createJudge", { options: { batchSize: 0 } }), -32602, bad("batchSize", 0), /from 1/],
  ];
  const replies = await said(request("createAligner"), ...cases.map(([line]) => line), request("done", { handle: 1 }));
  cases.forEach(([, number, data, words], i) => {
    const { error } = replies[i + 1];
    assertEquals([error.code, error.data], [number, data], error.message);
    if (words) assertMatch(error.message, words);
  });
  assertEquals(replies.at(-1).result, false);
});

Deno.test("a misspelt field of a scenario is named, with a suggestion", async () => {
  const [{ error }] = await said(request("sweep", { scenario: { snrr: 3 } }));
  assertEquals([error.code, error.data], [-32602, { code: "unknown-field", field: "snrr", value: 3 }]);
  assertMatch(error.message, /did you mean snr/);
});

Deno.test("an error leaves out a value that JSON would change, or that is nested too deeply", async () => {
  const deep = JSON.parse("[".repeat(1000) + "]".repeat(1000));
  for (const value of [NaN, [1, Infinity], { re: undefined }, Float64Array.of(1), Math.sin, 1n, deep]) {
    const { error } = plain(failure(1, new FieldError("y", value, "give another")));
    assertEquals(error.data, { code: "invalid-value", field: "y" });
  }
  const [{ error }] = await said('{"jsonrpc":"2.0","id":1,"method":"createAligner","params":{"scenario":1e999}}');
  assertEquals(error.data, { code: "invalid-value", field: "scenario" });
});

Deno.test("a warning comes with its code", async () => {
  const [{ method, params }] = await said(request("createAligner", { options: { recrod: true } }));
  assertEquals([method, params.id, params.code], ["warning", 1, "unknown-key"]);
});

Deno.test("a batch is answered in order, and a notification only if it fails", async () => {
  const silent = (method) => ({ jsonrpc: "2.0", method, params: { handle: 1 } });
  const [batch, ...rest] = await said(
    [request("createAligner", {}, 0), silent("close"), request("done", { handle: 1 }, null), 7],
    [silent("close")],
    [request("version")],
  );
  assertEquals(batch.map(({ id, error }) => [id, error?.code]), [[0, undefined], [null, -32602], [null, -32600]]);
  assertEquals([rest[0].method, rest[1][0].result.protocol, rest.length], ["warning", 1, 2]);
  assertEquals(rest[0].params.code, "notification-failed");
});

testInFolder("no request runs code", async (folder) => {
  const file = `${folder}/mine.ts`;
  Deno.writeTextFileSync(
    file,
    `Deno.mkdirSync(${JSON.stringify(`${folder}/ran`)}); export default { name: "mine", search: "hiepm" };`,
  );
  const methods = [file, ["lws", file], {
    name: "x",
    search: "hiepm",
    loadedFrom: { path: file, url: pathToFileURL(file).href },
  }];
  const scenarios = methods.flatMap((method) => [{ method, trials: 5 }, [{ trials: 5 }, { method, trials: 5 }]]);
  const replies = await said(
    ...["createAligner", "createJudge", "sweep", "sweepTrials"].flatMap((name) =>
      scenarios.map((scenario) => request(name, { scenario }))
    ),
  );
  assert(replies.every(({ error }) => error?.code === -32602) && !exists(`${folder}/ran`));
});

Deno.test("handles and lines past their limits are refused, and closing one makes room", async () => {
  const create = request("createAligner", { scenario: { antennas: 4, sectors: 4 } }),
    { handles, lineBytes } = SERVE_LIMITS;
  const lines = [
    ...Array(handles + 1).fill(create),
    "x".repeat(lineBytes + 1),
    request("close", { handle: 2 }),
    create,
  ];
  const [full, long, , again] = (await said(...lines)).slice(handles);
  assertEquals([full.error.data, long.error.data], [{ code: "too-large" }, { code: "too-large" }]);
  assertMatch(full.error.message, /256/);
  assertMatch(long.error.message, /67108864/);
  assertEquals(again.result, { handle: handles + 1 });
});

Deno.test("the command ends when its input closes, and in mid-sweep when its reader goes", async () => {
  const begin = async (line) => {
    const args = [...CLI.slice(1), "serve"],
      child = new Deno.Command(CLI[0], { args, stdin: "piped", stdout: "piped" }).spawn();
    await ReadableStream.from([bytes(JSON.stringify(line))]).pipeTo(child.stdin);
    return child;
  };
  const { code, stdout } = await (await begin(request("createAligner"))).output();
  assertEquals([code, new TextDecoder().decode(stdout)], [0, '{"jsonrpc":"2.0","id":1,"result":{"handle":1}}\n']);
  const endless = [
    request("sweep", { scenario: { trials: 1e9 }, options: { cache: false, workers: 1, progress: false } }),
    request("sweepTrials", { scenario: { antennas: 256, sectors: 256, pilots: 1000, trials: 1e6 } }),
  ];
  const codes = await Promise.all(endless.map(async (line) => {
    const busy = await begin(line), giveUp = setTimeout(() => busy.kill(), 60_000);
    await busy.stdout.cancel();
    return (await busy.status.finally(() => clearTimeout(giveUp))).code;
  }));
  assertEquals(codes, [0, 0]);
});

Deno.test("an id comes back digit for digit, in a batch and in a notification too", async () => {
  const ids = ["9007199254740993", "-123456789012345678901234567890", "1e999", "0.10000000000000000001"], sent = [];
  const line = (id, method) => `{"jsonrpc":"2.0","id":${id},"method":"${method}","params":{"scenario":{"flip":0.2}}}`;
  const text = `${line(ids[0], "createAligner")}\n[${ids.map((id) => line(id, "none"))},null]`;
  await serveLines(Readable.from([bytes(text)]), (reply) => sent.push(reply));
  assertEquals(sent.join().match(/(?<="id":)[^,]+/g), [ids[0], ids[0], ...ids, "null"]);
});

testInFolder("--out saves the client that would be printed, or is refused", async (cwd) => {
  const { code, out } = await cli("serve --client python --out beam20q.py", { cwd });
  assertEquals([code, out, listFolder(cwd)], [0, "", ["beam20q.py"]]);
  assertEquals(Deno.readTextFileSync(`${cwd}/beam20q.py`), (await cli("serve --client python")).out);
  assertMatch(
    (await cli("serve --client python --out beam20q.py/x", { cwd })).err,
    /^Cannot use --out "beam20q.py\/x"/,
  );
  assertMatch((await cli("serve --out x", { cwd })).err, /add --client/);
});

Deno.test("a result too long to send becomes an error", async () => {
  const sent = [], send = (message) => sent.push(message.result ? "x".repeat(2 ** 31) : message);
  await answerLine(JSON.stringify(request("trace", {}, 7)), () => "long", send);
  assertEquals([sent[0].id, sent[0].error.code, sent[0].error.data], [7, -32603, undefined]);
});

Deno.test("a bound reaches the aligner by each call that takes one, and a bad report is refused", async () => {
  const call = (method, params) => request(method, { handle: 1, ...params });
  const y = { re: 0.1, im: 0 };
  const replies = await said(
    request("createAligner", { scenario: { method: "sweep", pilots: 7 }, options: { record: true } }),
    call("nextBeams"),
    call("observeReport", { beams: { length: 4e9 }, dbs: [0] }),
    call("observeReport", { beams: ["1"], dbs: [0] }),
    call("observeAtMost", { db: null }),
    call("observe", { y: { ...y, bound: true } }),
    call("observe", { y: { ...y, bound: "at most" } }),
    call("observeAll", { ys: [{ ...y, bound: null }, { ...y, bound: "at most" }] }),
    call("observeAtMost", { db: -20 }),
    call("observeReport", { beams: [2], dbs: [0] }),
    call("trace"),
  );
  assertEquals(replies.slice(2, 6).map(({ error }) => error.data), [
    { code: "invalid-value", field: "beams", value: { length: 4e9 } },
    { code: "invalid-value", field: "beams", value: ["1"] },
    { code: "invalid-value", field: "db", value: null },
    { code: "invalid-value", field: "y.bound", value: true },
  ]);
  assertEquals(replies.at(-2).result, { done: true });
  const bounds = replies.at(-1).result.map(({ bound }) => bound);
  assertEquals(bounds, ["at most", null, "at most", "at most", "at most", null, "at most"]);
});
