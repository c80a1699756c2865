// Starts `tangor lsp`, and adds the command that shows a function's C.
import * as vscode from "vscode";
import { ExecuteCommandRequest, LanguageClient } from "vscode-languageclient/node";

const LANGUAGES = ["tangor", "brane", "shark", "kalmar"];

let client: LanguageClient | undefined;

function newClient(): LanguageClient {
  const settings = vscode.workspace.getConfiguration("tangor");
  const server = {
    command: settings.get("path", "tangor"),
    args: ["lsp", ...settings.get<string[]>("arguments", [])],
  };
  const documentSelector = LANGUAGES.flatMap((language) => [
    { language, scheme: "file" },
    { language, scheme: "untitled" },
  ]);
  return new LanguageClient("tangor", "Tangor", server, { documentSelector });
}

async function stop(): Promise<void> {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) {
    await stopping.dispose();
  }
}

// The client reports a server that does not start, and the command can then try again.
async function restart(): Promise<void> {
  await stop();
  client = newClient();
  await client.start().catch(() => undefined);
}

// The server answers by asking the editor to open a file.
async function showC(): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!client || !editor) {
    return;
  }
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(
    editor.document,
    editor.selection.active,
  );
  try {
    await client.sendRequest(ExecuteCommandRequest.type, {
      command: "tangor.showC",
      arguments: [place],
    });
  } catch (error) {
    void vscode.window.showWarningMessage(error instanceof Error ? error.message : String(error));
  }
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    vscode.commands.registerCommand("tangor.showCAtCursor", showC),
    vscode.commands.registerCommand("tangor.restart", restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("tangor")) {
        await restart();
      }
    }),
  );
  await restart();
}

export const deactivate = stop;
