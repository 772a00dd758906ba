// Packages the app for this system with Forge, and wraps that package in its installer.
import { join } from 'node:path';
import { api } from '@electron-forge/core';
import { build } from 'electron-builder';
import config from '../electron-builder.config.ts';
import { product } from './product.ts';

const [{ packagedPath }] = await api.package({ interactive: true });
const prepackaged =
  process.platform === 'darwin' ? join(packagedPath, `${product.name}.app`) : packagedPath;
console.log((await build({ config, prepackaged, publish: 'never' })).join('\n'));
