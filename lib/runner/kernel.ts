// Starts Deno's Jupyter kernel on loopback, and speaks the Jupyter protocol with it.

import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { AWAITS_OUTPUT, type Bundle } from "../host/jupyter.ts";
import { decode, encode, freePorts, newHeader, type WireMessage } from "./wire.ts";
import { ZmtpSocket } from "./zmtp.ts";

export interface Message {
  readonly type: string;
  /** The id of the request that it answers. */
  readonly parent?: string;
  readonly content: Readonly<Record<string, unknown>>;
}

const START_TIMEOUT_MS = 60_000;
const RETRY_MS = 20;
const LATE_OUTPUTS = ["stream", "display_data", "update_display_data", "clear_output"];

/** Ends the kernel if its runner is killed outright, and so cannot. */
const WATCHDOG = `{
  const runner = ${Deno.pid};
  setInterval(() => Deno.ppid === runner || Deno.kill(Deno.pid, "SIGKILL"), 500);
}`;

/** Sends a mark through each queue of outputs. It holds on to the console, which a notebook may replace. */
const MARKER = `{
  const { log, error } = console, { broadcast } = Deno.jupyter;
  globalThis.beam20qMark = async (mark) => {
    log(mark);
    error(mark);
    await broadcast("display_data", { data: { "text/plain": mark }, metadata: {} });
  };
}`;
const QUEUES = 3;

export class Kernel {
  static readonly #running = new Set<Kernel>();
  /** Everything that the kernel has sent, in order of arrival. */
  readonly messages: Message[] = [];
  readonly #process: Deno.ChildProcess;
  readonly #folder = Deno.makeTempDirSync({ prefix: "beam20q-kernel-" });
  readonly #key = crypto.randomUUID();
  readonly #ports = freePorts(5);
  readonly #sockets: ZmtpSocket[] = [];
  readonly #exited: Promise<void>;
  #death?: string;
  /** Called at each message, and when the kernel dies. */
  #wake = (): void => {};

  /** Another process may take a free port before the kernel binds it. It then starts again on other ports. */
  static async start(cwd: string, env: Readonly<Record<string, string>> = {}, attempts = 4): Promise<Kernel> {
    const kernel = new Kernel(cwd, env);
    try {
      await kernel.#connect();
      await kernel.execute(WATCHDOG + MARKER);
      return kernel;
    } catch (error) {
      await kernel.stop();
      if (attempts > 1 && kernel.#death?.includes("AddrInUse")) return await Kernel.start(cwd, env, attempts - 1);
      throw error;
    }
  }

  static async stopAll(): Promise<void> {
    await Promise.all(Array.from(this.#running, (kernel) => kernel.stop()));
  }

  private constructor(cwd: string, env: Readonly<Record<string, string>>) {
    const [shell_port, iopub_port, control_port, stdin_port, hb_port] = this.#ports,
      file = join(this.#folder, "connection.json");
    const ports = { shell_port, iopub_port, control_port, stdin_port, hb_port };
    Deno.writeTextFileSync(
      file,
      JSON.stringify({ ip: "127.0.0.1", transport: "tcp", signature_scheme: "hmac-sha256", key: this.#key, ...ports }),
    );
    this.#process = new Deno.Command(Deno.execPath(), {
      args: ["jupyter", "--kernel", "--conn", file],
      cwd,
      env: { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", [AWAITS_OUTPUT]: "1", ...env },
      stdin: "null",
      stdout: "null",
      stderr: "piped",
    }).spawn();
    this.#exited = this.#process.output().then(({ code, signal, stderr }) => {
      const lastWords = new TextDecoder().decode(stderr).split("\n").findLast((line) =>
        /error|panic|fatal/i.test(line)
      );
      this.#death = `the kernel died (${signal ?? `exit code ${code}`})${lastWords ? `: ${lastWords}` : ""}`;
      this.#wake();
    });
    Kernel.#running.add(this);
  }

  /** Runs code to its end. Returns the request's id, which its outputs bear, and what went wrong, if anything. */
  async execute(code: string): Promise<{ id: string; failure?: string }> {
    const id = await this.#request(code), reply = this.#find(id, "execute_reply")!.content;
    await this.#drain(id);
    const { ename, evalue } = this.#find(id, "error")?.content ?? reply;
    if (reply.status === "ok") return { id };
    return {
      id,
      failure: [ename, evalue].filter(Boolean).join(": ") || "the kernel refused it; look for a syntax error",
    };
  }

  #find(id: string, type: string): Message | undefined {
    return this.messages.findLast((message) => message.parent === id && message.type === type);
  }

  async #request(code: string): Promise<string> {
    const options = { silent: false, store_history: true, user_expressions: {}, allow_stdin: false };
    const id = await this.#send("execute_request", { code, ...options, stop_on_error: false });
    await this.#until(() =>
      this.#find(id, "execute_reply") !== undefined && this.#find(id, "status")?.content.execution_state === "idle"
    );
    return id;
  }

