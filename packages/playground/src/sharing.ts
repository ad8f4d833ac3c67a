import { ask, download, listed, notify } from './dialogs.js';
import { fragmentFor } from './links.js';
import { asRead } from './paths.js';
import { fileName, type Project } from './project.js';

/** Copies a link with the data files that fit, the smallest first, and says which files it holds and which it lacks. */
export async function share(whole: Project): Promise<void> {
  const { project, unread } = asRead(whole);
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
export async function downloadProject(project: Project): Promise<void> {
  if (project.data.size === 0) return download(fileName(project.name, 'contract'), project.text);
  download(fileName(project.name, 'zip'), (await import('./archive.js')).zipOf(project));
}
