// A classic script, since a browser runs no module in a page opened from disk. It says why the page did not start.

addEventListener('DOMContentLoaded', () => {
  const { dataset } = document.documentElement;
  if (dataset.started) return;
  dataset.theme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  document.getElementById(location.protocol === 'file:' ? 'from-disk' : 'not-started')?.removeAttribute('hidden');
});
