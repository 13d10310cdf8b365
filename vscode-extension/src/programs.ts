/** Which documents are programs, and which of them the user means. */

import * as vscode from "vscode";

/** Other schemes are left out, so that the old side of a diff is not verified. */
export const PROGRAMS = ["prob", "t2"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

export function isProgram(document: vscode.TextDocument): boolean {
  return vscode.languages.match(PROGRAMS, document) > 0;
}

export function fileName(document: vscode.TextDocument): string {
  return document.uri.path.split("/").at(-1) ?? "";
}

export function programAt(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}

/** The program last edited. It stays current while the proof view or a walkthrough has focus. */
export class CurrentProgram implements vscode.Disposable {
  private latest: vscode.TextDocument | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly listeners = vscode.Disposable.from(
    this.changed,
    vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
    // A change of language closes and reopens the document.
    vscode.workspace.onDidOpenTextDocument(() => this.follow()),
    vscode.workspace.onDidCloseTextDocument(() => this.follow()),
  );

  constructor() {
    this.follow();
  }

  get document(): vscode.TextDocument | undefined {
    const visible = vscode.window.visibleTextEditors.map((editor) => editor.document);
    const candidates = this.latest ? [this.latest, ...visible] : visible;
    return candidates.find((document) => !document.isClosed && isProgram(document));
  }

  /** Whether the user is looking at it, rather than at a file of another language. */
  get isInView(): boolean {
    const active = vscode.window.activeTextEditor;
    if (active) return isProgram(active.document);
    return vscode.window.visibleTextEditors.some((editor) => editor.document === this.document);
  }

  select(document: vscode.TextDocument): void {
    this.latest = document;
    this.changed.fire();
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private follow(): void {
    const active = vscode.window.activeTextEditor?.document;
    if (active && isProgram(active)) this.latest = active;
    this.changed.fire();
  }
}
