// npm runs this before it packs the project or installs it from git. Our own set-up builds afterwards anyway.
import { execSync } from 'node:child_process';

if (!process.env.CONTRACT_SETUP) execSync('npm run -s build', { stdio: ['ignore', 2, 2] });
