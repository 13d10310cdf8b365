/** Offers once to install the server, when a program is open and no server was found. */

import * as vscode from "vscode";

import type { Services } from "./services";

const OFFER =
  "Surely needs its server to verify this file. Install it now? It goes into a private " +
  "Python environment, with solvers that pip downloads.";

export function firstUse({ connection, current }: Services): vscode.Disposable[] {
  let isSettled = false;

  async function offer(): Promise<void> {
    if (connection.state === "installing") isSettled = true;
    if (isSettled || connection.state !== "missing" || !current.document) return;
    isSettled = true;
    const choice = await vscode.window.showInformationMessage(OFFER, "Install", "Use My Own");
    if (choice === "Install") await vscode.commands.executeCommand("surely.installServer");
    if (choice === "Use My Own") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "surely.serverPath");
    }
  }

  return [connection.onDidChange(offer), current.onDidChange(offer)];
}
