/** Verify, cancel and export. */

import * as path from "node:path";

import * as vscode from "vscode";

import { fileName } from "../programs";
import { Problem } from "../server/problem";
import { programCommand, withoutLinks } from "./programCommand";
import type { Services } from "./services";

export function commands(services: Services): vscode.Disposable[] {
  const { connection } = services;

  async function exportCertificate(document: vscode.TextDocument): Promise<void> {
    if (!connection.statusOf(document)?.hasCertificate) {
      throw new Problem("There is no certificate until a property is verified or refuted.");
    }
    const target = await vscode.window.showSaveDialog({
      title: "Export Certificate",
      defaultUri: besideProgram(document),
      filters: { Certificate: ["json"] },
    });
    if (!target) return;
    await connection.request("surely/exportCertificate", document, { target: target.toString() });
    const name = path.basename(target.fsPath);
    const message = `Saved. To check it again: surely recheck ${fileName(document)} ${name}`;
    void vscode.window.showInformationMessage(withoutLinks(message));
  }

  return [
    programCommand(services, "surely.verify", (it) => connection.request("surely/verify", it)),
    programCommand(services, "surely.cancel", (it) => connection.request("surely/cancel", it)),
    programCommand(services, "surely.exportCertificate", exportCertificate),
  ];
}

function besideProgram(document: vscode.TextDocument): vscode.Uri | undefined {
  if (document.isUntitled) return undefined;
  const { dir, name } = path.parse(document.uri.fsPath);
  return vscode.Uri.file(path.join(dir, `${name}.cert.json`));
}
