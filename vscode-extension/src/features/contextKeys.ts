/** The keys that the manifest's menus and walkthrough depend on. */

import * as vscode from "vscode";

import type { Services } from "./services";

export function contextKeys({ connection, current }: Services): vscode.Disposable[] {
  function update(): void {
    const status = current.document && connection.statusOf(current.document);
    const keys = { ready: connection.state === "ready", running: status?.state === "running" };
    for (const [key, value] of Object.entries(keys)) {
      void vscode.commands.executeCommand("setContext", `surely.${key}`, value);
    }
  }

  return [connection.onDidChange(update), current.onDidChange(update)];
}
