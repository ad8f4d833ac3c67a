import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';

/** How many cores' worth of time a Linux container allows. Node 20 counts the machine's cores instead. */
export function cpuQuota(read = readOrEmpty): number {
  let quota = Infinity;
  for (const line of read('/proc/self/cgroup').split('\n')) {
    const [, controllers, path] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    if (!path || (controllers !== '' && !controllers.split(',').includes('cpu'))) continue;
    // Every group above limits this one too, and a container may see its own group as the root.
    for (let group = path; ; group = dirname(group)) {
      const file = (name: string) => read(join('/sys/fs/cgroup', controllers, group, name));
      const limit = controllers === '' ? file('cpu.max') : `${file('cpu.cfs_quota_us')} ${file('cpu.cfs_period_us')}`;
      const [allowed, period] = limit.trim().split(/\s+/).map(Number);
      if (allowed > 0 && period > 0) quota = Math.min(quota, allowed / period);
      if (group === '/') break;
    }
  }
  return quota;
}

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
