// The installers, which scripts/make-installers.ts wraps around Forge's package.
import type { Configuration } from 'electron-builder';
import { product } from './scripts/product.ts';

const { extension, description, mimeType } = product.projectType;

export default {
  appId: product.id,
  directories: { output: 'out/installers', buildResources: 'resources/icons' },
  publish: null,
  fileAssociations: [{ ext: extension, name: `${product.name}.Project`, description, mimeType }],
  win: { target: 'nsis', icon: `${product.icon}.ico` },
  // electron-builder registers a file type only in an installation for all users.
  nsis: { oneClick: false, perMachine: true },
  mac: { target: 'dmg', icon: `${product.icon}.icns` },
  // The package's home page is `homepage` in package.json, or else the clone's origin on GitHub.
  // Not an AppImage, which registers no file type and may start without Chromium's sandbox.
  linux: {
    target: 'deb',
    executableName: product.command,
    icon: `${product.icon}.icns`,
    category: 'Science;Engineering',
    maintainer: product.author,
    syncDesktopName: true,
  },
} satisfies Configuration;
