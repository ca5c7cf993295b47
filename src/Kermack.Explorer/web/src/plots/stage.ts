import { find } from "../dom";
import { messageOf } from "../notices";
import type { Answers } from "../server/answers";
import { without } from "../state/state";
import { store } from "../state/store";
import { addAxes, addDiagramAxes, addTimeTools, addTrajectoryTools } from "./choices";
import { Feed } from "./feed";
import { Findings } from "./findings";
import { Gestures } from "./gestures";
import { addMarker } from "./marker";
import { Plot } from "./plot";

/** The views and the findings, and what each of them depends on. */
export class Stage {
  private readonly time = new Plot("time");
  private readonly phase = new Plot("phase");
  private readonly field = new Plot("field");
  private readonly diagram = new Plot("diagram");
  private readonly portraits = [this.phase, new Plot("rate"), this.field];
  private readonly plots = [this.time, ...this.portraits, this.diagram];
  private readonly findings = new Findings();
  private readonly feeds = [this.timeFeed(), this.portraitFeed(), this.diagramFeed()];
  private fittingSpan: number | null = null;

  /** The model and values whose full findings are on screen. */
  private analysed = "";

  constructor() {
    const stage = find("div", "stage");
    stage.prepend(this.time.element);
    find("div", "lower").append(...this.plots.slice(1).map((plot) => plot.element));
    for (const plot of this.plots) new Gestures(plot);
    addTimeTools(this.time, () => this.fittingSpan);
    addTrajectoryTools(this.phase);
    addTrajectoryTools(this.field);
    addAxes(this.phase);
    addDiagramAxes(this.diagram);
    addMarker(this.diagram);
    store.listen(() => {
      stage.dataset.expanded = store.isEditorWide
        ? "model"
        : (this.plots.find((plot) => plot.view === store.state.expanded && !plot.element.hidden)?.view ?? "");
      if (store.model) for (const feed of this.feeds) feed.follow();
    });
  }

  held = (): unknown => Object.fromEntries(this.plots.flatMap((plot) => plot.charts.map((chart) => [chart.id, chart.window])));

  /** The next model is another one. */
  forget(): void {
    for (const feed of this.feeds) feed.forget();
    for (const plot of this.plots) plot.fail("");
    this.findings.fail("");
    [this.analysed, this.fittingSpan] = ["", null];
  }

  private request(plots: Plot[], settled: boolean): unknown {
    const sizes = Object.fromEntries(plots.flatMap(({ view, size }) => (size ? [[view, size]] : [])));
    return { state: { ...store.state, text: store.model?.text }, settled, dark: store.dark, sizes, held: this.held() };
  }

  private timeFeed(): Feed<"time"> {
    const { time } = this;
    return new Feed("time", {
      subject,
      view: () => (time.size ? [looks([time]), store.state.series, store.state.logTime] : null),
      request: (settled) => this.request([time], settled),
      mark: (isStale) => (time.isStale = isStale),
      fail: (failure) => time.fail(messageOf(failure)),
      show: ({ time: picture, values }) => {
        time.show(picture);
        const differs = JSON.stringify(values) !== JSON.stringify(store.computed);
        store.computed = values;
        if (differs) store.update();
      },
    });
  }

  private portraitFeed(): Feed<"portraits"> {
    const { portraits, findings } = this;
    return new Feed("portraits", {
      subject,
      view: () => [looks(portraits), store.state.axes, store.state.starts],
      request: (settled) => this.request(portraits, settled),
      mark: (isStale) => {
        for (const plot of portraits) plot.isStale = isStale;
        const isAnalysed = this.analysed === JSON.stringify(subject());
        findings.element.ariaBusy = String(!isAnalysed);
        findings.fade.mark(isStale && !isAnalysed);
      },
      fail: (failure, hasBrief) => {
        this.analysed = JSON.stringify(subject());
        if (hasBrief) {
          findings.giveUp(messageOf(failure));
        } else {
          for (const plot of portraits) plot.fail(messageOf(failure));
          findings.fail(messageOf(failure));
        }
      },
      show: ({ pictures, cards, span }: Answers["portraits"], settled, about) => {
        for (const plot of portraits) {
          const picture = pictures[plot.view];
          if (picture) plot.show(picture);
        }

        if (settled || about !== this.analysed) {
          findings.show(cards, settled);
          this.analysed = settled ? about : "";
        }

        this.fittingSpan = span ?? this.fittingSpan;
      },
    });
  }

  private diagramFeed(): Feed<"diagram"> {
    const { diagram } = this;
    return new Feed("diagram", {
      isSlow: true,
      subject: () => {
        const { varied, state, model } = store;
        return [
          model?.text,
          varied?.name,
          varied && store.rangeOf(varied),
          state.height,
          without(state.values, (name) => name === varied?.name),
        ];
      },
      view: () => diagram.size && [diagram.size, diagram.resets, store.dark, store.state.zoom.diagram0],
      request: () => this.request([diagram], true),
      mark: (isStale) => (diagram.isStale = isStale),
      fail: (failure) => diagram.fail(messageOf(failure)),
      show: (answer) => diagram.show(answer.diagram),
    });
  }
}

const subject = (): unknown => [store.model?.text, store.state.values, store.state.pins];

function looks(plots: Plot[]): unknown {
  const { until, runs, seed, zoom } = store.state;
  return [
    store.dark,
    until,
    runs,
    seed,
    plots.map(({ view, size, resets }) => [size, resets, without(zoom, (id) => !id.startsWith(view))]),
  ];
}
