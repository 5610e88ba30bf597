import { basename, dirname } from "node:path";
import { reason } from "../engine/support/errors.ts";
import type { Bundle } from "../host/jupyter.ts";
import { WRONG } from "../notebook/exercise.ts";
import { MISTAKES } from "../notebook/mistakes/table.ts";
import { exerciseKey, type Notebook, readNotebook, snippetsOf, toLines } from "./ipynb.ts";
import { Kernel, type Message } from "./kernel.ts";
import { rehearsalCode } from "./rehearsal.ts";

/**
 * Runs a notebook in a fresh kernel, with its exercises' right and wrong answers, and returns it with its new outputs.
 * The first cell that fails, or whose check does, ends the run, with an error that names it.
 */
export async function executeNotebook(
  path: string,
  env: Readonly<Record<string, string>> = {},
  notebook: Notebook = readNotebook(path),
): Promise<Notebook> {
  const requests = new Map<number, string>();
  const kernel = await Kernel.start(dirname(path), env).catch((error) => {
    throw new Error(`Cannot run ${basename(path)}: ${reason(error)}`);
  });
  try {
    for (const { cell, code, role, exercise } of snippetsOf(notebook)) {
      const run = async () =>
        await kernel.execute(exercise ? rehearsalCode(exercise, MISTAKES[exerciseKey(path, exercise)] ?? []) : code);
      const { id, failure } = await run().catch((error) => ({ id: "", failure: reason(error) }));
      const texts = kernel.messages.filter(({ parent }) => parent === id).map(({ content }) =>
        (content.data as Bundle)?.["text/plain"]
      );
      const wrong = texts.find((text) => text?.startsWith(WRONG));
      const fault = failure ??
        (role !== "starter" ? wrong : wrong ? undefined : "its check passes before it is solved");
      if (fault) {
        throw new Error(
          `${basename(path)} failed in ${role === "answer" ? "an answer in " : ""}cell ${cell + 1}: ${fault}`,
        );
      }
      if (role !== "answer") requests.set(cell, id);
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
