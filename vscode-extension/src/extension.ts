import * as vscode from "vscode";

import { commands } from "./features/commands";
import { contextKeys } from "./features/contextKeys";
import { example } from "./features/example";
import { firstUse } from "./features/firstUse";
import { gutter } from "./features/gutter";
import { lensRefresh } from "./features/lensRefresh";
import { proofView } from "./features/proofView";
import { serverControl } from "./features/serverControl";
import type { Services } from "./features/services";
import { statusBar } from "./features/statusBar";
import { CurrentProgram } from "./programs";
import { Connection } from "./server/connection";
import { Setup } from "./server/setup";

const FEATURES = [
  commands,
  contextKeys,
  example,
  firstUse,
  gutter,
  lensRefresh,
  proofView,
  serverControl,
  statusBar,
];

let connection: Connection | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Surely", { log: true });
  const current = new CurrentProgram();
  connection = new Connection(new Setup(context, log), log);
  const services: Services = { context, connection, current, log };
  context.subscriptions.push(log, current, ...FEATURES.flatMap((feature) => feature(services)));
  void connection.restart();
}

export async function deactivate(): Promise<void> {
  await connection?.close();
}
