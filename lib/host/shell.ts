/** Between single quotes a POSIX shell reads everything as text, except a single quote. */
export function asShellText(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** A word of a command that is shown to the user, in quotes only if it needs them. */
export function asShellWord(word: string): string {
  const isPlain = /^[\w.,:/+=\\-]+$/.test(word) && (Deno.build.os === "windows" || !word.includes("\\"));
  return isPlain ? word : asShellText(word);
}
