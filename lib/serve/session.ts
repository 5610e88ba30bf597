// The methods of `serve`: the public API, with handles in place of objects. docs/languages.md is the protocol.
import { createAligner } from "../api/aligner.ts";
import { checkValue, field, SWITCH } from "../engine/scenario/field.ts";
import { isMethodFile } from "../engine/scenario/scenario.ts";
import { FieldError, InputError, quote } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import { suggest } from "../engine/support/suggest.ts";
import { CODES, type Notify, type Params, RpcError } from "./json_rpc.ts";
import { type Call, objectIn, rowsOf, type Served, servedAligner, servedJudge, servedSelector } from "./objects.ts";

export const PROTOCOL_VERSION = 1;
export const SERVE_LIMITS = { lineBytes: 2 ** 26, handles: 256 } as const;

const PROGRESS_MS = 200;

export class Session {
  readonly #open = new Map<unknown, Served>();
  /** A handle is never used twice. */
  #made = 0;
  /** That of the request in hand, since an aligner also warns in later ones. */
  #notify: Notify = () => {};

  /** Those that take no handle. What needs polars is imported when used, so that a radio starts quickly. */
  readonly #calls: Readonly<Record<string, Call>> = {
    version: { run: () => ({ protocol: PROTOCOL_VERSION, limits: SERVE_LIMITS }) },
    createAligner: {
      takes: ["scenario", "options"],
      run: (params) =>
        this.#keep(async () =>
          servedAligner(await createAligner(asData(objectIn(params, "scenario")), this.#options(params)))
        ),
    },
    createSelector: {
      takes: ["options"],
      run: (params) =>
        this.#keep(async () =>
          servedSelector((await import("../api/select.ts")).createSelector(this.#options(params)))
        ),
    },
    createJudge: {
      takes: ["scenario", "options"],
      run: (params) =>
        this.#keep(async () =>
          servedJudge(
            await (await import("../api/judge.ts")).createJudge(asData(params.scenario), this.#options(params)),
          )
        ),
    },
    sweep: {
      takes: ["scenario", "options"],
      run: async (params) =>
        rowsOf(await (await import("../api/sweep.ts")).sweep(asData(params.scenario), this.#longOptions(params))),
    },
    bestNetRates: {
      takes: ["scenario", "options"],
      run: async (params) =>
        rowsOf(
          await (await import("../api/sweep.ts")).bestNetRates(asData(params.scenario), this.#longOptions(params)),
        ),
    },
    sweepTrials: {
      takes: ["scenario"],
      run: async (params) =>
        rowsOf(await (await import("../api/sweep.ts")).sweepTrials(asData(params.scenario), this.#options(params))),
    },
    selectBeams: {
      takes: ["options"],
      run: async (params) =>
        (await import("../api/select.ts")).selectionRows(this.#longOptions(params) as { measurements: string }),
    },
  };

  async dispatch(method: string, params: Params, notify: Notify): Promise<unknown> {
    this.#notify = notify;
    const isOwn = Object.hasOwn(this.#calls, method), { handle, ...given } = params;
    if (!isOwn && !("handle" in params)) {
      if ([...this.#open.values()].some(({ calls }) => Object.hasOwn(calls, method))) {
        throw new FieldError("handle", null, `${method} belongs to an object; give its handle`);
      }
      const usual = `the methods are ${Object.keys(this.#calls).join(", ")}`;
      const remedy = `${suggest(method, Object.keys(this.#calls), usual)} (an object's methods need its handle)`;
      throw new RpcError(CODES.method, `Unknown method ${quote(method)}: ${remedy}`);
    }
    const { takes = [], run } = isOwn ? this.#calls[method]! : this.#callOf(handle, method);
    for (const name of Object.keys(isOwn ? params : given).filter((name) => !takes.includes(name))) {
      const usual = `${method} takes ${takes.join(" and ") || (isOwn ? "nothing" : "only the handle")}`;
      throw new FieldError(name, params[name], suggest(name, takes, usual));
    }
    return await run(given);
  }

  #callOf(handle: unknown, method: string): Call {
    const served = this.#open.get(handle);
    if (!served) throw new FieldError("handle", handle, "it is not open; give one that a create… call has returned");
    const calls: Served["calls"] = { ...served.calls, close: { run: () => void this.#open.delete(handle) } };
    if (Object.hasOwn(calls, method)) return calls[method]!;
    const remedy = suggest(method, Object.keys(calls), `it has ${Object.keys(calls).join(", ")}`);
    throw new RpcError(CODES.method, `Unknown method ${quote(method)} of ${served.kind}: ${remedy}`);
  }

  async #keep(make: () => Promise<Served>): Promise<{ handle: number }> {
    if (this.#open.size >= SERVE_LIMITS.handles) {
      throw new InputError(`Cannot open another handle: the limit is ${SERVE_LIMITS.handles}; close one, or reset it`);
    }
    const served = await make();
    this.#open.set(++this.#made, served);
    return { handle: this.#made };
  }

  #options(params: Params): object {
    const options = objectIn(params, "options");
    for (const name of ["onWarning", "onProgress"].filter((name) => name in options)) {
      throw new FieldError(name, options[name], "the server sends notifications in its place; leave this out");
    }
    if ("record" in options) checkValue("record", field(SWITCH, false, ""), options.record);
    return { ...options, onWarning: (message: string) => this.#notify("warning", { message }) };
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
  throw new FieldError("method", code, "a request runs no code; name a built-in method, or run yours with createJudge");
}
