import { FusesPlugin } from '@electron-forge/plugin-fuses';
import type { ForgeConfig } from '@electron-forge/shared-types';
import { FuseV1Options, FuseVersion } from '@electron/fuses';
import { product } from './scripts/product.ts';

/** The packager then prunes node_modules down to the production dependencies. */
const packaged = /^(\/(package\.json|LICENSE|(dist|resources|node_modules)(\/.*)?))?$/;
const unneeded = /^\/node_modules\/(\.|better-sqlite3\/(deps|src)$)|\.d\.[cm]?ts$/;

export default {
  packagerConfig: {
    name: product.name,
    executableName: process.platform === 'linux' ? product.command : product.name,
    appBundleId: product.id,
    appCategoryType: product.macCategory,
    icon: product.icon,
    ignore: (path) => !packaged.test(path) || unneeded.test(path),
    // The system cannot load a native module from inside an archive.
    asar: { unpack: '**/*.node' },
    // electron-builder leaves a finished package as it is, so macOS learns of the file type here.
    extendInfo: {
      CFBundleDocumentTypes: [
        {
          CFBundleTypeName: product.projectType.description,
          CFBundleTypeExtensions: [product.projectType.extension],
          CFBundleTypeRole: 'Editor',
          LSHandlerRank: 'Owner',
        },
      ],
    },
  },
  // better-sqlite3 ships Node-API binaries, which Electron loads as they are.
  rebuildConfig: { onlyModules: [] },
  plugins: [
    new FusesPlugin({
      version: FuseVersion.V1,
      [FuseV1Options.RunAsNode]: false,
      [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: false,
      [FuseV1Options.EnableNodeCliInspectArguments]: false,
      [FuseV1Options.GrantFileProtocolExtraPrivileges]: false,
      [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: true,
      [FuseV1Options.OnlyLoadAppFromAsar]: true,
    }),
  ],
} satisfies ForgeConfig;
