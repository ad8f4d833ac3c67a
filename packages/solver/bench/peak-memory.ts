import { readFileSync } from 'node:fs';

/** This process's peak. On Linux `maxRSS` starts at the size of the parent, so the kernel's own count is used there. */
export function peakMegabytes(): number {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS / 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]) / 1024;
}
