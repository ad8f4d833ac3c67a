import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

/** The checker is not published by its name, so the compiled solver in `folder/solver` finds it in `folder/checker`. */
export function linkChecker(folder) {
  for (const name of readdirSync(join(folder, 'solver'), { recursive: true }).filter((each) =>
    /\.(js|ts)$/.test(each),
  )) {
    const path = join(folder, 'solver', name);
    const checker = relative(dirname(path), join(folder, 'checker')).replaceAll(sep, '/');
    const text = readFileSync(path, 'utf8');
    const linked = text.replace(
      /@contract-lab\/checker(?:\/(\w+))?/g,
      (_, entry = 'index') => `${checker}/${entry}.js`,
    );
    if (linked !== text) writeFileSync(path, linked);
  }
}
