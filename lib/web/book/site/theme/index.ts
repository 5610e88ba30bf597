import type { Router, Theme } from "vitepress";
import DefaultTheme from "vitepress/theme";
import { LiveCellView } from "./live_cell.ts";

/**
 * The router takes clicks before the first page's script has come. If it went elsewhere then, Vue would be started on
 * that page's markup with no page, and fail. So until then the browser follows a link itself.
 */
function leaveEarlyLinksToBrowser(router: Router): void {
  let hasBegun = false, hasArrived = false;
  router.onBeforeRouteChange = (to) => {
    const isEarly = hasBegun && !hasArrived;
    hasBegun = true; // the first change is to the page that was opened
    if (isEarly) location.assign(to);
    return !isEarly;
  };
  router.onAfterRouteChange = () => void (hasArrived = true);
}

export default {
  extends: DefaultTheme,
  enhanceApp({ app, router }): void {
    app.component("LiveCell", LiveCellView);
    leaveEarlyLinksToBrowser(router);
  },
} satisfies Theme;
