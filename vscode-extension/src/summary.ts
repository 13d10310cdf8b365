/** What the status bar says. */

import { MARKS } from "./marks";
import type { Mark, Status } from "./protocol";
import { duration } from "./wording";

export type ServerState = "starting" | "installing" | "ready" | "missing" | "stopped";

export interface Summary {
  /** Holds nothing from the user's file, since `$(name)` draws an icon here. */
  readonly text: string;
  readonly tooltip: string;
  readonly command: string;
  readonly tone?: "error" | "warning";
}

const OF_SERVER: Record<Exclude<ServerState, "ready">, Summary> = {
  starting: summary("sync~spin", "starting", "Show the log", "showLog"),
  installing: summary("sync~spin", "installing", "Show the log", "showLog"),
  missing: summary("cloud-download", "no server", "Install the server", "installServer", "warning"),
  stopped: summary("debug-disconnect", "stopped", "Restart the server", "restart", "warning"),
};

export function summarise(server: ServerState, status: Status | undefined): Summary {
  if (server !== "ready") return OF_SERVER[server];
  switch (status?.state) {
    case undefined:
    case "idle":
      return summary("play", "not verified", "Verify this file", "verify");
    case "stale":
      return summary("history", "stale", "The results are out of date. Verify again", "verify");
    case "invalid":
      return {
        ...summary("error", "cannot verify", "Show the problems in this file", ""),
        command: "workbench.actions.view.problems",
      };
    case "running":
      return running(status);
    case "done":
      return done(status);
  }
}

function running(status: Status): Summary {
  const total = status.properties.length;
  const progress = total > 1 ? ` ${total - tally(status, "running")}/${total}` : "";
  return summary("sync~spin", `verifying${progress}`, details(status, "Cancel"), "cancel");
}

function done(status: Status): Summary {
  const present = MARKS.filter((mark) => tally(status, mark) > 0);
  const text = present.map((mark) => `${tally(status, mark)} ${mark}`).join(", ");
  const took = status.seconds === null ? "" : `Took ${duration(status.seconds)}. `;
  const tooltip = details(status, `${took}Show the proof view`);
  if (present[0] === "verified") return summary("pass-filled", text, tooltip, "showProof");
  if (present[0] === "refuted") return summary("error", text, tooltip, "showProof", "error");
  return summary("question", text, tooltip, "showProof", "warning");
}

function tally(status: Status, mark: Mark): number {
  return status.properties.filter((property) => property.mark === mark).length;
}

function details(status: Status, action: string): string {
  return [...status.properties.map(({ name, mark }) => `${name}: ${mark}`), action].join("\n");
}

function summary(
  icon: string,
  text: string,
  tooltip: string,
  command: string,
  tone?: Summary["tone"],
): Summary {
  return { text: `$(${icon}) Surely: ${text}`, tooltip, command: `surely.${command}`, tone };
}
