/** Time that passes only when asked, and the work that falls due in it. */
export class VirtualClock {
  /** A binary heap, by time and then by the order of asking. */
  private readonly due = [];
  private count = 0;

  constructor(public time: number) {}

  readonly now = () => this.time;

  at(time: number, run: () => unknown) {
    const { due } = this;
    const task = { time: Math.max(time, this.time), order: this.count++, run };
    let place = due.length;
    for (; place > 0 && isBefore(task, due[(place - 1) >> 1]); place = (place - 1) >> 1)
      due[place] = due[(place - 1) >> 1];
    due[place] = task;
  }

  after(ms: number, run: () => unknown) {
    this.at(this.time + ms, run);
  }

  every(ms: number, run: () => unknown, first = this.time + ms) {
    this.at(first, () => {
      this.every(ms, run, first + ms);
      return run();
    });
  }

  /** Does all that falls due up to then, one thing at a time. The work may itself wait. */
  async until(time: number) {
    while (this.due.length > 0 && this.due[0].time <= time) {
      const task = this.pop();
      this.time = Math.max(this.time, task.time);
      const result = task.run();
      if (result instanceof Promise) await result;
    }
    this.time = Math.max(this.time, time);
  }

  readonly sleep = (ms: number) => this.until(this.time + ms);

  private pop() {
    const { due } = this;
    const [first, last] = [due[0], due.pop()];
    let place = 0;
    for (let child = 1; child < due.length; child = 2 * place + 1) {
      if (child + 1 < due.length && isBefore(due[child + 1], due[child])) child++;
      if (!isBefore(due[child], last)) break;
      due[place] = due[child];
      place = child;
    }
    if (due.length > 0) due[place] = last;
    return first;
  }
}

const isBefore = (a, b) => a.time < b.time || (a.time === b.time && a.order < b.order);
