// Many questions for one or more Workers.

import type { Lane, Question } from "./lane.ts";
import type { Outcome } from "./outcome.ts";

/**
 * Each lane takes the next question when it is free. The returned function cancels the rest, and
 * no answer arrives after it.
 */
export function askAll<Job, T>(
  lanes: Lane[],
  jobs: Job[],
  question: (job: Job) => Question<T>,
  answer: (job: Job, outcome: Outcome<T>) => void,
): () => void {
  let left: Job[] | undefined = [...jobs];
  const next = (lane: Lane): void => {
    const job = left?.shift();
    if (job === undefined) return;
    lane.ask(question(job), (outcome) => {
      if (!left) return;
      // With the engine itself at fault, the rest would only fail in the same way.
      if (outcome.fault && !outcome.fault.field) left = [];
      next(lane);
      answer(job, outcome);
    });
  };
  for (const lane of lanes) next(lane);
  return () => {
    left = undefined;
    for (const lane of lanes) lane.drop();
  };
}
