// Where Wine and Windows Node lie, and how Wine is set.
import { homedir } from 'node:os'
import { join } from 'node:path'

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'hrd-station')

/** Node 24 does not start under Debian's Wine 8. */
export const WINDOWS_NODE_VERSION = '22.22.2'
export const WINDOWS_NODE = join(CACHE, `windows-node-${WINDOWS_NODE_VERSION}`, 'node.exe')

export const WINE = '/usr/lib/wine/wine64'
export const WINE_SERVER = '/usr/lib/wine/wineserver'
export const WINE_ENV = {
  ...process.env,
  WINEPREFIX: join(CACHE, 'wine'),
  WINEDEBUG: '-all',
  // No offer to download .NET or a browser, no debugger that waits after a crash, and no entries in the user's menus.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winedbg.exe,winemenubuilder.exe=',
  // Wine turns file names into UTF-16 by the locale.
  LC_ALL: 'C.UTF-8',
}

/** Wine shows the whole file system as drive Z. */
export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`
