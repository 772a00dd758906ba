import type { DesktopBridge, Transport } from '../../src/service/protocol.ts';
import { httpTransport } from './http.ts';
import { takeToken } from './token.ts';

declare global {
  interface Window {
    readonly loopwright?: DesktopBridge;
  }
}

/** The native dialogs and menus, under Electron. */
export const desktop: DesktopBridge | undefined = window.loopwright;

const transport = desktop ?? httpTransport(location.origin, takeToken());

/** The way to the service: Electron's IPC, or the server that this page came from. */
export const connect = (): Transport => transport;