  /**
   * The kernel reports idle before its output is flushed. So a mark is sent after it through each of its queues, and
   * whatever comes in before the marks is the request's.
   */
  async #drain(id: string): Promise<void> {
    const from = this.messages.length, mark = crypto.randomUUID();
    const isMark = ({ type, content: { text, data } }: Message): boolean =>
      type === "stream"
        ? String(text).includes(mark)
        : type === "display_data" && (data as Bundle)["text/plain"] === mark;
    const marking = await this.#request(`await globalThis.beam20qMark("${mark}")`);
    if (this.#find(marking, "execute_reply")!.content.status !== "ok") throw new Error("the kernel takes no more code");
    await this.#until(() => this.messages.slice(from).filter(isMark).length === QUEUES);
    const late = this.messages.splice(from).filter((message) =>
      !isMark(message) && (message.parent !== marking || LATE_OUTPUTS.includes(message.type))
    );
    this.messages.push(...late.map((message) => ({ ...message, parent: id })));
  }

  async stop(): Promise<void> {
    if (!Kernel.#running.delete(this)) return await this.#exited;
    for (const socket of this.#sockets) socket.connection.close();
    if (!this.#death) this.#process.kill("SIGKILL");
    await this.#exited;
    Deno.removeSync(this.#folder, { recursive: true });
  }

  async #connect(): Promise<void> {
    const deadline = performance.now() + START_TIMEOUT_MS;
    const waitToRetry = async (): Promise<void> => {
      if (this.#death || performance.now() > deadline) {
        throw new Error(this.#death ?? "the kernel did not start in time");
      }
      await sleep(RETRY_MS);
    };
    for (const type of ["DEALER", "SUB"] as const) {
      let socket: ZmtpSocket | undefined;
      while (!(socket = await ZmtpSocket.connect(this.#ports[this.#sockets.length]!, type).catch(() => undefined))) {
        await waitToRetry();
      }
      this.#sockets.push(socket);
      this.#listen(socket).catch(() => {}); // ends when the socket closes; `#until` reports a dead kernel
    }
    // A subscription takes effect a moment after it is sent, and what is published before that is lost.
    while (!this.messages.some(({ type }) => type === "status")) {
      await this.#send("kernel_info_request", {});
      await waitToRetry();
    }
  }

  async #listen(socket: ZmtpSocket): Promise<void> {
    while (true) {
      const { header, parent, content } = decode(await socket.receive());
      this.messages.push({ type: header.msg_type, parent: parent.msg_id, content });
      this.#wake();
    }
  }

  async #send(type: string, content: WireMessage["content"]): Promise<string> {
    const header = newHeader(type);
    await this.#sockets[0]!.send(encode(this.#key, { header, parent: {}, content }));
    return header.msg_id;
  }

  async #until(isMet: () => boolean): Promise<void> {
    while (!isMet()) {
      if (this.#death) throw new Error(this.#death);
      await new Promise<void>((resolve) => this.#wake = resolve);
    }
  }
}
