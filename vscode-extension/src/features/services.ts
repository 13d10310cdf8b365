import type * as vscode from "vscode";

import type { CurrentProgram } from "../programs";
import type { Connection } from "../server/connection";

/** A feature is a function from these to the things that it must dispose of. */
export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly connection: Connection;
  readonly current: CurrentProgram;
  readonly log: vscode.LogOutputChannel;
}
