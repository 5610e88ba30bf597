// A cell that the reader can edit and run. Until she does, it shows its highlighted code and its stored output.
import { useData } from "vitepress";
import { defineComponent, h, onBeforeUnmount, onMounted, ref, shallowRef, type VNode } from "vue";
import type { LiveCell, Output } from "../types.ts";
import type { Editor } from "./editor.ts";
import { codeOf, saveEdit } from "./edits.ts";
import { run, stop } from "./runner.ts";

function outputView({ kind, content }: Output): VNode {
  if (kind === "html") return h("div", { class: "output", innerHTML: content });
  if (kind === "svg") {
    return h("img", { class: "chart", alt: "Chart", src: `data:image/svg+xml,${encodeURIComponent(content)}` });
  }
  return h("pre", { class: ["output", kind === "error" ? "error" : content.startsWith("✓") && "right"] }, content);
}

/** The editor hides the highlighted code, and with it the links from names to the API. */
function linksView(highlighted: HTMLElement | undefined): VNode | undefined {
  const anchors = highlighted?.querySelectorAll<HTMLAnchorElement>("a.api-link") ?? [];
  const addresses = new Map(Array.from(anchors, ({ textContent, href }) => [textContent, href]));
  const links = Array.from(addresses, ([name, href]) => [" ", h("a", { href }, h("code", name ?? ""))]);
  return links.length > 0 ? h("p", { class: "api-names" }, ["In the API reference:", ...links.flat()]) : undefined;
}

export const LiveCellView = defineComponent({
  props: { index: { type: Number, required: true } },
  setup({ index }, { slots }): () => VNode {
    const cells = useData().frontmatter.value.cells as LiveCell[], cell = cells[index]!;
    const highlighted = ref<HTMLElement>(), holder = ref<HTMLElement>();
    const editor = shallowRef<Editor>(), outputs = ref<Output[]>();
    const isRunning = ref(false), isEdited = ref(false), isStored = ref(true);
    const above = cells.slice(0, index).filter(({ isExercise }) => !isExercise), inputs = [...above, cell];
    // The code that gave `outputs`. The page as it is served knows no edits, so nothing is stale until it is mounted.
    const ranCode = ref<string[]>([]), isMounted = ref(false);

    function isStale(): boolean {
      if (outputs.value) return outputs.value.length > 0 && inputs.some((each, i) => codeOf(each) !== ranCode.value[i]);
      return isMounted.value && !!slots.output && !isEdited.value && above.some((each) => codeOf(each) !== each.code);
    }

    async function runCell(): Promise<void> {
      if (isRunning.value) return;
      isRunning.value = true;
      outputs.value = [];
      ranCode.value = inputs.map(codeOf);
      await run(above.map(codeOf), codeOf(cell), (output) => outputs.value?.push(output));
      isRunning.value = false;
    }

    function change(code: string): void {
      isStored.value = saveEdit(cell, code);
      isEdited.value = code !== cell.code;
    }

    async function edit(): Promise<void> {
      const { createEditor } = await import("./editor.ts");
      if (holder.value) editor.value ??= createEditor(holder.value, codeOf(cell), { change, run: runCell });
    }

    function reset(): void {
      if (isRunning.value) stop();
      editor.value!.replace(cell.code);
      outputs.value = undefined;
    }

    onMounted(() => {
      isMounted.value = true;
      isEdited.value = codeOf(cell) !== cell.code;
      if (cell.isExercise || isEdited.value) edit();
    });
    onBeforeUnmount(() => {
      if (isRunning.value) stop();
      editor.value?.destroy();
    });

    const button = (text: string, onClick: () => void): VNode => h("button", { type: "button", onClick }, text);
    function note(): string {
      if (isRunning.value) return "Running…";
      if (!isStored.value) return "This browser does not store your edit, so a reload will lose it.";
      if (isStale()) return "This output is out of date: the code here or above has changed. Run the cell again.";
      if (outputs.value?.length === 0) return "Done, with no output.";
      return isEdited.value && !outputs.value ? "Your edit is kept in this browser. Run it to see its output." : "";
    }
    return () =>
      h("div", { class: ["cell", cell.isExercise && "exercise"] }, [
        h("div", { ref: highlighted, hidden: editor.value !== undefined }, slots.default?.()),
        h("div", { ref: holder }),
        editor.value && linksView(highlighted.value),
        h("div", { class: "buttons" }, [
          isRunning.value ? button("Stop", stop) : button("Run", runCell),
          !editor.value && button("Edit", edit),
          editor.value && isEdited.value && button("Reset", reset),
          h("small", note()),
        ]),
        h(
          "div",
          { class: ["outputs", isStale() && "stale"], "aria-live": "polite" },
          outputs.value?.map(outputView) ?? (isEdited.value ? [] : slots.output?.()),
        ),
      ]);
  },
});
