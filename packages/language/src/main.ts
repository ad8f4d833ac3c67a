import './base/polyfills.js';
import { main } from './cli/program.js';

main(process.argv);
