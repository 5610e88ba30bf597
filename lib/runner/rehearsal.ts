// Tries an exercise's check on its answer and on its wrong answers. They share one request, and show nothing.
import { type check, reportOn, WRONG } from "../notebook/exercise.ts";
import type { Mistake } from "../notebook/mistakes/mistake.ts";
import type { Exercise } from "./ipynb.ts";

/** An answer and its check, given stand-ins for the notebook's `check` and `show`. */
type Attempt = (checker: typeof check, show: () => void) => Promise<void>;

/** Code for the kernel, which throws unless the answer passes and each mistake fails with its hint. */
export function rehearsalCode({ answer, check }: Exercise, mistakes: readonly Mistake[]): string {
  const attempt = (code: string): string => `async (check, show) => {\n${code}${check}}`;
  const wrong = mistakes.map((mistake) => {
    const [from, to] = mistake.change;
    if (!answer.includes(from)) throw new Error(`a wrong answer changes \`${from}\`, which the answer lacks`);
    return `[${JSON.stringify(mistake)}, ${attempt(answer.replace(from, () => to))}]`;
  });
  return `await (await import(${JSON.stringify(import.meta.url)})).rehearse(${attempt(answer)}, [${wrong.join()}]);`;
}

/** Runs in the kernel. */
export async function rehearse(right: Attempt, wrong: readonly (readonly [Mistake, Attempt])[]): Promise<void> {
  const faults = await failuresOf(right);
  for (const [{ change: [, to], hint }, attempt] of wrong) {
    const failures = await failuresOf(attempt, hint);
    if (failures.length === 0) faults.push(`the wrong answer \`${to}\` passes the check`);
    else if (!failures.at(-1)!.endsWith(hint)) {
      faults.push(`the wrong answer \`${to}\` does not get its hint: ${failures.join(" ")}`);
    }
  }
  if (faults.length > 0) throw new Error(faults.join("\n"));
}

/** The reports of the checks that fail. The first that has `hint` ends the attempt, which spares the later checks. */
async function failuresOf(attempt: Attempt, hint?: string): Promise<string[]> {
  const failures: string[] = [], enough = new Error("The hint was given");
  await attempt(async (...given) => {
    const report = await reportOn(...given);
    if (report.startsWith(WRONG)) failures.push(report);
    if (hint && report.endsWith(hint)) throw enough;
  }, () => {}).catch((error) => {
    if (error !== enough) throw error;
  });
  return failures;
}
