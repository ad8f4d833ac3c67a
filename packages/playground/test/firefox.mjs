import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export const IS_FIREFOX = process.env.CONTRACT_BROWSER === 'firefox';
const DOWNLOADS = resolve(`.cache/downloads-${process.pid}`);

/** A stock Firefox, over WebDriver BiDi. It looks up no name, so it reaches nothing but loopback. */
export async function launchFirefox() {
  const names = ['firefox-esr', 'firefox'];
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const executablePath = process.env.FIREFOX ?? candidates.find(existsSync);
  if (!executablePath) throw new Error('These tests need Firefox. Put it on the PATH, or set FIREFOX to its path.');
  // From 1.65 Playwright sends `emulation.setMediaFeaturesOverride`, which Firefox ESR 153 refuses.
  const { firefox } = await import('playwright-for-firefox');
  mkdirSync(DOWNLOADS, { recursive: true });
  process.once('exit', () => rmSync(DOWNLOADS, { recursive: true, force: true }));
  return firefox.launch({
    channel: 'moz-firefox',
    executablePath,
    downloadsPath: DOWNLOADS,
    firefoxUserPrefs: {
      'network.dns.disabled': true,
      'network.proxy.type': 0,
      'dom.events.testing.asyncClipboard': true,
    },
  });
}

/** Playwright hears of no download that a script starts in Firefox, so this takes it from the folder. */
export async function takeDownload() {
  for (let tries = 0; tries < 600; tries++) {
    await setTimeout(50);
    // An empty file holds the name until the part is whole.
    const [name, ...others] = readdirSync(DOWNLOADS);
    if (!name || others.length > 0 || name.endsWith('.part')) continue;
    const path = join(DOWNLOADS, name);
    if (!statSync(path, { throwIfNoEntry: false })?.size) continue;
    const bytes = readFileSync(path);
    rmSync(path);
    return { name, bytes };
  }
  throw new Error('Nothing was downloaded.');
}
