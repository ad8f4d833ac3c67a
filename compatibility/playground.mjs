// The playground's storage as JSON, read and written without any of the playground's own code.

/** Runs in the page. A map of files becomes `{ files: [[name, Base64], …] }`. */
export async function readStorage() {
  const done = (request) =>
    new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
  const database = await done(indexedDB.open('contract-lab'));
  const store = database.transaction('projects').objectStore('projects');
  const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
  const plain = (value) =>
    value instanceof Map
      ? { files: [...value].map(([name, bytes]) => [name, btoa(String.fromCharCode(...bytes))]) }
      : value;
  return {
    version: database.version,
    local: { ...localStorage },
    projects: keys.map((key, k) => [key, plain(values[k])]),
  };
}

/** Runs in a page of the site's origin where the playground has never run. */
export async function writeStorage({ version, local, projects }) {
  Object.assign(localStorage, local);
  const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const request = indexedDB.open('contract-lab', version);
  request.onupgradeneeded = () => {
    const store = request.result.createObjectStore('projects');
    for (const [key, value] of projects)
      store.put(value.files ? new Map(value.files.map(([name, base64]) => [name, bytesOf(base64)])) : value, key);
  };
  await new Promise((resolve) => request.addEventListener('success', resolve));
  request.result.close();
}
