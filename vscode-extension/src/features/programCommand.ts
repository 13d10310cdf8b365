import * as vscode from "vscode";

import { programAt } from "../programs";
import { messageOf } from "../server/problem";
import type { Services } from "./services";

/**
 * Registers a command that acts on a program: the one whose URI a code lens or a menu passes,
 * or else the current one.
 */
export function programCommand(
  { current }: Services,
  name: string,
  action: (document: vscode.TextDocument, argument: unknown) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (target?: unknown, argument?: unknown) => {
    const uri = typeof target === "string" ? vscode.Uri.parse(target) : target;
    const document = (uri instanceof vscode.Uri && programAt(uri.toString())) || current.document;
    if (!document) {
      void vscode.window.showInformationMessage("Open a .prob or .t2 file first.");
      return;
    }
    try {
      await action(document, argument);
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
    }
  });
}

/** A notification turns `[text](command:…)` into a link, and a message may quote the user's file. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "] (");
}
