/** The panel that hosts the proof view. It follows the current program. */

import { setTimeout as sleep } from "node:timers/promises";

import * as vscode from "vscode";

import type { Answer, FromView, Tab, ToView } from "../messages";
import { page } from "../page";
import { fileName } from "../programs";
import type { Proof, Range } from "../protocol";
import { messageOf } from "../server/problem";
import { programCommand } from "./programCommand";
import type { Services } from "./services";

const REST_MS = 100;

const WITHOUT_SERVER = {
  starting: "Surely's server is starting…",
  installing: "Surely's server is being installed…",
  missing: "Surely's server is not installed. Run the command Surely: Install Server.",
  stopped: "Surely's server is not running. Run the command Surely: Restart Server.",
};

export function proofView(services: Services): vscode.Disposable[] {
  let panel: ProofPanel | undefined;

  const open = (tab: Tab) => (document: vscode.TextDocument, property: unknown) => {
    services.current.select(document);
    panel ??= new ProofPanel(services, () => (panel = undefined));
    panel.show(tab, typeof property === "string" ? property : undefined);
  };

  return [
    programCommand(services, "surely.showProof", open("result")),
    programCommand(services, "surely.simulate", open("simulation")),
    new vscode.Disposable(() => panel?.dispose()),
  ];
}

class ProofPanel {
  private readonly panel: vscode.WebviewPanel;
  private isDisposed = false;
  /** Sent again when the page loads, since it hears nothing before then. */
  private shown: ToView = { type: "show", tab: "result" };
  private isFetching = false;
  private isBehind = false;

  constructor(
    private readonly services: Services,
    onClose: () => void,
  ) {
    const { context, connection, current } = services;
    const assets = vscode.Uri.joinPath(context.extensionUri, "dist");
    this.panel = vscode.window.createWebviewPanel(
      "surely.proof",
      "Proof view",
      { viewColumn: besideProgram(current.document), preserveFocus: true },
      {
        enableScripts: true,
        enableFindWidget: true,
        retainContextWhenHidden: true,
        localResourceRoots: [assets],
      },
    );
    const { webview } = this.panel;
    this.panel.iconPath = vscode.Uri.joinPath(context.extensionUri, "media", "file.svg");
    webview.html = page(webview.asWebviewUri(assets).toString(), webview.cspSource);

    const listeners = vscode.Disposable.from(
      webview.onDidReceiveMessage((message: FromView) => this.receive(message)),
      connection.onDidChange(() => this.refresh()),
      current.onDidChange(() => this.refresh()),
      this.panel.onDidChangeViewState(() => this.refresh()),
    );
    this.panel.onDidDispose(() => {
      this.isDisposed = true;
      listeners.dispose();
      onClose();
    });
  }

  show(tab: Tab, property: string | undefined): void {
    this.shown = { type: "show", tab, property };
    this.post(this.shown);
    this.panel.reveal(undefined, true);
  }

  dispose(): void {
    this.panel.dispose();
  }

  /** One request at a time: a proof can be large, and every keystroke changes its status. */
  private async refresh(): Promise<void> {
    this.isBehind = true;
    if (this.isFetching) return;
    this.isFetching = true;
    while (this.isBehind && !this.isDisposed && this.panel.visible) {
      this.isBehind = false;
      this.post({ type: "proof", answer: await this.fetch() });
      await sleep(REST_MS);
    }
    this.isFetching = false;
  }

  private async fetch(): Promise<Answer<Proof>> {
    const { connection, current } = this.services;
    const document = current.document;
    this.panel.title = document ? `Proof view: ${fileName(document)}` : "Proof view";
    if (!document) return { error: "Open a .prob or .t2 file." };
    if (connection.state !== "ready") return { error: WITHOUT_SERVER[connection.state] };
    return answerOf(connection.request("surely/proof", document));
  }

  private async receive(message: FromView): Promise<void> {
    const { connection, current } = this.services;
    const document = current.document;
    if (message.type === "ready") {
      this.post(this.shown);
      await this.refresh();
    } else if (message.type === "verify") {
      await vscode.commands.executeCommand("surely.verify");
    } else if (document && message.type === "reveal") {
      await reveal(document, message.range, this.panel.viewColumn);
    } else if (document && message.type === "simulate") {
      const request = connection.request("surely/simulate", document, message.sampling);
      this.post({ type: "simulation", id: message.id, answer: await answerOf(request) });
    }
  }

  private post(message: ToView): void {
    if (!this.isDisposed) void this.panel.webview.postMessage(message);
  }
}

function answerOf<T>(request: Promise<T>): Promise<Answer<T>> {
  return request.then(
    (value) => ({ value }),
    (error: unknown) => ({ error: messageOf(error) }),
  );
}

function columnOf(document: vscode.TextDocument | undefined): vscode.ViewColumn | undefined {
  return vscode.window.visibleTextEditors.find((it) => it.document === document)?.viewColumn;
}

/** Never over the program, even when a walkthrough beside it has the focus. */
function besideProgram(document: vscode.TextDocument | undefined): vscode.ViewColumn {
  const active = vscode.window.tabGroups.activeTabGroup.viewColumn;
  const column = columnOf(document);
  return column === undefined || column === active ? vscode.ViewColumn.Beside : active;
}

async function reveal(
  document: vscode.TextDocument,
  { start, end }: Range,
  panelColumn: vscode.ViewColumn | undefined,
): Promise<void> {
  const otherColumn =
    panelColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
  await vscode.window.showTextDocument(document, {
    viewColumn: columnOf(document) ?? otherColumn,
    selection: new vscode.Range(start.line, start.character, end.line, end.character),
    // So that the keyboard can go on stepping through the view.
    preserveFocus: true,
  });
}
