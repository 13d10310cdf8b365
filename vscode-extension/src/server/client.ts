import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  type InitializeParams,
  LanguageClient,
  RevealOutputChannelOn,
} from "vscode-languageclient/node";

import { PROGRAMS } from "../programs";
import type { Command } from "./host";

/** One run of the server. It shows no pop-ups and never restarts: `Connection` decides those. */
export class Client extends LanguageClient {
  constructor(server: Command, cwd: string, log: vscode.LogOutputChannel, onExit: () => void) {
    const executable = { command: server.program, args: [...server.args], options: { cwd } };
    super("surely", "Surely", executable, {
      documentSelector: PROGRAMS,
      initializationOptions: () => vscode.workspace.getConfiguration().get("surely"),
      synchronize: { configurationSection: "surely" },
      markdown: { isTrusted: false, supportHtml: false },
      outputChannel: log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          onExit();
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      },
    });
  }

  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { commands: { commands: ["surely.showProof"] } };
    // The status bar item shows progress, and a second spinner beside it would add nothing.
    params.capabilities.window = { ...params.capabilities.window, workDoneProgress: false };
  }
}
