/** The life of the server, and the latest status that it gave for each document. */

import * as vscode from "vscode";

import { asOf } from "../marks";
import type { Requests, Status } from "../protocol";
import type { ServerState } from "../summary";
import { Client } from "./client";
import type { Command } from "./host";
import { Problem, messageOf } from "./problem";
import type { Setup } from "./setup";

/** A server that dies is started again, unless it died this recently before. */
const CRASH_LOOP_MS = 60_000;
/** Anything that takes longer to answer `initialize` is not our server. */
const START_MS = 90_000;

export class Connection {
  private currentState: ServerState = "starting";
  private client: Client | undefined;
  private lastCrash = -Infinity;
  /** Starts, stops and installs take turns. */
  private queue = Promise.resolve();
  private readonly statuses = new Map<string, Status>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly failed = new vscode.EventEmitter<unknown>();
  private readonly closing = vscode.workspace.onDidCloseTextDocument((document) =>
    this.statuses.delete(document.uri.toString()),
  );

  /** Fires when the state of the server, or the status of any document, has changed. */
  readonly onDidChange = this.changed.event;
  readonly onDidFail = this.failed.event;

  constructor(
    private readonly setup: Setup,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  get state(): ServerState {
    return this.currentState;
  }

  statusOf(document: vscode.TextDocument): Status | undefined {
    const status = this.statuses.get(document.uri.toString());
    return status && asOf(status, document.version);
  }

  async request<Method extends keyof Requests>(
    method: Method,
    document: vscode.TextDocument,
    params: Requests[Method]["params"] = {},
  ): Promise<Requests[Method]["result"]> {
    await this.queue;
    if (!this.client) throw new Problem("Surely's server is not running.");
    const uri = this.client.code2ProtocolConverter.asUri(document.uri);
    return this.client.sendRequest(method, { textDocument: { uri }, ...params });
  }

  restart(): Promise<void> {
    return this.inTurn(async () => {
      await this.stop("starting");
      await this.start();
    });
  }

  install(python?: string): Promise<void> {
    return this.inTurn(async () => {
      // Windows cannot replace the files of a running server.
      await this.stop("installing");
      try {
        await this.setup.install(python);
      } finally {
        await this.start();
      }
    });
  }

  async close(): Promise<void> {
    await this.stop("stopped");
    vscode.Disposable.from(this.closing, this.changed, this.failed).dispose();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(work).catch((error: unknown) => {
      if (this.state === "starting") this.enter("stopped");
      if (!(error instanceof vscode.CancellationError)) this.failed.fire(error);
    });
    return this.queue;
  }

  private async start(): Promise<void> {
    this.enter("starting");
    const server = await this.setup.findServer();
    if (server) this.client = await this.launch(server);
    this.enter(server ? "ready" : "missing");
  }

  private async launch(server: Command): Promise<Client> {
    this.log.info(`Starting ${[server.program, ...server.args].join(" ")}`);
    let timer: NodeJS.Timeout | undefined;
    let giveUp: (error: Error) => void;
    const failure = new Promise<never>((_, reject) => {
      giveUp = reject;
      timer = setTimeout(() => reject(new Error("It did not answer.")), START_MS);
    });
    const client: Client = new Client(server, this.setup.storage, this.log, () => {
      if (this.client === client) this.recover();
      else giveUp(new Error("It exited."));
    });
    client.onNotification("surely/status", (status: Status) => {
      this.statuses.set(client.protocol2CodeConverter.asUri(status.uri).toString(), status);
      this.changed.fire();
    });
    try {
      await Promise.race([client.start(), failure]);
      return client;
    } catch (error) {
      client.serverProcess?.kill();
      this.log.error(messageOf(error));
      throw new Problem(`Surely's server did not start (${server.program}). The log may say why.`);
    } finally {
      clearTimeout(timer);
    }
  }

  private recover(): void {
    const isLooping = Date.now() - this.lastCrash < CRASH_LOOP_MS;
    this.lastCrash = Date.now();
    void this.inTurn(async () => {
      await this.stop("starting");
      if (isLooping) throw new Problem("Surely's server keeps stopping. The log may say why.");
      await this.start();
    });
  }

  private async stop(next: ServerState): Promise<void> {
    const client = this.client;
    this.client = undefined;
    this.enter(next);
    client?.diagnostics?.clear();
    await client?.dispose().catch((error: unknown) => this.log.warn(messageOf(error)));
    this.statuses.clear();
    this.changed.fire();
  }

  private enter(state: ServerState): void {
    this.currentState = state;
    this.changed.fire();
  }
}
