import { join } from "node:path";
import { app, BrowserWindow, dialog, protocol } from "electron";
import { messageOf } from "../../../core/input-error.ts";
import { withAborts } from "./aborts.ts";
import { chooseStrain, chooseWorkspace, mayLoseUnsaved, nameNewWorkspace } from "./dialogs.ts";
import { type EngineProcess, startEngine } from "./engine-process.ts";
import { APP_URL, type LaunchRequest, readLaunchRequest } from "./launch-request.ts";
import { setMenu } from "./menu.ts";

let window: BrowserWindow | undefined;
let current: EngineProcess | undefined;
let firstRequest = readLaunchRequest(process.argv, process.cwd());
/** Workspaces are opened one after another. Undefined until Electron is ready. */
let showing: Promise<void> | undefined;

function createWindow(): BrowserWindow {
  const webPreferences = { sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false };
  const created = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1100,
    minHeight: 640,
    show: false,
    webPreferences,
  });
  created.once("ready-to-show", () => created.show());
  const { webContents } = created;
  webContents.setWindowOpenHandler(() => ({ action: "deny" }));
  webContents.on("will-navigate", (event) => {
    if (!event.url.startsWith(APP_URL)) event.preventDefault();
  });
  webContents.on("will-prevent-unload", (event) => {
    if (mayLoseUnsaved(created)) event.preventDefault();
  });
  webContents.session.setPermissionRequestHandler((_contents, _permission, allow) => allow(false));
  webContents.session.setPermissionCheckHandler(() => false);
  return created;
}

function onCrash(engine: EngineProcess): void {
  if (engine !== current) return;
  current = undefined;
  dialog.showErrorBox(
    "Flyby's engine has stopped",
    `All that was saved in ${engine.path} is kept, and it will be opened again. Resume the work that was under way; ` +
      "if memory is short, with fewer threads.",
  );
  receive({ workspacePath: engine.path, route: "" });
}

/** A workspace that cannot be opened leaves the one before it as it was, with its jobs running. */
async function show({ workspacePath, route }: LaunchRequest): Promise<void> {
  const path = workspacePath ?? current?.path ?? join(app.getPath("userData"), "workspace.flyby");
  const previous = current;
  try {
    if (path !== previous?.path)
      current = await startEngine(path, { chooseFiles: (choice) => chooseStrain(window!, choice), onCrash });
  } catch (error) {
    dialog.showErrorBox("The workspace could not be opened", messageOf(error));
    if (!window) app.exit(1);
    return;
  }
  window ??= createWindow();
  if (window.isMinimized()) window.restore();
  if (previous) window.focus();
  // A change of the hash alone would keep the page, and with it what it had read before.
  const loading = (current !== previous || route) && window.loadURL(`${APP_URL}?opened=${Date.now()}#${route}`);
  await Promise.all([loading, current !== previous && previous?.close()]);
}

function start(): void {
  protocol.handle(
    "app",
    withAborts((request, signal) => current?.answer(request, signal) ?? new Response(null, { status: 503 })),
  );
  const open = (workspacePath?: string) => workspacePath && receive({ workspacePath, route: "" });
  setMenu({
    newWorkspace: () => window && nameNewWorkspace(window).then(open),
    openWorkspace: () => window && chooseWorkspace(window).then(open),
  });
  showing = Promise.resolve();
  receive(firstRequest);
}

function receive(request: LaunchRequest): void {
  if (showing) showing = showing.then(() => show(request)).catch(console.error);
  else firstRequest = request;
}

protocol.registerSchemesAsPrivileged([
  { scheme: "app", privileges: { standard: true, secure: true, supportFetchAPI: true } },
]);

if (app.requestSingleInstanceLock(firstRequest)) {
  app.on("second-instance", (_event, _argv, _folder, request) => receive(request as LaunchRequest));
  app.on("open-file", (event, workspacePath) => {
    event.preventDefault();
    receive({ workspacePath, route: "" });
  });
  app.on("window-all-closed", () => app.quit());
  app.on("will-quit", (event) => {
    if (!current) return;
    event.preventDefault();
    void current.close().finally(() => app.exit());
  });
  // Not awaited: Electron becomes ready only after this module has finished loading.
  void app.whenReady().then(start);
} else {
  app.quit();
}
