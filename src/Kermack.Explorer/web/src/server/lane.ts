import type { Answers } from "./answers";
import { ask, post, Refusal } from "./api";

const replaced = 410;

interface Job<T> {
  /** Called when it is sent, so that it holds the latest state. */
  body: () => unknown;
  done: (answer: T) => void;
  failed: (failure: unknown) => void;
}

/**
 * One request at a time, of which only the latest waits. A request that has gone stale may finish if it does so within the lane's
 * patience, since a drag must show something; otherwise it is cancelled, here and on the server.
 */
export class Lane<R extends keyof Answers> {
  private readonly id = crypto.randomUUID();
  private flight: AbortController | null = null;
  private next: Job<Answers[R]> | null = null;
  private sentAt = 0;
  private timer = 0;

  constructor(
    private readonly route: R,
    private readonly patience: number,
  ) {}

  request(job: Job<Answers[R]>): void {
    this.next = job;
    clearTimeout(this.timer);
    if (this.flight) this.timer = setTimeout(() => void this.send(), this.sentAt + this.patience - performance.now());
    else void this.send();
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.next = null;
    if (!this.flight) return;
    this.flight.abort();
    this.flight = null;
    post("cancel", {}, this.id).catch(() => undefined);
  }

  private async send(): Promise<void> {
    const job = this.next;
    if (!job) return;
    clearTimeout(this.timer);
    this.flight?.abort();
    const flight = new AbortController();
    [this.flight, this.next, this.sentAt] = [flight, null, performance.now()];
    try {
      const answer = await ask(this.route, job.body(), this.id, flight.signal);
      if (!flight.signal.aborted) job.done(answer);
    } catch (failure) {
      if (flight.signal.aborted) return;

      // Two requests can overtake each other on the way, and the server then stops the wrong one.
      if (failure instanceof Refusal && failure.status === replaced) this.next ??= job;
      else job.failed(failure);
    }

    if (this.flight === flight) {
      this.flight = null;
      void this.send();
    }
  }
}
