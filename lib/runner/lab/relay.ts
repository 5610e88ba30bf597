// What the relay does with each message between Jupyter and Deno's kernel. That kernel is silent on a syntax error,
// runs queued cells after an error, and answers no Shift-Tab.
import { setTimeout as sleep } from "node:timers/promises";
import { newHeader, type WireMessage } from "../wire.ts";
import { Inspector } from "./inspector.ts";

/** One front end's line to the kernel. */
export interface Line {
  toKernel(message: WireMessage): void;
  toClient(message: WireMessage): void;
}

interface Request {
  readonly message: WireMessage;
  readonly line: Line;
}

interface Run extends Request {
  readonly reply: PromiseWithResolvers<WireMessage>;
  readonly idle: PromiseWithResolvers<void>;
  hasShownError: boolean;
  isInterrupted: boolean;
}

/** The kernel reports idle before its last output. A cell is over once it has been quiet for this long. */
const QUIET_MS = 25;
/** "Run All" may still be sending its cells when the first fails. It is over once none has come for this long. */
const QUEUEING_MS = 200;
/** The library's calls heed an interrupt sooner than this. */
const PATIENCE_MS = 2000;

const CANNOT_INTERRUPT =
  "This cell is still running: a loop of your own cannot be interrupted, nor can raceSearches without " +
  "`progress: true`. Wait for it, or choose Kernel > Restart Kernel and run the cells above again. " +
  "The cells that were queued will not run.\n";

export class Relay {
  readonly #inspector = new Inspector();
  #queue: Request[] = [];
  #running?: Run;
  #isWorking = false;
  readonly #lastAt = { request: 0, output: 0 };

  /** `broadcast` reaches every front end. */
  constructor(private readonly broadcast: (message: WireMessage) => void) {}

  fromClient(message: WireMessage, line: Line): void {
    if (!["execute_request", "inspect_request"].includes(message.header.msg_type)) return line.toKernel(message);
    this.#queue.push({ message, line });
    this.#lastAt.request = performance.now();
    if (!this.#isWorking) this.#work();
  }

  replyFromKernel(message: WireMessage, line: Line): void {
    const run = this.#runOf(message);
    if (run) run.reply.resolve(message);
    else line.toClient(message);
  }

  outputFromKernel(message: WireMessage): void {
    const run = this.#runOf(message);
    this.#lastAt.output = performance.now();
    if (run && message.content.execution_state === "idle") return run.idle.resolve();
    if (run && message.header.msg_type === "error") run.hasShownError = true;
    this.broadcast(message);
  }

  /** The kernel gets the signal too. Whether or not the cell heeds it, no queued cell runs. */
  async interrupt(): Promise<void> {
    const run = this.#running;
    if (!run || run.isInterrupted) return;
    run.isInterrupted = true;
    await sleep(PATIENCE_MS);
    if (this.#running === run) this.#publish(run, "stream", { name: "stderr", text: CANNOT_INTERRUPT });
  }

  #runOf({ parent }: WireMessage): Run | undefined {
    return parent.msg_id === this.#running?.message.header.msg_id ? this.#running : undefined;
  }

  async #work(): Promise<void> {
    this.#isWorking = true;
    for (let request = this.#queue.shift(); request; request = this.#queue.shift()) {
      if (isCell(request)) await this.#execute(request);
      else this.#answer(request, "inspect_reply", await this.#inspector.answer(request.message.content));
    }
    this.#isWorking = false;
  }

  async #execute(request: Request): Promise<void> {
    const { code, stop_on_error = true, silent } = request.message.content;
    const run: Run = this.#running = {
      ...request,
      reply: Promise.withResolvers(),
      idle: Promise.withResolvers(),
      hasShownError: false,
      isInterrupted: false,
    };
    this.#inspector.note(String(code));
    request.line.toKernel(request.message);
    let [reply] = await Promise.all([run.reply.promise, run.idle.promise]);
    this.#lastAt.output = performance.now();
    await this.#pause("output", QUIET_MS);
    this.#running = undefined;
    // A value that cannot be displayed shows an error, and still gets the reply "ok".
    const hasFailed = reply.content.status === "error" || run.hasShownError;
    if (hasFailed && !run.hasShownError) {
      const error = await syntaxError(String(code)) ?? unexplained(reply);
      this.#publish(run, "error", error);
      reply = { ...reply, content: { ...reply.content, ...error } };
    }
    const stops = run.isInterrupted || (hasFailed && stop_on_error && !silent);
    if (stops) await this.#pause("request", QUEUEING_MS);
    request.line.toClient(reply);
    this.#publish(run, "status", { execution_state: "idle" });
    if (!stops) return;
    for (const queued of this.#queue.filter(isCell)) this.#answer(queued, "execute_reply", { status: "aborted" });
    this.#queue = this.#queue.filter((queued) => !isCell(queued));
  }

  /** Until nothing of that kind has come for `ms`, but not for ever: a timer of hers may print on and on. */
  async #pause(kind: "request" | "output", ms: number): Promise<void> {
    const deadline = performance.now() + 10 * ms;
    while (performance.now() < Math.min(this.#lastAt[kind] + ms, deadline)) await sleep(5);
  }

  #answer(request: Request, type: string, content: WireMessage["content"]): void {
    this.#publish(request, "status", { execution_state: "busy" });
    request.line.toClient({ header: newHeader(type), parent: request.message.header, content });
    this.#publish(request, "status", { execution_state: "idle" });
  }

  #publish({ message }: Request, type: string, content: WireMessage["content"]): void {
    this.broadcast({ header: newHeader(type), parent: message.header, content });
  }
}

function isCell({ message }: Request): boolean {
  return message.header.msg_type === "execute_request";
}

function unexplained({ content: { ename, evalue } }: WireMessage): WireMessage["content"] {
  return { ename, evalue, traceback: [`${ename}: ${evalue}. Deno gave no reason: look for a syntax error.`] };
}

/** Why a cell cannot be parsed, as the content of Jupyter's `error` message. Deno's formatter has the kernel's parser. */
async function syntaxError(code: string): Promise<Record<string, unknown> | undefined> {
  const formatter = new Deno.Command(Deno.execPath(), {
    args: ["fmt", "--no-config", "--ext", "ts", "-"],
    env: { NO_COLOR: "1", RUST_BACKTRACE: "0", DENO_NO_UPDATE_CHECK: "1" },
    stdin: "piped",
    stdout: "null",
    stderr: "piped",
  }).spawn();
  await new Blob([code]).stream().pipeTo(formatter.stdin);
  const { success, stderr } = await formatter.output();
  if (success) return undefined;
  const traceback = new TextDecoder().decode(stderr).trimEnd()
    .replace(/^error: (SyntaxError: )?/, "SyntaxError: ")
    .replace(/ at \S*_stdin\.ts:(\d+):(\d+)/g, " at line $1, column $2").split("\n");
  return { ename: "SyntaxError", evalue: traceback[0]!.replace("SyntaxError: ", ""), traceback };
}
