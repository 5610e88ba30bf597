// The methods of `serve`: the public API, with handles in place of objects. docs/protocol.md is the protocol.
import { admittedAligner } from "../api/aligner.ts";
import { checkValue, field, SWITCH } from "../engine/scenario/field.ts";
import { isMethodFile } from "../engine/scenario/scenario.ts";
import { FieldError, quote, type Warn } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import { suggest } from "../engine/support/suggest.ts";
import { Handles } from "./handles.ts";
import { CODES, type Notify, type Params, RpcError } from "./json_rpc.ts";
import { type AlignerSize, alignerSize, selectorMegabytes } from "./memory.ts";
import {
  type Call,
  OBJECT_METHODS,
  objectIn,
  rowsOf,
  type Served,
  servedAligner,
  servedJudge,
  servedSelector,
} from "./objects.ts";
import { columnsIn, rowsIn } from "./sent_table.ts";

export const PROTOCOL_VERSION = 1;
export const SERVE_LIMITS = { lineBytes: 2 ** 26, handles: 256, megabytes: 2048 } as const;

const PROGRESS_MS = 200, WORKING_MS = 1000;

export class Session {
  readonly #handles: Handles;
  /** That of the request in hand, since an aligner also warns in later ones. */
  #notify: Notify = () => {};

