// A browser may forbid storage, and then nothing is remembered.

type Name = 'open' | 'theme';

export function preference(name: Name): string | undefined {
  try {
    return localStorage.getItem(`contract-lab ${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(name: Name, value: string): void {
  try {
    localStorage.setItem(`contract-lab ${name}`, value);
  } catch {}
}
