export const element = <E extends HTMLElement>(id: string): E => document.getElementById(id) as E;

/** Shows a line under the toolbar, always as text. The empty one hides it. */
export function notify(message: string, isWarning = false): void {
  Object.assign(element('notice'), { textContent: message, className: isWarning ? 'warning' : '' });
}

export const complain = (error: Error): void => notify(error.message, true);

export const listed = (names: string[]): string => new Intl.ListFormat('en-GB').format(names);

/** For news of the user's saved work, which typing must not wipe away. The empty one hides it. */
export function pin(message: string, undo?: () => Promise<void>): void {
  element('pinned-text').textContent = message;
  element('pinned').hidden = !message;
  element('undo').hidden = !undo;
  element('undo').onclick = () => {
    pin('');
    undo?.().catch(complain);
  };
}

/** Undefined if the user cancels. Without a `suggestion` it only asks for consent. */
export const ask = (question: string, suggestion?: string): Promise<string | undefined> =>
  inTurn(async () => (await pose(question, ['OK'], suggestion)) && element<HTMLInputElement>('answer').value);

/** Undefined if the user cancels. */
export const choose = (question: string, choices: string[]): Promise<string | undefined> =>
  inTurn(() => pose(question, choices));

let lastQuestion: Promise<unknown> = Promise.resolve();

/** A drop may raise a question while another is open. */
function inTurn<T>(question: () => Promise<T>): Promise<T> {
  const answer = lastQuestion.then(question);
  lastQuestion = answer.catch(() => {});
  return answer;
}

function pose(question: string, choices: string[], suggestion?: string): Promise<string | undefined> {
  const [dialog, input] = [element<HTMLDialogElement>('question'), element<HTMLInputElement>('answer')];
  (dialog.querySelector('label') as HTMLElement).textContent = question;
  input.value = suggestion ?? '';
  input.hidden = suggestion === undefined;
  element('choices').replaceChildren(
    ...choices.map((value) => button(value, () => {}, { type: 'submit', value, className: 'primary' })),
  );
  dialog.returnValue = '';
  dialog.showModal();
  input.select();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => resolve(dialog.returnValue || undefined), { once: true });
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
