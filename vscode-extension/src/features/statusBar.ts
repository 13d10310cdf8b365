import * as vscode from "vscode";

import { summarise } from "../summary";
import type { Services } from "./services";

export function statusBar({ connection, current }: Services): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "Surely";

  function draw(): void {
    if (!current.document || !current.isInView) return item.hide();
    const summary = summarise(connection.state, connection.statusOf(current.document));
    item.text = summary.text;
    item.tooltip = summary.tooltip;
    item.command = summary.command;
    item.backgroundColor =
      summary.tone && new vscode.ThemeColor(`statusBarItem.${summary.tone}Background`);
    item.show();
  }

  return [
    item,
    connection.onDidChange(draw),
    current.onDidChange(draw),
    vscode.window.onDidChangeVisibleTextEditors(draw),
  ];
}
