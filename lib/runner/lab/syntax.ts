/** Why a cell cannot be parsed, as the content of Jupyter's `error` message. Deno's formatter has the kernel's parser. */
export async function syntaxError(code: string): Promise<Record<string, unknown> | undefined> {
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
