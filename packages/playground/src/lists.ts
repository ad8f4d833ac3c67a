// Draws the menu of projects, the open project's files, and what was deleted.

import { type Binned, binned, erase, KEPT_DAYS } from './bin.js';
import { ask, button, complain, download, element, listItem } from './dialogs.js';
import { exampleTopics } from './examples.js';
import { baseName } from './paths.js';
import { distinct, type Project } from './project.js';
import { savedProjects } from './shelf.js';

const when = (time: number) => new Date(time).toLocaleString(undefined, { dateStyle: 'short', timeStyle: 'short' });

function group(label: string, options: HTMLOptionElement[]): HTMLElement[] {
  const list = Object.assign(document.createElement('optgroup'), { label });
  list.append(...options);
  return options.length > 0 ? [list] : [];
}

let drawings = 0;

/** With the open project chosen, which has this key and name. */
export async function drawMenu(key: string, name: string): Promise<void> {
  const drawing = ++drawings;
  const [work, topics, deleted] = await Promise.all([
    savedProjects().catch(() => []),
    exampleTopics().catch(() => []),
    binned().catch(() => []),
  ]);
  if (drawing !== drawings) return;
  // Projects of earlier releases may share a name.
  const labels = new Set<string>();
  const own = work.map((saved) => {
    const label = distinct(saved.name, labels);
    labels.add(label);
    return new Option(`${label} (yours, ${when(saved.savedAt)})`, `work ${saved.id}`);
  });
  const menu = element<HTMLSelectElement>('projects');
  menu.replaceChildren(
    ...group('Your work', own),
    ...topics.flatMap(({ topic, examples }) =>
      group(
        topic,
        examples.map(({ path, title, summary }) =>
          Object.assign(new Option(title, `example ${path}`), { title: summary }),
        ),
      ),
    ),
  );
  if (![...menu.options].some(({ value }) => value === key))
    menu.prepend(...group(key === 'link' ? 'From the link' : 'Not saved', [new Option(name, key)]));
  menu.value = key;
  element('deleted').hidden = deleted.length === 0;
}

export function drawData(data: Project['data'], remove: (path: string) => void): void {
  element('data').replaceChildren(
    ...[...data].map(([path, bytes]) =>
      listItem(
        button(path, () => download(baseName(path), bytes), { title: `Download ${path}` }),
        button('×', () => remove(path), { ariaLabel: `Remove ${path}`, title: `Remove ${path}` }),
      ),
    ),
  );
}

export async function showBin(restore: (entry: Binned) => Promise<void>): Promise<void> {
  const [dialog, entries] = [element<HTMLDialogElement>('bin'), await binned()];
  const row = (entry: Binned) => {
    const { file, owner, deletedAt } = entry;
    const what = file === undefined ? `the project ${owner.name}` : `${file} of ${owner.name}`;
    const label = Object.assign(document.createElement('span'), { textContent: file ?? owner.name });
    const detail = `${file === undefined ? 'Project' : `File of ${owner.name}`}, ${when(deletedAt)}`;
    label.append(Object.assign(document.createElement('small'), { textContent: detail }));
    const putBack = () => {
      dialog.close();
      return restore(entry);
    };
    const eraseIfSure = async () => {
      if ((await ask(`Erase ${what} for good?`)) === undefined) return;
      await erase(entry);
      await showBin(restore);
    };
    return listItem(
      label,
      button('Restore', () => putBack().catch(complain), { ariaLabel: `Restore ${what}` }),
      button('Erase', () => eraseIfSure().catch(complain), { ariaLabel: `Erase ${what}` }),
    );
  };
  element('bin-note').textContent = `What you delete or replace stays in this browser for ${KEPT_DAYS} days.`;
  element('binned').replaceChildren(...entries.map(row));
  element('deleted').hidden = entries.length === 0;
  if (entries.length === 0) dialog.close();
  else if (!dialog.open) dialog.showModal();
}
