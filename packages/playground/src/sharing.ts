import { ask, download, notify } from './dialogs.js';
import { fragmentFor } from './links.js';
import { type Project, usedData } from './project.js';

/** Copies a link with the data files that fit, the smallest first, and names those that do not. */
export async function share(project: Project): Promise<void> {
  const files = [...usedData(project)].sort(([, a], [, b]) => a.length - b.length);
  for (let count = files.length; count >= 0; count--) {
    const fragment = await fragmentFor({ ...project, data: new Map(files.slice(0, count)) });
    if (!fragment) continue;
    const link = location.href.replace(/#.*/s, '') + fragment;
    const isCopied = await navigator.clipboard?.writeText(link).then(
      () => true,
      () => false,
    );
    const left = files.slice(count).map(([name]) => name);
    const holds =
      left.length > 0
        ? `It lacks ${left.join(', ')}, too large for a link, so send that too.`
        : `It holds the text${count > 0 ? ' and its data files' : ''}.`;
    notify(`${isCopied ? 'The link is copied.' : 'The link is ready.'} ${holds}`, left.length > 0);
    if (!isCopied) await ask('Copy this link:', link);
    return;
  }
  notify('This text is too large for a link. Download it, and send the file instead.', true);
}

/** With data files, as one archive. */
export async function downloadProject({ name, text, data }: Project): Promise<void> {
  if (data.size === 0) return download(`${name}.contract`, text);
  const { strToU8, zipSync } = await import('fflate');
  const files = [...data, [`${name}.contract`, strToU8(text)] as const].map(([file, bytes]) => [
    file.replace(/[\\/]/g, '-'),
    bytes,
  ]);
  download(`${name}.zip`, zipSync(Object.fromEntries(files), { level: 1 }));
}
