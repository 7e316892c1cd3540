import type { Curve, HostMessage, PanelState } from "../src/extension/panel/messages";
import { AnalysisView } from "./analysis/view";
import { ConvergenceView } from "./convergence/view";
import { h, setText } from "./dom";
import { parseState, Remembered, send } from "./host";
import { OutcomeBanner } from "./outcome-banner";
import { ProblemHeader } from "./problem-header";
import { SolutionView } from "./solution/view";
import { SweepView } from "./sweep/view";
import { Tabs } from "./tabs";
import { button } from "./toolkit";
import { isDirectSolve, type Model, type View } from "./view";

const NOTICE_MS = 4000;

function welcome(): HTMLElement {
  return h(
    "div",
    { class: "welcome", hidden: true },
    h("h1", {}, "No result yet"),
    h("p", {}, "Right-click a problem file and choose Solve Matrix Equation, or start from a template."),
    button("New problem…", () => send({ type: "new-problem" }), { primary: true }),
  );
}

/** Holds what the host has said, and draws the page from it. */
export class App {
  private state?: PanelState;
  private curves = { job: 0, byRun: new Map<number, Curve>() };
  private frame?: number;
  private noticeTimer?: number;
  private readonly choice = new Remembered<{ tab?: string }>("tab", {});
  private readonly redraw = () => this.draw();
  private readonly convergence = new ConvergenceView(this.redraw);
  private readonly solution = new SolutionView(this.redraw);
  private readonly analysis = new AnalysisView((state) => this.solution.chosenRun(state));
  private readonly sweep = new SweepView(this.redraw);
  private readonly views: View[] = [this.convergence, this.solution, this.analysis, this.sweep];
  private readonly header = new ProblemHeader();
  private readonly banner = new OutcomeBanner({
    chosenRun: () => this.state && this.solution.chosenRun(this.state),
    export: () => this.export(),
  });
  private readonly tabs = new Tabs(this.views, (view) => {
    this.choice.set({ tab: view.title });
    this.draw();
  });
  private readonly welcome = welcome();
  private readonly notice = h("div", { class: "notice", role: "status" });
  private readonly result = h("div", { hidden: true }, this.header.element, this.banner.element, this.tabs.element);
  readonly element = h("main", {}, this.welcome, this.result, this.notice);

  receive(message: Exclude<HostMessage, { id: number }>): void {
    switch (message.type) {
      case "empty":
        this.welcome.hidden = false;
        return;
      case "notice":
        return this.showNotice(message.text);
      case "curve":
        if (message.job !== this.curves.job) this.curves = { job: message.job, byRun: new Map() };
        this.curves.byRun.set(message.run, message.curve);
        return this.drawSoon();
      case "state":
        this.state = parseState(message.json);
        return this.drawSoon();
    }
  }

  /** At most one drawing a frame, however many messages arrive. */
  drawSoon(): void {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined;
      this.draw();
    });
  }

  private model(): Model | undefined {
    const { state, curves } = this;
    // A job's curves come just before its first state.
    if (!state || curves.job > state.job) return undefined;
    return { state, curves: curves.job === state.job ? curves.byRun : new Map() };
  }

  private activeView({ state }: Model, available: View[]): View | undefined {
    const { tab } = this.choice.enter(JSON.stringify([state.path, state.request]));
    const leading = state.request.kind === "sweep" ? this.sweep : isDirectSolve(state) && this.solution;
    return (
      available.find((view) => view.title === tab) ?? available.find((view) => view === leading) ?? available.at(0)
    );
  }

  private draw(): void {
    const model = this.model();
    if (!model) return;
    this.welcome.hidden = true;
    this.result.hidden = false;
    this.header.update(model.state);
    this.banner.update(model);
    const available = this.views.filter((view) => view.isAvailable(model));
    const active = this.activeView(model, available);
    this.tabs.update(available, active);
    active?.update(model);
  }

  private export(): void {
    const model = this.model();
    if (!model) return;
    const available = this.views.filter((view) => view.isAvailable(model));
    const active = this.activeView(model, available);
    const owner = active === this.sweep && model.state.sweep ? this.sweep : this.convergence;
    const charts = [...new Set([active, ...available])].flatMap((view) => view?.charts?.(model) ?? []);
    send({ type: "export", charts, table: owner.table(model) });
  }

  private showNotice(text: string): void {
    setText(this.notice, text);
    clearTimeout(this.noticeTimer);
    this.noticeTimer = window.setTimeout(() => setText(this.notice, ""), NOTICE_MS);
  }
}
