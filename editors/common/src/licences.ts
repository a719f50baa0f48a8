// The licences that go with a bundle.

import * as fs from "node:fs";
import * as path from "node:path";

/** Copies those of `repository`, and of the packages that `bundledFiles` are from, to `target`. */
export function copyLicences(repository: string, bundledFiles: string[], target: string): void {
  fs.mkdirSync(target, { recursive: true });
  const packages = new Set(
    bundledFiles.flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
  );
  for (const folder of [repository, ...packages]) {
    const owner = folder === repository ? "nominal" : path.basename(folder);
    for (const name of fs.readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name))) {
      fs.copyFileSync(path.join(folder, name), path.join(target, `${owner}-${name}`));
    }
  }
}