  /** Those that take no handle. What needs polars is imported when used, so that a radio starts quickly. */
  readonly #calls: Readonly<Record<string, Call>> = {
    version: { run: () => ({ protocol: PROTOCOL_VERSION, limits: SERVE_LIMITS }) },
    createAligner: {
      takes: ["scenario", "options"],
      run: (params) =>
        this.#handles.keep(async () => {
          const scenario = asData(objectIn(params, "scenario")), options = this.#options(params);
          let size!: AlignerSize;
          const aligner = await admittedAligner(scenario, options, (setup) => {
            size = alignerSize(setup, options);
            this.#handles.admit(size.megabytes);
          });
          return servedAligner(aligner, size);
        }),
    },
    createSelector: {
      takes: ["options"],
      run: (params) =>
        this.#handles.keep(async () => {
          const selector = (await import("../api/select.ts")).createSelector(this.#options(params));
          return servedSelector(selector, selectorMegabytes(selector));
        }),
    },
    createJudge: {
      takes: ["scenario", "options"],
      run: (params) =>
        this.#handles.keep(async () => {
          const { admittedJudge } = await import("../api/judge.ts");
          let size = 0;
          const admit = (megabytes: number): void => this.#handles.admit(size = megabytes);
          return servedJudge(await admittedJudge(asData(params.scenario), this.#options(params), admit), size);
        }),
    },
    sweep: this.#long(
      ["scenario", "options"],
      async (params) =>
        rowsOf(await (await import("../api/sweep.ts")).sweep(asData(params.scenario), this.#longOptions(params))),
    ),
    bestNetRates: this.#long(
      ["scenario", "options"],
      async (params) =>
        rowsOf(
          await (await import("../api/sweep.ts")).bestNetRates(asData(params.scenario), this.#longOptions(params)),
        ),
    ),
    sweepTrials: this.#long(
      ["scenario"],
      async (params) =>
        rowsOf(await (await import("../api/sweep.ts")).sweepTrials(asData(params.scenario), this.#options(params))),
    ),
    writeTrials: this.#long(["path", "scenario"], async (params) => {
      const { writeTrials } = await import("../api/sweep.ts");
      await writeTrials(params.path as string, asData(params.scenario), this.#longOptions(params));
    }),
    latex: {
      takes: ["table", "columns"],
      run: async ({ table, columns }) =>
        (await import("../plot/paper_table.ts")).toLatex(rowsIn(table), columnsIn(columns)),
    },
    selectBeams: this.#long(
      ["options"],
      async (params) =>
        (await import("../api/select.ts")).selectionRows(this.#longOptions(params) as { measurements: string }),
    ),
  };

  constructor(limits: Handles["limits"] = SERVE_LIMITS) {
    this.#handles = new Handles(limits);
  }

  async dispatch(method: string, structured: object, notify: Notify): Promise<unknown> {
    this.#notify = notify;
    const isOwn = Object.hasOwn(this.#calls, method),
      params = { ...structured } as Params,
      { handle, ...given } = params;
    if (!isOwn && !OBJECT_METHODS.has(method)) this.#refuseUnknown(method, handle);
    if (Array.isArray(structured) && structured.length > 0) {
      throw new FieldError("params", structured, "give an object, with each argument by its name");
    }
    if (!isOwn && !("handle" in params)) {
      throw new FieldError("handle", null, `${method} belongs to an object; give its handle`, "missing-field");
    }
    const { takes = [], grows, run } = isOwn ? this.#calls[method]! : this.#callOf(handle, method);
    for (const name of Object.keys(isOwn ? params : given).filter((name) => !takes.includes(name))) {
      const usual = `${method} takes ${takes.join(" and ") || (isOwn ? "nothing" : "only the handle")}`;
      throw new FieldError(name, params[name], suggest(name, takes, usual), "unknown-field");
    }
    if (grows) this.#handles.checkGrowth();
    return await run(given);
  }

  /** Whatever the params are, the fault is the method's. */
  #refuseUnknown(method: string, handle: unknown): never {
    if (this.#handles.has(handle)) this.#callOf(handle, method); // which names the methods of that object
    const names = Object.keys(this.#calls), usual = `the methods are ${names.join(", ")}, and those of their objects`;
    throw new RpcError(
      CODES.method,
      `Unknown method ${quote(method)}: ${suggest(method, [...names, ...OBJECT_METHODS], usual)}`,
      { code: "unknown-name", value: method },
    );
  }

  #callOf(handle: unknown, method: string): Call {
    const served = this.#handles.get(handle);
    const calls: Served["calls"] = { ...served.calls, close: { run: () => this.#handles.close(handle) } };
    if (Object.hasOwn(calls, method)) return calls[method]!;
    const remedy = suggest(method, Object.keys(calls), `it has ${Object.keys(calls).join(", ")}`);
    throw new RpcError(CODES.method, `Unknown method ${quote(method)} of ${served.kind}: ${remedy}`, {
      code: "unknown-name",
      value: method,
    });
  }

  /** Only a write can find that the client has gone, so a call that may be long is never silent. */
  #long(takes: string[], work: (params: Params) => Promise<unknown>): Call {
    return {
      takes,
      run: (params) => {
        const timer = setInterval(() => this.#notify("working", {}), WORKING_MS);
        return work(params).finally(() => clearInterval(timer));
      },
    };
  }

  #options(params: Params): object {
    const options = objectIn(params, "options");
    for (const name of ["onWarning", "onProgress"].filter((name) => name in options)) {
      throw new FieldError(
        name,
        options[name],
        "the server sends notifications in its place; leave this out",
        "unsupported",
      );
    }
    // A baseline is run if the sweep lacks it, so it may name no code either.
    asData({ method: isRecord(options.versus) ? options.versus.method : options.versus });
    if ("record" in options) checkValue("record", field(SWITCH, false, ""), options.record);
    const onWarning: Warn = (message, { code, field }) => this.#notify("warning", { message, code, field });
    return { ...options, onWarning };
  }

  #longOptions(params: Params): object {
    let toldAt = -Infinity;
    const onProgress = (done: number, total: number): void => {
      if (done < total && performance.now() - toldAt < PROGRESS_MS) return;
      toldAt = performance.now();
      this.#notify("progress", { done, total });
    };
    return { ...this.#options(params), onProgress };
  }
}

/** A scenario, or a list of them, that names no code. */
function asData(scenario: unknown): object {
  const methods = [scenario].flat().flatMap((each) => isRecord(each) ? [each.method].flat(Infinity) : []);
  const code = methods.find((method) => isMethodFile(method) || isRecord(method));
  if (code === undefined) return scenario ?? {};
  throw new FieldError(
    "method",
    code,
    "a request runs no code; name a built-in method, or run yours with createJudge",
    "unsupported",
  );
}
