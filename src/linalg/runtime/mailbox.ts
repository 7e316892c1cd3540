import type { MessagePort } from "node:worker_threads";

/**
 * A piece of work goes IDLE → POSTED → TAKEN → DONE or FAILED → IDLE. The poster may take back one not yet TAKEN.
 * The state is 0 until the helper has started.
 */
export const [IDLE, POSTED, TAKEN, DONE, FAILED] = [1, 2, 3, 4, 5];

const [STATE, TASK, ARGUMENT_COUNT, SLEEPERS] = [0, 1, 2, 3];
const HEADER_BYTES = 64;
const MOST_ARGUMENTS = 32;

/** Waking a sleeping thread takes longer than many kernels run, so a waiter first spins for about this long. */
const SPIN_MILLISECONDS = 0.3;

/** The shared cell through which the job's thread hands work to one helper thread. */
export class Mailbox {
  private readonly header: Int32Array;
  private readonly numbers: Float64Array;

  constructor(
    /** Carries the inputs and outputs that are not plain numbers. */
    readonly port: MessagePort,
    readonly buffer = new SharedArrayBuffer(HEADER_BYTES + 8 * MOST_ARGUMENTS),
  ) {
    this.header = new Int32Array(buffer, 0, 4);
    this.numbers = new Float64Array(buffer, HEADER_BYTES);
  }

  get state(): number {
    return Atomics.load(this.header, STATE);
  }

  set state(state: number) {
    Atomics.store(this.header, STATE, state);
    if (Atomics.load(this.header, SLEEPERS) > 0) Atomics.notify(this.header, STATE);
  }

  /** Changes the state only if no other thread has done so first. */
  move(from: number, to: number): boolean {
    return Atomics.compareExchange(this.header, STATE, from, to) === from;
  }

  post(task: number, numbers: readonly number[]): void {
    this.header[TASK] = task;
    this.header[ARGUMENT_COUNT] = numbers.length;
    for (let k = 0; k < numbers.length; k++) this.numbers[k] = numbers[k];
    this.state = POSTED;
  }

  read(): { task: number; numbers: number[] } {
    const numbers = [];
    for (let k = 0; k < this.header[ARGUMENT_COUNT]; k++) numbers.push(this.numbers[k]);
    return { task: this.header[TASK], numbers };
  }

  waitUntil(reached: (state: number) => boolean): number {
    const sleepAt = performance.now() + SPIN_MILLISECONDS;
    for (let spins = 1; ; spins++) {
      const { state } = this;
      if (reached(state)) return state;
      if (spins % 64 !== 0 || performance.now() < sleepAt) continue;
      Atomics.add(this.header, SLEEPERS, 1);
      Atomics.wait(this.header, STATE, state);
      Atomics.sub(this.header, SLEEPERS, 1);
    }
  }
}
