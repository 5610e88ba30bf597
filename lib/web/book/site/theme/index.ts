import type { Theme } from "vitepress";
import DefaultTheme from "vitepress/theme";
import { LiveCellView } from "./live_cell.ts";

export default {
  extends: DefaultTheme,
  enhanceApp: ({ app }) => void app.component("LiveCell", LiveCellView),
} satisfies Theme;
