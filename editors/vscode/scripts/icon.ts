// Draws media/icon.png from media/icon.svg, since an extension's icon may not be an SVG:
//
//     CHROMIUM=$(command -v chromium) npx tsx scripts/icon.ts

import * as fs from "node:fs";
import { chromium } from "playwright-core";
import { variable } from "../test/workbench";

async function main(): Promise<void> {
  const browser = await chromium.launch({ executablePath: variable("CHROMIUM") });
  const page = await browser.newPage({ viewport: { width: 256, height: 256 } });
  await page.setContent(`<body style="margin: 0">${fs.readFileSync("media/icon.svg", "utf8")}`);
  await page.screenshot({ path: "media/icon.png", omitBackground: true });
  await browser.close();
}

void main();
