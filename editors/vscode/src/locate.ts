// Finds the server's program.

import * as fs from "node:fs";
import * as path from "node:path";

export const PROGRAM = process.platform === "win32" ? "nominal.exe" : "nominal";

/** Where the server may be. */
export interface Places {
  /** The value of `nominal.server.path`. */
  setting: string;
  /** The folder of the extension that holds its own server. */
  bundle: string;
  /** What a relative setting starts from. An untrusted workspace gives none. */
  trustedFolder: string | undefined;
  home: string;
  searchPath: string;
}

/** Returns an absolute path, or throws a message for the user. */
export function locateServer(places: Places): string {
  const setting = places.setting.trim();
  const found = candidates(setting, places).find(isProgram);
  if (found !== undefined) return found;

  if (setting === "") {
    throw new Error(
      "This copy of the extension has no server, and `nominal` is not on the PATH. " +
        "Run `cargo install --path server` in its repository, or set nominal.server.path.",
    );
  }
  throw new Error(
    `nominal.server.path is "${setting}", but no program is there. ` +
      "Correct it, or clear it to use the server that came with the extension.",
  );
}

function candidates(
  setting: string,
  { bundle, trustedFolder, home, searchPath }: Places,
): string[] {
  // A relative entry would mean the workspace, trusted or not.
  const onPath = searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const installed = [...onPath, path.join(home, ".cargo", "bin")];
  if (setting === "") return [bundle, ...installed].map((folder) => path.join(folder, PROGRAM));

  const file =
    process.platform === "win32" && path.extname(setting) === "" ? `${setting}.exe` : setting;
  if (path.isAbsolute(file)) return [file];
  if (/^~[/\\]/.test(file)) return [path.join(home, file.slice(2))];
  if (path.basename(file) === file) return installed.map((folder) => path.join(folder, file));
  if (trustedFolder !== undefined) return [path.join(trustedFolder, file)];
  throw new Error(
    `nominal.server.path is "${setting}", and a relative path needs an open folder that you trust.`,
  );
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
