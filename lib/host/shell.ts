/** Between single quotes a POSIX shell reads everything as text, except a single quote. */
export function asShellText(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}
