// Which projects other tabs have open. A lock says so even for a frozen tab, and ends with a tab that crashes.

/** Absent on plain HTTP. */
const locks: LockManager | undefined = navigator.locks;
const THIS_TAB = Math.random().toString(36).slice(2);
const prefix = (id: string) => `contract-lab open ${id} `;

/** Marks the project as open in this tab, and returns how to end that. */
export function hold(id: string): Promise<() => void> {
  return new Promise((held) => {
    const without = () => held(() => {});
    if (!locks) return without();
    locks
      .request(prefix(id) + THIS_TAB, { mode: 'shared' }, () => new Promise<void>((end) => held(end)))
      .catch(without);
  });
}

/** Undefined if the browser cannot tell. */
export async function isOpenElsewhere(id: string): Promise<boolean | undefined> {
  const state = await locks?.query().catch(() => undefined);
  return state?.held?.some(({ name }) => name?.startsWith(prefix(id)) && name !== prefix(id) + THIS_TAB);
}
