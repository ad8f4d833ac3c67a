import { preference, remember } from './preferences.js';

/** What a tab has open, by its key in the menu, and the version of it that the tab last read or wrote. */
export interface Bookmark {
  key: string;
  version?: string;
}

const NAME = 'contract-lab tab';

/** Session storage belongs to one tab and outlives a reload. A duplicated tab starts with a copy. */
export function ownBookmark(): Bookmark | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(NAME) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

/** What any tab opened last, where a new tab starts. */
export const lastOpened = (): string | undefined => preference('open');

export function setBookmark(bookmark: Bookmark): void {
  remember('open', bookmark.key);
  try {
    sessionStorage.setItem(NAME, JSON.stringify(bookmark));
  } catch {}
}
