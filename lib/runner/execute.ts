import { basename, dirname } from "node:path";
import { reason } from "../io/errors.ts";
import { type Notebook, readNotebook, snippetsOf, toLines } from "./ipynb.ts";
import { Kernel, type Message } from "./kernel.ts";

/**
 * Runs a notebook in a fresh kernel, with its exercises' answers, and returns it with its new outputs.
 * The first cell that fails ends the run, with an error that names it.
 */
export async function executeNotebook(path: string, env: Readonly<Record<string, string>> = {}): Promise<Notebook> {
  const notebook = readNotebook(path), requests = new Map<number, string>();
  const kernel = await Kernel.start(dirname(path), env).catch((error) => {
    throw new Error(`Cannot run ${basename(path)}: ${reason(error)}`);
  });
  try {
    for (const { cell, code, isAnswer } of snippetsOf(notebook)) {
      const { id, failure } = await kernel.execute(code).catch((error) => ({ id: "", failure: reason(error) }));
      if (failure) {
        throw new Error(`${basename(path)} failed in ${isAnswer ? "an answer in " : ""}cell ${cell + 1}: ${failure}`);
      }
      if (!isAnswer) requests.set(cell, id);
    }
  } finally {
    await kernel.stop();
  }
  const order = [...requests.keys()];
  const cells = notebook.cells.map((cell, i) => {
    const count = order.indexOf(i) + 1;
    return count === 0
      ? cell
      : { ...cell, execution_count: count, outputs: outputsOf(kernel.messages, requests.get(i)!, count) };
  });
  return { ...notebook, cells };
}

/** One request's outputs in nbformat. A display shows its last update, and text that follows text joins it. */
function outputsOf(messages: readonly Message[], request: string, count: number): object[] {
  const displayId = ({ content }: Message): unknown =>
    (content.transient as { display_id?: string } | undefined)?.display_id;
  const outputs: Record<string, unknown>[] = [];
  for (const message of messages.filter(({ parent }) => parent === request)) {
    const { type, content } = message, last = outputs.at(-1);
    if (type === "clear_output") outputs.length = 0;
    else if (type === "stream" && last?.name === content.name) {
      last!.text = toLines([last!.text].flat().join("") + content.text);
    } else if (type === "stream") {
      outputs.push({ name: content.name, output_type: type, text: toLines(String(content.text)) });
    } else if (type === "display_data" || type === "execute_result") {
      const latest = displayId(message)
        ? messages.findLast((other) => displayId(other) === displayId(message))!
        : message;
      const entries = Object.entries(latest.content.data as object).sort(([a], [b]) => a < b ? -1 : 1);
      const data = Object.fromEntries(
        entries.map(([media, value]) => [media, typeof value === "string" ? toLines(value) : value]),
      );
      outputs.push({
        data,
        ...(type === "execute_result" ? { execution_count: count } : {}),
        metadata: {},
        output_type: type,
      });
    }
  }
  return outputs;
}
