import type { PanelState } from "../src/extension/panel/messages";
import { send } from "./host";
import { isBusy } from "./view";

let askedFor: number | undefined;
let last: Pick<PanelState, "path" | "catalogue"> | undefined;

/** Asks the host which methods apply. Until it answers, the last answer for the same file keeps the forms in place. */
export function catalogueOf(state: PanelState): PanelState["catalogue"] {
  if (state.catalogue) last = state;
  else if (!isBusy(state) && askedFor !== state.job) {
    askedFor = state.job;
    send({ type: "catalogue" });
  }
  return last?.path === state.path ? last.catalogue : undefined;
}
