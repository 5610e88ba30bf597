// A cell runs as a function's body, so that it can await. That has no last value unless it is returned.
import { javascriptLanguage } from "@codemirror/lang-javascript";

/** Returns the last statement, if that is an expression. As in Jupyter, it may lie inside a last block. */
export function returningLast(code: string): string {
  let node = javascriptLanguage.parser.parse(code).topNode.lastChild;
  while (node && /^(Block|\w+Comment|[};])$/.test(node.name)) {
    node = node.name === "Block" ? node.lastChild : node.prevSibling;
  }
  return node?.name === "ExpressionStatement" ? `${code.slice(0, node.from)};return ${code.slice(node.from)}` : code;
}
