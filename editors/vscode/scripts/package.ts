// Builds nominal.vsix for this platform, around the server in $NOMINAL or else the release build.

import { EXAMPLES } from "@nominal/common/examples";
import { writeLicences } from "@nominal/common/licences";
import { createVSIX } from "@vscode/vsce";
import * as esbuild from "esbuild";
import * as fs from "node:fs";
import * as path from "node:path";
import { PROGRAM } from "../src/locate";

const REPOSITORY = path.resolve("../..");

async function main(): Promise<void> {
  const server = process.env.NOMINAL ?? path.join(REPOSITORY, "target", "release", PROGRAM);
  if (!fs.existsSync(server))
    throw new Error(`There is no server at ${server}. Run \`cargo build --release\` first.`);

  fs.rmSync("dist", { recursive: true, force: true });
  const extension = await esbuild.build({
    entryPoints: ["src/extension.ts"],
    outfile: "dist/extension.js",
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
    metafile: true,
  });
  const webview = await esbuild.build({
    entryPoints: ["webview/main.ts", "webview/page.css"],
    outdir: "dist/webview",
    bundle: true,
    minify: true,
    target: "chrome122",
    metafile: true,
  });
  fs.copyFileSync(server, path.join("dist", PROGRAM));
  for (const { file } of EXAMPLES)
    fs.cpSync(path.join(REPOSITORY, "examples", file), path.join("dist", "examples", file));
  const bundled = [extension, webview].flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeLicences({ repository: REPOSITORY, files: bundled, crate: "nominal" }, "dist/licences");

  await createVSIX({
    packagePath: "nominal.vsix",
    target: platform(),
    dependencies: false,
    allowMissingRepository: true,
    // vsce looks for a single licence, at the root.
    skipLicense: true,
  });
}

/** The name that VS Code has for this platform. */
function platform(): string {
  const system = fs.existsSync("/etc/alpine-release") ? "alpine" : process.platform;
  return `${system}-${process.arch === "arm" ? "armhf" : process.arch}`;
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
