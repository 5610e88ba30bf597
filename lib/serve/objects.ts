// What each kind of object answers to. A call has the library's name, and takes the library's arguments by their names.
import type { DataFrame } from "nodejs-polars";
import type { Judge } from "../api/judge.ts";
import type { RadioAligner } from "../engine/align/aligner.ts";
import type { Reading } from "../engine/filters/sample.ts";
import type { Complex } from "../engine/math/complex.ts";
import { checkFields, field, real } from "../engine/scenario/field.ts";
import type { Selector } from "../engine/select/selector.ts";
import { FieldError } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";
import type { Row } from "../engine/support/rows.ts";
import type { Params } from "./json_rpc.ts";
import type { AlignerSize } from "./memory.ts";
import { unpacked } from "./packed_beams.ts";

export interface Call {
  readonly takes?: readonly string[];
  /** Whether it lets the object take more memory. */
  readonly grows?: boolean;
  run(params: Params): unknown;
}

export interface Served {
  /** For messages. */
  readonly kind: string;
  readonly calls: Readonly<Record<string, Call>>;
  /** About what it holds now. */
  megabytes(): number;
}

/** Anything else is left to the library, which checks its own arguments. */
export function objectIn(params: Params, name: string): Params {
  const value = params[name] ?? {};
  if (isRecord(value)) return value;
  throw new FieldError(name, value, "give an object of names and values");
}

export async function rowsOf(table: DataFrame): Promise<Row[]> {
  return (await import("../tables/frames.ts")).toRows(table);
}

/** JavaScript would take "1" and null for numbers. */
function complex(name: string, value: unknown): Complex {
  const { re, im } = isRecord(value) ? value : {} as Params;
  if (typeof re === "number" && typeof im === "number") return { re, im };
  throw new FieldError(name, value, "give { re, im } with finite parts");
}

/** The aligner checks the bound. */
function reading(name: string, value: unknown): Reading {
  const y = complex(name, value);
  const { bound } = value as Reading;
  return bound === undefined ? y : { ...y, bound };
}

function alphaIn({ alpha = null }: Params): Complex | undefined {
  return alpha === null ? undefined : complex("alpha", alpha);
}

/** A call that changes the object, and answers whether it is done. */
function step(object: { readonly done: boolean }, takes: string[], act: (params: Params) => void): Call {
  return {
    takes,
    run(params: Params): { done: boolean } {
      act(params);
      return { done: object.done };
    },
  };
}

const ASSESS_FIELDS = { within: field(real(0, 360, "degrees"), 2, "") };

export function servedAligner(aligner: RadioAligner, size: AlignerSize): Served {
  return {
    megabytes: () => size.megabytes + size.perStep * aligner.trace.length,
    kind: "an aligner",
    calls: {
      nextBeam: { run: () => aligner.nextBeam() },
      observe: step(aligner, ["y"], ({ y }) => aligner.observe(reading("y", y))),
      observePower: step(aligner, ["db"], ({ db }) => aligner.observePower(db as number)),
      nextBeams: { run: () => aligner.nextBeams() },
      observeAll: step(
        aligner,
        ["ys"],
        ({ ys }) => aligner.observeAll(Array.isArray(ys) ? ys.map((y, i) => reading(`ys[${i}]`, y)) : ys as []),
      ),
      observePowers: step(aligner, ["dbs"], ({ dbs }) => aligner.observePowers(dbs as number[])),
      observeAtMost: step(aligner, ["db"], ({ db }) => aligner.observeAtMost(db as number)),
      observeReport: step(
        aligner,
        ["beams", "dbs"],
        ({ beams, dbs }) => aligner.observeReport(beams as number[], dbs as number[]),
      ),
      sent: step(aligner, ["count"], ({ count }) => aligner.sent(count as number | undefined)),
      isSending: { run: () => aligner.isSending },
      reset: step(aligner, ["alpha"], (params) => aligner.reset(alphaIn(params))),
      advance: {
        ...step(aligner, ["options"], (params) => {
          const options = objectIn(params, "options");
          aligner.advance({ ...options, alpha: alphaIn(options) });
        }),
        grows: size.perStep > 0,
      },
      assess: {
        takes: ["options"],
        run: (params) => aligner.assess(checkFields(ASSESS_FIELDS, objectIn(params, "options"))),
      },
      estimate: { run: () => aligner.estimate() },
      direction: { run: () => aligner.direction() },
      finalBeam: { run: () => aligner.finalBeam() },
      done: { run: () => aligner.done },
      pilotsUsed: { run: () => aligner.pilotsUsed },
      trace: { run: () => aligner.trace },
    },
  };
}

export function servedSelector(selector: Selector & { readonly beams: readonly string[] }, megabytes: number): Served {
  return {
    megabytes: () => megabytes,
    kind: "a selector",
    calls: {
      nextProbe: { run: () => selector.nextProbe() },
      observePower: step(selector, ["db"], ({ db }) => selector.observePower(db as number | null)),
      nextProbes: { run: () => selector.nextProbes() },
      observePowers: step(selector, ["dbs"], ({ dbs }) => selector.observePowers(dbs as number[])),
      reset: step(selector, [], () => selector.reset()),
      advance: step(selector, [], () => selector.advance()),
      best: { run: () => selector.best() },
      chances: { run: () => selector.chances() },
      beams: { run: () => selector.beams },
      done: { run: () => selector.done },
      pilotsUsed: { run: () => selector.pilotsUsed },
    },
  };
}

export function servedJudge(judge: Judge, megabytes: number): Served {
  return {
    megabytes: () => megabytes,
    kind: "a judge",
    calls: {
      nextBatch: { run: () => judge.nextBatch() },
      steer: { takes: ["angles"], run: ({ angles }) => judge.steer(angles as number[]) },
      measure: { takes: ["beams"], run: ({ beams }) => judge.measure(unpacked(beams) as null[]) },
      measureRound: {
        takes: ["round"],
        run: ({ round }) => judge.measureRound((Array.isArray(round) ? round.map(unpacked) : round) as null[][]),
      },
      finish: step(judge, ["answers"], (params) => {
        const answers = objectIn(params, "answers");
        judge.finish("beams" in answers ? { ...answers, beams: unpacked(answers.beams) as [] } : answers);
      }),
      table: { run: () => rowsOf(judge.table()) },
      trialTable: { run: () => rowsOf(judge.trialTable()) },
      done: { run: () => judge.done },
    },
  };
}

/** A call reaches its object only when it is run, so the names can be listed without one. */
export const OBJECT_METHODS: ReadonlySet<string> = new Set([
  "close",
  ...[servedAligner, servedSelector, servedJudge].flatMap((serve) =>
    Object.keys(serve({} as never, {} as never).calls)
  ),
]);
