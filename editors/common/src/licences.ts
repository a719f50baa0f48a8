// The licences that go with a bundle.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";

/** What a bundle is made of. */
export interface Contents {
  repository: string;
  /** The inputs of its scripts. */
  files: string[];
  /** The Cargo package that is compiled into it. */
  crate: string;
}

interface Metadata {
  packages: { name: string; version: string; license: string | null; manifest_path: string }[];
}

/** Writes ours, those of the npm packages, and `crates.txt`, to the folder `target`. */
export function writeLicences({ repository, files, crate }: Contents, target: string): void {
  fs.mkdirSync(target, { recursive: true });
  const packages = new Set(
    files.flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
  );
  for (const folder of [repository, ...packages]) {
    const owner = folder === repository ? "nominal" : path.basename(folder);
    for (const file of licencesIn(folder)) {
      fs.copyFileSync(file, path.join(target, `${owner}-${path.basename(file)}`));
    }
  }
  fs.writeFileSync(path.join(target, "crates.txt"), crateLicences(repository, crate));
}

/** Many crates have the same text, which is given once. */
function crateLicences(repository: string, crate: string): string {
  const cargo = (command: string) =>
    execFileSync("cargo", [...command.split(" "), "--locked", "--quiet"], {
      cwd: repository,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
  const tree = cargo(`tree --package ${crate} --edges normal,no-proc-macro --prefix none`);
  const used = new Set(tree.split(/\r?\n/));
  const { packages } = JSON.parse(cargo("metadata --format-version 1")) as Metadata;

  const owners = new Map<string, string[]>();
  for (const { name, version, license, manifest_path } of packages) {
    // One of our own is listed with its path, and so is not found.
    if (!used.has(`${name} v${version}`)) continue;
    const files = licencesIn(path.dirname(manifest_path));
    const texts = files.map((file) => fs.readFileSync(file, "utf8").trim());
    if (texts.length === 0) texts.push(`Licensed under ${license ?? "terms of its own"}.`);
    for (const text of texts) owners.set(text, [...(owners.get(text) ?? []), `${name} ${version}`]);
  }
  return Array.from(owners, ([text, names]) => `==== ${names.join(", ")}\n\n${text}\n`).join("\n");
}

function licencesIn(folder: string): string[] {
  const entries = fs.readdirSync(folder, { withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile() && /^licen[cs]e/i.test(entry.name));
  return files.map(({ name }) => path.join(folder, name));
}
