import { element } from './dialogs.js';
import { monaco } from './monaco.js';
import { preference, remember } from './preferences.js';

/** The theme follows the system's until the user picks one. */
export function followTheme(frame: HTMLIFrameElement): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  let chosen = preference('theme');
  const isDark = () => (chosen ? chosen === 'dark' : system.matches);
  const apply = () => {
    const theme = isDark() ? 'dark' : 'light';
    for (const page of [document, frame.contentDocument]) page?.documentElement?.setAttribute('data-theme', theme);
    monaco.editor.setTheme(theme);
    element('theme').ariaPressed = String(isDark());
  };
  element('theme').onclick = () => {
    chosen = isDark() ? 'light' : 'dark';
    remember('theme', chosen);
    apply();
  };
  system.addEventListener('change', apply);
  frame.addEventListener('load', apply);
  apply();
}
