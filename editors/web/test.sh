#!/usr/bin/env bash
# Builds the playground, and tests it in Chromium.
set -euo pipefail
source "$(dirname "$0")/../common/setup.sh"

need_chromium
"$root/editors/web/build.sh"
npm --prefix "$root/editors/web" test
