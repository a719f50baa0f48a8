// Builds dist/index.html, which holds the whole playground, so that it needs nothing of its host.

import { EXAMPLES } from "@nominal/common/examples";
import { writeLicences } from "@nominal/common/licences";
import * as esbuild from "esbuild";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import * as path from "node:path";
import { gzipSync } from "node:zlib";

const REPOSITORY = path.resolve("../..");

/** What has gone into the bundles. */
const bundledFiles: string[] = [];

function main(): void {
  const analysis = gzipSync(fs.readFileSync("generated/analyser_bg.wasm"), { level: 9 });
  const script = bundle("src/main.ts", {
    EXAMPLE_TEXTS: exampleTexts(),
    WORKER_SCRIPT: bundle("worker/main.ts"),
    LIVE_VIEW_STYLE: bundle("src/panes/live.css"),
    PACKED_ANALYSIS: analysis.toString("base64"),
  });
  const parts: Record<string, string> = {
    policy: policy(script),
    style: `<style>${bundle("src/style.css")}</style>`,
    script: `<script>${script}</script>`,
  };
  const template = fs.readFileSync("src/index.html", "utf8");
  const page = template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => parts[name] ?? "");

  fs.rmSync("dist", { recursive: true, force: true });
  const contents = { repository: REPOSITORY, files: bundledFiles, crate: "nominal-analyser" };
  writeLicences(contents, "dist/licences");
  fs.writeFileSync("dist/index.html", page);
  const sizes = `${megabytes(Buffer.from(page))} MB, or ${megabytes(gzipSync(page))} MB in gzip`;
  console.log(`${path.resolve("dist/index.html")}: ${sizes}`);
}

/** `constants` are those of `src/built.d.ts`. */
function bundle(entry: string, constants: Record<string, unknown> = {}): string {
  const definitions = Object.entries(constants).map(([name, value]): [string, string] => [
    name,
    JSON.stringify(value),
  ]);
  const { outputFiles, metafile } = esbuild.buildSync({
    entryPoints: [entry],
    define: Object.fromEntries(definitions),
    bundle: true,
    minify: true,
    target: "es2022",
    metafile: true,
    write: false,
  });
  bundledFiles.push(...Object.keys(metafile.inputs));
  return outputFiles.map(({ text }) => text).join("");
}

function exampleTexts(): Record<string, string> {
  const textOf = (file: string) => fs.readFileSync(path.join(REPOSITORY, "examples", file), "utf8");
  return Object.fromEntries(EXAMPLES.map(({ file }) => [file, textOf(file)]));
}

/** Only our own script runs, and nothing can be fetched. CodeMirror needs styles of its own. */
function policy(script: string): string {
  const hash = createHash("sha256").update(script).digest("base64");
  return [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
  ].join("; ");
}

function megabytes(data: Buffer): string {
  return (data.length / 1e6).toFixed(2);
}

main();
