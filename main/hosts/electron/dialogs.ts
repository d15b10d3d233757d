import { existsSync } from "node:fs";
import { basename } from "node:path";
import { type BrowserWindow, dialog } from "electron";
import type { FileChoice } from "./messages.ts";

const filters = [{ name: "Flyby workspace", extensions: ["flyby"] }];

export async function chooseStrain(window: BrowserWindow, choice: FileChoice): Promise<string[]> {
  const properties = [choice === "files" ? "openFile" : "openDirectory", "multiSelections"] as const;
  return (await dialog.showOpenDialog(window, { title: "Add strain", properties: [...properties] })).filePaths;
}

export async function chooseWorkspace(window: BrowserWindow): Promise<string | undefined> {
  return (await dialog.showOpenDialog(window, { properties: ["openFile"], filters })).filePaths[0];
}

/** Gives a name that no file has. The system's dialog may offer to replace one, but a workspace holds hours of labels. */
export async function nameNewWorkspace(window: BrowserWindow): Promise<string | undefined> {
  for (let defaultPath = "workspace.flyby"; ; ) {
    const { filePath } = await dialog.showSaveDialog(window, { title: "New workspace", defaultPath, filters });
    if (!filePath) return undefined;
    // Linux's dialogs add no ending.
    const path = /\.flyby$/i.test(filePath) ? filePath : `${filePath}.flyby`;
    if (!existsSync(path)) return path;
    const { response } = await dialog.showMessageBox(window, {
      type: "warning",
      message: `${basename(path)} already exists.`,
      detail: "Flyby never replaces a workspace. To go on with that one, use Open Workspace.",
      buttons: ["Choose Another Name", "Cancel"],
      cancelId: 1,
    });
    if (response === 1) return undefined;
    defaultPath = path;
  }
}

/** Without being asked, Electron would silently refuse to close a page that holds something unsaved. */
export function mayLoseUnsaved(window: BrowserWindow): boolean {
  const buttons = ["Stay", "Close and Lose It"];
  const message = "A note or label is not saved yet.";
  return dialog.showMessageBoxSync(window, { type: "warning", message, buttons, defaultId: 0, cancelId: 0 }) === 1;
}
