// A classic script, since a browser runs no module in a page opened from disk. It says why the page did not start.

addEventListener('DOMContentLoaded', () => {
  const { dataset } = document.documentElement;
  const isFromDisk = location.protocol === 'file:';
  // Firefox can be set to run modules from disk, but the results would stay blank.
  if (dataset.started && !isFromDisk) return;
  dataset.theme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  document.getElementById(isFromDisk ? 'from-disk' : 'not-started')?.removeAttribute('hidden');
});
