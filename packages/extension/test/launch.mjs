import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { downloadAndUnzipVSCode, resolveCliArgsFromVSCodeExecutablePath } from '@vscode/test-electron';
import { _electron, chromium } from 'playwright-core';
import { installCodeServer } from './install-code-server.mjs';

const VSIX = resolve('contract-lab.vsix');
const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.colorTheme': 'Light Modern',
  'workbench.tips.enabled': false,
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'security.workspace.trust.enabled': false,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'update.mode': 'none',
};

/** Starts real VS Code on a folder, with the packaged extension installed in a new profile under `home`. */
export async function launch(home, folder, settings = {}) {
  const userData = join(home, 'data');
  mkdirSync(join(userData, 'User'), { recursive: true });
  writeFileSync(join(userData, 'User', 'settings.json'), JSON.stringify({ ...SETTINGS, ...settings }));
  const profile = ['--user-data-dir', userData, '--extensions-dir', join(home, 'extensions')];
  // Only code-server has a web extension host that the setting can choose.
  const desktop = settings['remote.extensionKind'] ? undefined : await findDesktop();
  return desktop ? launchDesktop(desktop, profile, folder) : launchCodeServer(home, profile, folder);
}

async function findDesktop() {
  const hasScreen = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (!hasScreen || process.env.CONTRACT_EDITOR === 'code-server') return undefined;
  try {
    return await downloadAndUnzipVSCode({ cachePath: resolve('.cache/vscode'), timeout: 10_000 });
  } catch (error) {
    console.log(`Desktop VS Code cannot be had (${error.message}), so using code-server.`);
    return undefined;
  }
}

async function launchDesktop(executablePath, profile, folder) {
  const [cli] = resolveCliArgsFromVSCodeExecutablePath(executablePath, { reuseMachineInstall: true });
  spawnSync(cli, [...profile, '--install-extension', VSIX], { shell: process.platform === 'win32', stdio: 'inherit' });
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const app = await _electron.launch({
    executablePath,
    args: [...profile, ...sandbox, '--skip-release-notes', folder],
  });
  return { page: await app.firstWindow(), close: () => app.close() };
}

async function launchCodeServer(home, profile, folder) {
  const { node, entry } = installCodeServer();
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: '{}' };
  const args = [entry, '--config', join(home, 'config.yaml'), ...profile];
  execFileSync(node, [...args, '--install-extension', VSIX], { env, stdio: 'pipe' });

  const quiet = ['telemetry', 'update-check', 'getting-started-override', 'proxy'].map(
    (feature) => `--disable-${feature}`,
  );
  const server = spawn(node, [...args, '--bind-addr', '127.0.0.1:0', '--auth', 'none', ...quiet], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const endServer = () => server.exitCode === null && process.kill(-server.pid, 'SIGKILL');
  process.once('exit', endServer);
  const address = await new Promise((found, fail) => {
    server.stdout.on('data', (output) => {
      const match = /http:\/\/127\.0\.0\.1:\d+/.exec(output);
      if (match) found(match[0]);
    });
    server.on('exit', () => fail(new Error('code-server ended before it listened')));
  });

  const browser = await launchChromium();
  const page = await browser.newPage({
    viewport: { width: 1400, height: 900 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
  return {
    page,
    async close() {
      await browser.close();
      process.off('exit', endServer);
      endServer();
    },
  };
}

/** It reaches nothing but loopback. */
export function launchChromium() {
  const offline = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
    '--no-first-run',
  ];
  return chromium.launch({
    executablePath: findChromium(),
    args: [...offline, '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!found) throw new Error('These tests need Chromium. Put it on the PATH, or set CHROMIUM to its path.');
  return found;
}
