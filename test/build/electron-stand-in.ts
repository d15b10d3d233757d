// As much of Electron as the shell calls, with no window: see drive-shell.ts.
import { fork } from "node:child_process";
import { EventEmitter } from "node:events";
import { tmpdir } from "node:os";

type Handler = (request: Request) => Response | Promise<Response>;
type MenuItem = { label?: string; click?: () => void; submenu?: MenuItem[] };

/** Emits "load" with each address that the window is given, and "error box" and "message box" with their words. */
export const shown = new EventEmitter();
export const handlers = new Map<string, Handler>();
/** What the user will pick in the next file dialogs. */
export const picks: string[] = [];
export const menuItems: MenuItem[] = [];
export const engines: { kill(): boolean }[] = [];

const nothing = () => {};

export const app = Object.assign(new EventEmitter(), {
  requestSingleInstanceLock: () => true,
  whenReady: () => new Promise((resolve) => setImmediate(resolve)),
  getPath: tmpdir,
  quit: () => app.emit("will-quit", { preventDefault: nothing }),
  exit: (status = 0) => process.exit(status),
});

export const protocol = {
  registerSchemesAsPrivileged: nothing,
  // Electron makes a Request of its own, which has no signal.
  handle: (scheme: string, handler: Handler) =>
    handlers.set(scheme, (request) => handler(new Request(request, { signal: null }))),
};

const AS_UTILITY_PROCESS = `
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) {
    process.versions.electron = "45.0.0";
    process.on("disconnect", () => process.exit());
    process.parentPort = {
      postMessage: (message) => process.send(message),
      on: (event, listener) => process.on(event, (data) => listener({ data })),
    };
  }`;

export const utilityProcess = {
  fork(script: string, args: string[]) {
    const execArgv = ["--import", `data:text/javascript,${encodeURIComponent(AS_UTILITY_PROCESS)}`];
    const child = fork(script, args, { execArgv, serialization: "advanced" });
    engines.push(child);
    return Object.assign(child, { postMessage: (message: object) => child.send(message) });
  },
};

export class BrowserWindow extends EventEmitter {
  webContents = Object.assign(new EventEmitter(), {
    setWindowOpenHandler: nothing,
    session: { setPermissionRequestHandler: nothing, setPermissionCheckHandler: nothing },
  });
  isMinimized = () => false;
  focus = nothing;
  loadURL = async (url: string) => void shown.emit("load", url);
}

export const dialog = {
  showErrorBox(title: string, text: string) {
    if (!shown.emit("error box", `${title}: ${text}`)) console.error(`${title}: ${text}`);
  },
  async showMessageBox(_window: unknown, { message }: { message: string }) {
    shown.emit("message box", message);
    return { response: 0 };
  },
  showOpenDialog: async () => ({ filePaths: picks.splice(0, 1) }),
  showSaveDialog: async () => ({ filePath: picks.shift() ?? "" }),
};

export const Menu = {
  buildFromTemplate: (template: MenuItem[]) => menuItems.push(...template.flatMap(({ submenu = [] }) => submenu)),
  setApplicationMenu: nothing,
};
