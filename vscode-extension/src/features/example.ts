/** The program that the walkthrough proves. */

import { existsSync } from "node:fs";

import * as vscode from "vscode";

import type { Services } from "./services";

export function example({ context }: Services): vscode.Disposable[] {
  async function open(): Promise<void> {
    // A copy on disk, unlike an untitled buffer, can be saved without a dialog.
    const storage = vscode.Uri.file(context.globalStorageUri.fsPath);
    const copy = vscode.Uri.joinPath(storage, "example", "first-proof.prob");
    if (!existsSync(copy.fsPath)) {
      const original = vscode.Uri.joinPath(context.extensionUri, "walkthrough", "first-proof.prob");
      await vscode.workspace.fs.writeFile(copy, await vscode.workspace.fs.readFile(original));
    }
    await vscode.window.showTextDocument(copy, {
      viewColumn: vscode.ViewColumn.Beside,
      preview: false,
    });
  }

  return [vscode.commands.registerCommand("surely.openExample", open)];
}
