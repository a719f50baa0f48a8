#!/usr/bin/env bash
# Builds the playground into editors/web/dist. Needs Rust and Node.js.
set -euo pipefail
source "$(dirname "$0")/../common/setup.sh"

"$root/editors/web/scripts/analyser.sh"
need_packages
npm --prefix "$root/editors/web" run bundle
