/**
 * VS Code drops a pending update of code lenses when the editor loses the focus, which would leave
 * an old verdict above a `spec`. So every change asks for them a second time, a moment later.
 */

import * as vscode from "vscode";

import { PROGRAMS } from "../programs";
import type { Services } from "./services";

/** Longer than VS Code holds an update back. */
const DELAY_MS = 1000;

export function lensRefresh({ connection }: Services): vscode.Disposable[] {
  const changed = new vscode.EventEmitter<void>();
  let timer: NodeJS.Timeout | undefined;

  return [
    changed,
    vscode.languages.registerCodeLensProvider(PROGRAMS, {
      onDidChangeCodeLenses: changed.event,
      provideCodeLenses: () => [],
    }),
    connection.onDidChange(() => {
      clearTimeout(timer);
      timer = setTimeout(() => changed.fire(), DELAY_MS);
    }),
    new vscode.Disposable(() => clearTimeout(timer)),
  ];
}
