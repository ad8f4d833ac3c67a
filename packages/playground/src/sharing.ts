import { ask, download, notify } from './dialogs.js';
import { fragmentFor } from './links.js';
import type { Project } from './project.js';

const listed = (names: string[]) => new Intl.ListFormat('en-GB').format(names);

/** Copies a link with the data files that fit, the smallest first, and says which files it holds and which it lacks. */
export async function share(project: Project, unread: string[]): Promise<void> {
  const files = [...project.data].sort(([, a], [, b]) => a.length - b.length);
  const names = files.map(([name]) => name);
  for (let count = files.length; count >= 0; count--) {
    const fragment = await fragmentFor({ ...project, data: new Map(files.slice(0, count)) });
    if (!fragment) continue;
    const link = location.href.replace(/#.*/s, '') + fragment;
    const isCopied = await navigator.clipboard?.writeText(link).then(
      () => true,
      () => false,
    );
    const [held, tooLarge] = [names.slice(0, count), names.slice(count)];
    const sentences = [
      isCopied ? 'The link is copied.' : 'The link is ready.',
      held.length > 0 ? `It holds the text and all of ${listed(held)}.` : 'It holds only the text.',
      tooLarge.length > 0 && `It lacks ${listed(tooLarge)}, too large for a link, so send that too.`,
      unread.length > 0 && `It leaves out ${listed(unread)}, which the model does not read.`,
    ];
    notify(sentences.filter(Boolean).join(' '), tooLarge.length > 0);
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
