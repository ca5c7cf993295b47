const delay = 600;

/**
 * Fades what has been behind the state for a while; what is only a frame behind must not flicker. A delayed CSS animation would
 * make the browser build new layers at every move of a slider.
 */
export class Fade {
  private timer = 0;

  constructor(private readonly element: HTMLElement) {}

  mark(isStale: boolean): void {
    if (!isStale) this.clear();
    else this.timer ||= setTimeout(() => this.element.classList.add("late"), delay);
  }

  clear(): void {
    clearTimeout(this.timer);
    this.timer = 0;
    this.element.classList.toggle("late", false);
  }
}
