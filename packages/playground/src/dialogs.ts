export const element = <E extends HTMLElement>(id: string): E => document.getElementById(id) as E;

/** Shows a line under the toolbar, always as text. The empty one hides it. */
export function notify(message: string, isWarning = false): void {
  Object.assign(element('notice'), { textContent: message, className: isWarning ? 'warning' : '' });
}

/** For news of the user's saved work, which typing must not wipe away. The empty one hides it. */
export function pin(message: string): void {
  element('pinned-text').textContent = message;
  element('pinned').hidden = !message;
}

/** Undefined if the user cancels. Without a `suggestion` it only asks for consent. */
export function ask(question: string, suggestion?: string): Promise<string | undefined> {
  const [dialog, input] = [element<HTMLDialogElement>('question'), element<HTMLInputElement>('answer')];
  (dialog.querySelector('label') as HTMLElement).textContent = question;
  input.value = suggestion ?? '';
  input.hidden = suggestion === undefined;
  dialog.returnValue = '';
  dialog.showModal();
  input.select();
  return new Promise((resolve) => {
    dialog.onclose = () => resolve(dialog.returnValue ? input.value : undefined);
  });
}

export function download(name: string, content: string | Uint8Array): void {
  const href = URL.createObjectURL(
    new Blob([typeof content === 'string' ? content : new Uint8Array(content)], { type: 'application/octet-stream' }),
  );
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function button(
  label: string,
  onclick: () => void,
  properties: Partial<HTMLButtonElement> = {},
): HTMLButtonElement {
  return Object.assign(document.createElement('button'), { type: 'button', textContent: label, onclick }, properties);
}

export function listItem(...children: Node[]): HTMLElement {
  const item = document.createElement('li');
  item.append(...children);
  return item;
}
