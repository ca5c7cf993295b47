import type { Answers } from "../server/answers";
import { Lane } from "../server/lane";

/** In milliseconds: the pause after which values count as settled, and the wait for a brief answer that has gone stale. */
const pause = 220;
const patience = 400;

/** A slow answer that last took less than this follows a drag too, but is given only a share of the time. */
const affordable = 250;
const share = 0.25;

export interface Source<T> {
  /** Whether there is no brief answer. */
  isSlow?: boolean;
  /** What is computed, and how it is seen; the view is null while hidden. A change in either calls for a new answer. */
  subject: () => unknown;
  view: () => unknown;
  request: (settled: boolean) => unknown;
  show: (answer: T, settled: boolean, subject: string) => void;
  fail: (failure: unknown, hasBrief: boolean) => void;
  mark: (isStale: boolean) => void;
}

/** Keeps part of the page up with the state: a brief answer at once, and the full one after a pause. */
export class Feed<R extends keyof Answers> {
  private readonly brief: Lane<R>;
  private readonly full: Lane<R>;
  private subject = "";
  private view = "";
  private timer = 0;

  /** Answers are numbered, so that a late one never replaces a later one. */
  private asked = 0;
  private shown = 0;
  private shownSubject = "";

  /** When the last new subject was sent, and how long its answer took. */
  private sentAt = 0;
  private cost = Infinity;

  constructor(
    route: R,
    private readonly source: Source<Answers[R]>,
  ) {
    [this.brief, this.full] = [new Lane(route, patience), new Lane(route, 0)];
  }

  follow(): void {
    const [subject, view] = [JSON.stringify(this.source.subject()), JSON.stringify(this.source.view())];
    if (subject === this.subject && view === this.view) return;
    [this.subject, this.view] = [subject, view];
    clearTimeout(this.timer);
    this.full.cancel();
    if (view === "null") return;

    const turn = (this.asked += 2);
    this.source.mark(true);

    // The server keeps a slow answer's last subject, so another view of that comes at once.
    const { isSlow } = this.source;
    if (!isSlow || subject === this.shownSubject) {
      this.send(this.brief, turn, false);
      if (isSlow) return;
    }

    const follows = isSlow && this.cost < affordable;
    const wait = follows ? Math.min(pause, this.sentAt + this.cost / share - performance.now()) : pause;
    this.timer = setTimeout(() => this.send(follows ? this.brief : this.full, turn + 1, true), wait);
  }

  forget(): void {
    clearTimeout(this.timer);
    this.brief.cancel();
    this.full.cancel();
    this.subject = this.shownSubject = "";
    this.cost = Infinity;
  }

  private send(lane: Lane<R>, turn: number, settled: boolean): void {
    const { subject, source } = this;
    const now = performance.now();
    if (settled) this.sentAt = now;
    lane.request({
      body: () => source.request(settled),
      done: (answer) => {
        if (settled) this.cost = performance.now() - now;
        if (turn < this.shown) return;
        [this.shown, this.shownSubject] = [turn, subject];
        source.show(answer, settled, subject);
        source.mark(turn < this.asked);
      },
      failed: (failure) => {
        if (turn < this.asked || turn < this.shown) return;
        source.fail(failure, settled && this.shown === turn - 1);
        this.shownSubject = "";
      },
    });
  }
}
