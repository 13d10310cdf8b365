import { setTimeout as sleep } from "node:timers/promises";

/** Long enough for a slow, busy machine. Only a failing test waits this long. */
export const PATIENCE = 90_000;

/** Repeats an attempt until it stops throwing, and gives its result. */
export async function eventually(attempt, patience = PATIENCE) {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}
