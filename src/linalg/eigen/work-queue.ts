import { checkpoint } from "../runtime/interrupt";
import { integersAt } from "../runtime/memory";

const [POSTED, CLAIMED, DONE, HEADER] = [0, 1, 2, 16];
const CAPACITY = 512;
/** A piece's numbers, after the count of pieces that must be done before it. */
const SLOT = 16;

/**
 * A ring of pieces of work in the shared memory. One thread posts them in batches, and any thread runs them: those of
 * one batch in any order, and only after all earlier batches. A piece is a short list of addresses and counts.
 */
export class WorkQueue {
  static readonly LENGTH = HEADER + CAPACITY * SLOT;
  private readonly cells: Int32Array;

  /** `address` is that of LENGTH integers, zero at first. `run` must not throw. */
  constructor(
    readonly address: number,
    private readonly run: (piece: number[]) => void,
  ) {
    this.cells = integersAt(address, WorkQueue.LENGTH);
  }

  get posted(): number {
    return Atomics.load(this.cells, POSTED);
  }

  get done(): number {
    return Atomics.load(this.cells, DONE);
  }

  post(batch: number[][]): void {
    const earlier = this.posted;
    for (const piece of batch) {
      // A slot is read before it is claimed, so it is free once it has been.
      this.workUntil(this.posted - CAPACITY + 1);
      this.cells.set([earlier, ...piece], HEADER + SLOT * (this.posted % CAPACITY));
      Atomics.add(this.cells, POSTED, 1);
    }
  }

  /** Runs the next piece, or waits briefly for the batch before it. Returns false if none is left to claim. */
  step(): boolean {
    const { cells, done } = this;
    const next = Atomics.load(cells, CLAIMED);
    if (next === this.posted) return false;
    const slot = HEADER + SLOT * (next % CAPACITY);
    const [earlier, ...piece] = new Uint32Array(cells.buffer, this.address + 4 * slot, SLOT);
    if (done < earlier) this.awaitProgress(done);
    else if (Atomics.compareExchange(cells, CLAIMED, next, next + 1) === next) {
      this.run(piece);
      Atomics.add(cells, DONE, 1);
      Atomics.notify(cells, DONE);
    }
    return true;
  }

  /** Works, or waits for other threads, until `count` pieces are done. It is a checkpoint. */
  workUntil(count = this.posted): void {
    for (let done = this.done; done < count; done = this.done) {
      checkpoint();
      if (!this.step()) this.awaitProgress(done);
    }
  }

  /** Drops the pieces that no thread has claimed. */
  abandon(): void {
    Atomics.store(this.cells, CLAIMED, this.posted);
  }

  private awaitProgress(done: number): void {
    // A piece often ends sooner than a sleeping thread would wake.
    for (let spins = 0; spins < 20_000; spins++) if (this.done !== done) return;
    Atomics.wait(this.cells, DONE, done, 1);
  }
}
