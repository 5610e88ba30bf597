import { javascript } from "@codemirror/lang-javascript";
import { basicSetup, EditorView } from "codemirror";

export interface Editor {
  /** She can undo it. */
  replace(code: string): void;
  destroy(): void;
}

export function createEditor(
  parent: HTMLElement,
  doc: string,
  on: { change(code: string): void; run(): void },
): Editor {
  const view = new EditorView({
    parent,
    doc,
    extensions: [
      // Shift+Enter runs a cell, as in Jupyter. This comes first, so that no line break is typed.
      EditorView.domEventHandlers({
        keydown(event): boolean {
          const runs = event.key === "Enter" && (event.shiftKey || event.ctrlKey || event.metaKey);
          if (runs) on.run();
          return runs;
        },
      }),
      basicSetup,
      EditorView.lineWrapping, // an exercise's instruction is at the end of a line
      javascript({ typescript: true }),
      EditorView.contentAttributes.of({ "aria-label": "The cell's code" }),
      EditorView.updateListener.of(({ docChanged, state }) => void (docChanged && on.change(state.doc.toString()))),
    ],
  });
  return {
    replace: (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } }),
    destroy: () => view.destroy(),
  };
}
