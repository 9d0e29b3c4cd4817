// Loaded before the program under test. It reports the process's peak resident bytes on file descriptor 3.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => writeSync(3, String(1024 * process.resourceUsage().maxRSS)));
