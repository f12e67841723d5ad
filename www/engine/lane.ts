// A queue for one Worker, which keeps only the newest question.

import type { Remote } from "comlink";
import type { Engine } from "./api.ts";
import { type Connect, type Connection, connectToWorker } from "./connection.ts";
import type { Edition } from "./modules.ts";
import type { Outcome } from "./outcome.ts";

/**
 * An idle Worker that does not answer within this is taken for dead. Less would recover sooner, but
 * would replace healthy Workers on a busy machine.
 */
const SILENCE_MS = 3000;
/** Less answers a new question sooner, but more often pays for starting a Worker. */
const USUAL_PATIENCE_MS = 300;

const CRASHED =
  "The engine stopped, and could not be started again. Reload the page to retry: the address keeps your case.";

export type Question<T> = (engine: Remote<Engine>) => Promise<Outcome<T>>;

interface Job {
  /** Does the work, and returns a function that hands over the answer. */
  work(engine: Remote<Engine>): Promise<() => void>;
  giveUp(): void;
}

let connect: Connect = connectToWorker;

/** Runs the engine somewhere other than in Workers. It must come before the first question. */
export function setConnections(source: Connect): void {
  connect = source;
}

/** A lane whose Worker runs the small edition of the engine. */
export const compareLane = (patienceMs?: number): Lane => new Lane(patienceMs, "compare");

export class Lane {
  private worker?: { connection: Connection; isLoaded: boolean };
  private waiting?: Job;
  private busy = false;
  private readonly patienceMs: number;
  private readonly edition: Edition;

  /** A job that has run for twice `patienceMs` is abandoned when a newer one is waiting. */
  constructor(patienceMs = USUAL_PATIENCE_MS, edition: Edition = "full") {
    [this.patienceMs, this.edition] = [patienceMs, edition];
  }

  /**
   * Answers arrive in the order of their questions. A question that is still waiting when the
   * next one comes is dropped.
   */
  ask<T>(question: Question<T>, answer: (outcome: Outcome<T>) => void): void {
    this.waiting = {
      work: (engine) => question(engine).then((outcome) => () => answer(outcome)),
      giveUp: () => answer({ fault: { message: CRASHED } }),
    };
    if (!this.busy) void this.drain();
  }

  /** Gives up the work in hand. */
  drop(): void {
    if (this.busy) this.idle();
  }

  /** Starts the Worker ahead of its first question. */
  warm(): void {
    if (!this.worker) this.idle();
  }

  private idle(): void {
    this.ask(
      async () => ({ value: null }),
      () => {},
    );
  }

  private async drain(): Promise<void> {
    this.busy = true;
    try {
      for (let job = this.waiting; job; job = this.waiting) {
        this.waiting = undefined;
        const deliver = (await this.try(job)) ?? (this.waiting ? undefined : await this.try(job));
        if (deliver) deliver();
        else if (!this.waiting) job.giveUp();
      }
    } finally {
      this.busy = false;
    }
  }

  /** Runs a job. If the Worker is lost on the way, the next try gets a new one. */
  private async try(job: Job): Promise<(() => void) | undefined> {
    let watch: ReturnType<typeof setInterval> | undefined;
    try {
      this.worker ??= { connection: connect(this.edition), isLoaded: false };
      const { worker } = this;
      const { connection } = worker;
      const { engine } = connection;
      return await new Promise((resolve, reject) => {
        connection.onCrash(reject);
        let hasAnswered = false;
        let waitedMs = 0;
        watch = setInterval(() => {
          // A Worker that is still downloading is neither dead nor worth replacing.
          if (!worker.isLoaded) return;
          waitedMs += this.patienceMs;
          const isSilent = !hasAnswered && waitedMs >= SILENCE_MS;
          if (waitedMs > this.patienceMs && (this.waiting || isSilent)) reject();
        }, this.patienceMs);
        const ready = (worker.isLoaded ? engine.ready() : connection.load()).then(() => {
          hasAnswered = worker.isLoaded = true;
        });
        const work = worker.isLoaded ? job.work(engine) : ready.then(() => job.work(engine));
        Promise.all([work, ready]).then(([deliver]) => resolve(deliver), reject);
      });
    } catch {
      this.worker?.connection.close();
      this.worker = undefined;
      return undefined;
    } finally {
      clearInterval(watch);
    }
  }
}
