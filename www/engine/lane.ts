// One Worker that always works on the newest question.

import { type Remote, wrap } from "comlink";
import { type Edition, moduleOf } from "./modules.ts";
import type { Engine, Outcome } from "./worker.ts";
import EngineWorker from "./worker.ts?worker";

/** An idle Worker that does not answer within this is dead. */
const SILENCE_MS = 3000;

const CRASHED =
  "The engine stopped, and could not be started again. Reload the page to retry: the address keeps your case.";

export type Question<T> = (engine: Remote<Engine>) => Promise<Outcome<T>>;

interface Job {
  /** Does the work, and returns a function that hands over the answer. */
  work(engine: Remote<Engine>): Promise<() => void>;
  giveUp(): void;
}

interface Hired {
  worker: Worker;
  engine: Remote<Engine>;
  loaded: boolean;
}

function hire(): Hired {
  const worker = new EngineWorker();
  return { worker, engine: wrap<Engine>(worker), loaded: false };
}

export const compareLane = (patienceMs?: number): Lane => new Lane(patienceMs, "compare");

export class Lane {
  private hired?: Hired;
  private waiting?: Job;
  private busy = false;
  private readonly patienceMs: number;
  private readonly edition: Edition;

  /** A job that has run for twice `patienceMs` is abandoned when a newer one is waiting. */
  constructor(patienceMs = 300, edition: Edition = "whole") {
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
    if (!this.hired) this.idle();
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
      this.hired ??= hire();
      const hired = this.hired;
      return await new Promise((resolve, reject) => {
        hired.worker.onerror = reject;
        let [heard, waited] = [false, 0];
        // A Worker that is still downloading is neither dead nor worth replacing.
        watch = setInterval(() => {
          if (!hired.loaded) return;
          waited += this.patienceMs;
          if (waited > this.patienceMs && (this.waiting || (!heard && waited >= SILENCE_MS))) reject();
        }, this.patienceMs);
        const answered = hired.loaded
          ? hired.engine.ready()
          : moduleOf(this.edition).then((module) => hired.engine.ready(module));
        const ready = answered.then(() => {
          heard = hired.loaded = true;
        });
        const work = hired.loaded ? job.work(hired.engine) : ready.then(() => job.work(hired.engine));
        Promise.all([work, ready]).then(([deliver]) => resolve(deliver), reject);
      });
    } catch {
      this.hired?.worker.terminate();
      this.hired = undefined;
      return undefined;
    } finally {
      clearInterval(watch);
    }
  }
}
