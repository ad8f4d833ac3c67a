import { startBrowserServer } from '@contract-lab/language/browser/server';
import type { BrowserAssets } from '@contract-lab/language/protocol';

/** The extension puts it before this script. */
declare const CONTRACT_ASSETS: BrowserAssets;

startBrowserServer(CONTRACT_ASSETS);
