/** Installs and restarts the server, and says what to do when that fails. */

import * as vscode from "vscode";

import { BadSetting } from "../server/locate";
import { messageOf } from "../server/problem";
import { NoPython } from "../server/python";
import { serverPath } from "../server/setup";
import { withoutLinks } from "./programCommand";
import type { Services } from "./services";

type Remedies = Record<string, () => unknown>;

export function serverControl({ connection, log }: Services): vscode.Disposable[] {
  const openSetting = () =>
    vscode.commands.executeCommand("workbench.action.openSettings", "surely.serverPath");
  const showLog = () => log.show();
  const restart = () => connection.restart();
  const reinstall = () => connection.install();

  async function install(): Promise<void> {
    if (connection.state === "installing") return;
    if (serverPath()) {
      const message = "The setting surely.serverPath chooses the server. Clear it first.";
      await offer("showInformationMessage", message, { "Open Setting": openSetting });
    } else if (connection.state === "ready") {
      const message = "Surely already has a server, and it is running.";
      await offer("showInformationMessage", message, { "Install Anyway": reinstall });
    } else {
      await connection.install();
    }
  }

  async function installWithChosenPython(): Promise<void> {
    const [python] = (await vscode.window.showOpenDialog({ title: "Choose Python" })) ?? [];
    if (python) await connection.install(python.fsPath);
  }

  function remediesFor(error: unknown): Remedies {
    if (error instanceof NoPython) {
      return { "Try Again": reinstall, "Choose Python…": installWithChosenPython };
    }
    if (error instanceof BadSetting) return { "Open Setting": openSetting };
    if (serverPath()) return { "Show Log": showLog, "Open Setting": openSetting };
    return { "Show Log": showLog, "Install Again": reinstall };
  }

  return [
    vscode.commands.registerCommand("surely.installServer", install),
    vscode.commands.registerCommand("surely.restart", restart),
    vscode.commands.registerCommand("surely.showLog", showLog),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    // The language client passes the other settings on to the running server.
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("surely.serverPath")) await restart();
    }),
    connection.onDidFail(async (error) => {
      log.error(messageOf(error));
      await offer("showErrorMessage", messageOf(error), remediesFor(error));
    }),
  ];
}

async function offer(
  show: "showInformationMessage" | "showErrorMessage",
  message: string,
  remedies: Remedies,
): Promise<void> {
  const choice = await vscode.window[show](withoutLinks(message), ...Object.keys(remedies));
  if (choice) await remedies[choice]?.();
}
