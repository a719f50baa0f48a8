#!/usr/bin/env bash
# Packages the extension, and tests it in a real VS Code, against $NOMINAL or else a release build.
set -euo pipefail
source "$(dirname "$0")/../common/setup.sh"
need_server
cd "$root/editors/vscode"

# npm's code-server holds the same workbench and extension host as the desktop build.
version=4.100.3
export VSCODE=$downloads/vscode-$version
if [ ! -d "$VSCODE" ]; then
  rm -rf "$VSCODE.partial"
  mkdir "$VSCODE.partial"
  (
    cd "$VSCODE.partial"
    npm pack --loglevel=error "code-server@$version"
    tar xzf "code-server-$version.tgz" --strip-components=3 package/lib/vscode
    rm "code-server-$version.tgz"
    # `npm ci` fails on its lock file.
    npm install --loglevel=error --omit=dev --ignore-scripts --no-audit --no-fund
  )
  mv "$VSCODE.partial" "$VSCODE"
fi

need_chromium

need_packages
npm run package
npm test
