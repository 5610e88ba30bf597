// JSON-RPC 2.0. Requests are answered one at a time and in order, those of a batch too, since they change state.
import type { RefusalCode, WarningCode } from "../engine/support/codes.ts";
import { InputError, quote, reason } from "../engine/support/errors.ts";
import { isRecord } from "../engine/support/json.ts";

export const CODES = { parse: -32700, request: -32600, method: -32601, params: -32602, internal: -32603 } as const;

export type Params = Readonly<Record<string, unknown>>;

/** Sends a notification about the request in hand. */
export type Notify = (method: string, params: Params) => void;

/** `params` is an object or a list. */
export type Dispatch = (method: string, params: object, notify: Notify) => unknown;

/** A fault in the request itself, and not in its params. `rpcCode` is JSON-RPC's number for it. */
export class RpcError extends InputError {
  constructor(readonly rpcCode: number, message: string, details: { code: RefusalCode; value?: unknown }) {
    super(message, details);
  }
}

/** JSON text that is sent as it stands. */
type RawJson = { readonly rawJSON: string };
type Id = string | number | RawJson | null;

const ExactJson = JSON as unknown as {
  parse(text: string, revive: (key: string, value: unknown, context: { source: string }) => unknown): unknown;
  rawJSON(text: string): RawJson;
  isRawJSON(value: unknown): value is RawJson;
};

/** A reply's id must be the same as the request's, and a double holds whole numbers only up to 2⁵³. */
function parseWithExactIds(line: string): unknown {
  const message: unknown = JSON.parse(line), requests = [message].flat() as { id?: unknown }[];
  const mayBeRounded = (id: unknown): boolean => typeof id === "number" && !Number.isSafeInteger(id);
  if (!requests.some((request) => mayBeRounded(request?.id))) return message;
  const exact = [
    ExactJson.parse(line, (key, id, { source }) => key === "id" && mayBeRounded(id) ? ExactJson.rawJSON(source) : id),
  ].flat() as typeof requests;
  for (const [i, request] of requests.entries()) if (mayBeRounded(request?.id)) request.id = exact[i]!.id;
  return message;
}

/** The most levels of lists and objects in a value that is sent back. It keeps the recursion within the stack. */
const MOST_LEVELS = 32;

/** Whether JSON holds the value as it is. It would turn NaN into null, for one, and a function into nothing. */
function isPlainJson(value: unknown, levels = MOST_LEVELS): boolean {
  if (value === null || typeof value === "string" || typeof value === "boolean") return true;
  if (typeof value !== "object") return Number.isFinite(value);
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return false;
  return levels > 0 && Object.values(value).every((part) => isPlainJson(part, levels - 1));
}

function dataOf({ code, field, value }: InputError): object {
  return { code, field, value: isPlainJson(value) ? value : undefined };
}

export function failure(id: Id, error: unknown): object {
  const code = error instanceof RpcError ? error.rpcCode : error instanceof InputError ? CODES.params : CODES.internal;
  const data = error instanceof InputError ? dataOf(error) : undefined;
  return { jsonrpc: "2.0", id, error: { code, message: reason(error), data } };
}

/** Answers one line through `send`, after any notifications. */
export async function answerLine(line: string, dispatch: Dispatch, send: (message: object) => void): Promise<void> {
  let message: unknown;
  try {
    message = parseWithExactIds(line);
  } catch (error) {
    const fault = `Cannot parse the line as JSON: ${reason(error)}`;
    return send(failure(null, new RpcError(CODES.parse, fault, { code: "invalid-request" })));
  }
  const isBatch = Array.isArray(message) && message.length > 0, replies: object[] = [];
  for (const request of isBatch ? message as unknown[] : [message]) {
    const reply = await answer(request, dispatch, send);
    if (reply) replies.push(reply);
  }
  try {
    if (replies.length > 0) send(isBatch ? replies : replies[0]!);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error; // which is how a string past the engine's limit fails
    const id = isBatch ? null : (message as { id: Id }).id;
    send(failure(id, new Error("Cannot send the result: it has over 500 MB; ask for less")));
  }
}

function isId(id: unknown): id is Id {
  return id === null || typeof id === "string" || typeof id === "number" || ExactJson.isRawJSON(id);
}

/** A request with no id gets no reply, so its failure is told as a warning. */
async function answer(request: unknown, dispatch: Dispatch, send: (message: object) => void): Promise<object | void> {
  const { jsonrpc, id = null, method, params = {}, ...others } = isRecord(request) ? request : {} as Params;
  const refuse = (name: string, value: unknown, wanted: string): object => {
    const fault = `Cannot use ${name} ${quote(value)}: give ${wanted}`;
    return failure(isId(id) ? id : null, new RpcError(CODES.request, fault, { code: "invalid-request", value }));
  };
  if (!isRecord(request)) return refuse("the request", request, "an object with jsonrpc, id, method and params");
  if (!isId(id)) return refuse("id", id, "a number or a string");
  if (jsonrpc !== "2.0") return refuse("jsonrpc", jsonrpc, '"2.0"');
  if (typeof method !== "string") return refuse("method", method, "a method's name");
  if (typeof params !== "object") return refuse("params", params, "an object, with each argument by its name");
  for (const name in others) return refuse("the key", name, "arguments inside params");
  const notify: Notify = (method, params) => send({ jsonrpc: "2.0", method, params: { id, ...params } });
  try {
    const result = await dispatch(method, params ?? {}, notify) ?? null;
    if ("id" in request) return { jsonrpc: "2.0", id, result };
  } catch (error) {
    if ("id" in request) return failure(id, error);
    notify("warning", { message: reason(error), code: "notification-failed" satisfies WarningCode });
  }
}
