// Packages the app for this system with Forge, and wraps that package in its installer.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { api } from '@electron-forge/core';
import { build } from 'electron-builder';
import config from '../electron-builder.config.ts';
import { product } from './product.ts';

const [{ packagedPath }] = await api.package({ interactive: true });
const isMac = process.platform === 'darwin';
const prepackaged = isMac ? join(packagedPath, `${product.name}.app`) : packagedPath;
// Packaging breaks Electron's own ad hoc signature, and macOS calls such an app damaged.
if (isMac) execFileSync('codesign', ['--force', '--deep', '--sign', '-', prepackaged]);
console.log((await build({ config, prepackaged, publish: 'never' })).join('\n'));
