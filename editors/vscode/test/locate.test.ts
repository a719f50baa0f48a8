import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { locateServer, type Places, PROGRAM } from "../src/locate";

const root = fs.mkdtempSync(path.join(os.tmpdir(), "nominal-locate-"));
after(() => {
  fs.rmSync(root, { recursive: true });
});

for (const folder of ["bundle", "bin", "home/.cargo/bin", "project/build"]) {
  fs.mkdirSync(path.join(root, folder), { recursive: true });
  fs.writeFileSync(path.join(root, folder, PROGRAM), "", { mode: 0o755 });
}

/** The folder, under the root, in which the server is found. */
function locate(changes: Partial<Places>): string {
  const program = locateServer({
    setting: "",
    bundle: path.join(root, "bundle"),
    trustedFolder: path.join(root, "project"),
    home: path.join(root, "home"),
    searchPath: path.join(root, "bin"),
    ...changes,
  });
  return path.relative(root, path.dirname(program));
}

void test("with no setting: the bundled server, then the PATH, then Cargo's folder", () => {
  assert.equal(locate({}), "bundle");
  assert.equal(locate({ bundle: root }), "bin");
  assert.equal(locate({ bundle: root, searchPath: "" }), "home/.cargo/bin");
  assert.throws(() => locate({ bundle: root, searchPath: "", home: root }), /cargo install/);
});

void test("the setting is a path or a name", () => {
  assert.equal(locate({ setting: path.join(root, "bin", PROGRAM) }), "bin");
  assert.equal(locate({ setting: "~/.cargo/bin/nominal" }), "home/.cargo/bin");
  assert.equal(locate({ setting: "build/nominal" }), "project/build");
  assert.equal(locate({ setting: "nominal" }), "bin");
});

void test("a wrong setting is reported, not passed over", () => {
  assert.throws(() => locate({ setting: "missing" }), /nominal.server.path is "missing"/);
  assert.throws(() => locate({ setting: root }), /no program is there/);
});

void test("no relative path leads into an untrusted workspace", () => {
  assert.throws(
    () => locate({ setting: "build/nominal", trustedFolder: undefined }),
    /folder that you trust/,
  );
  const searchPath = path.relative(".", path.join(root, "project/build"));
  assert.equal(locate({ setting: "nominal", searchPath }), "home/.cargo/bin");
});
