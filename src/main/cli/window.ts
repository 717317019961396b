// Launches the Electron desktop program, or a browser, from the command line.
import { spawn, spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { packagePath } from '../../native/root'
import { QUIT_FLAG } from '../system/quit-flag'
import { EXIT } from './output'
import { onInterrupt } from './interrupt'

const DOWNLOAD_LIMIT_MS = 10 * 60_000
/** If Electron fails within this time, it is taken to lack a system library or a sandbox. */
const FALSE_START_MS = 5000

const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)

/** The folder of the `electron` package. It is not imported, because that would start the download of its binary. */
function electronPackage(): string | null {
  try {
    return dirname(createRequire(packagePath('package.json')).resolve('electron/package.json'))
  } catch {
    return null
  }
}

function binaryIn(folder: string): string | null {
  const named = join(folder, 'path.txt')
  const name = existsSync(named) ? readFileSync(named, 'utf8') : 'electron'
  const path = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(folder, 'dist'), name)
  return existsSync(path) ? path : null
}

function fetchBinary(folder: string): string | null {
  if (process.env.ELECTRON_SKIP_BINARY_DOWNLOAD) return null
  console.error('Downloading Electron, once…')
  spawnSync(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_LIMIT_MS })
  return binaryIn(folder)
}

/** Ubuntu from 24.04 on denies the user namespaces that Chromium's sandbox would use. Its helper must then be setuid. */
function sandboxAdvice(binary: string): string {
  const restriction = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns'
  if (!existsSync(restriction) || readFileSync(restriction, 'utf8').trim() !== '1') return ''
  const helper = join(dirname(binary), 'chrome-sandbox')
  return ` This system restricts its sandbox. To allow it, give ${helper} to root with mode 4755.`
}

/** Runs the desktop program, and returns null when it has ended. If it cannot start, returns a sentence on why. */
export async function runWindow(): Promise<string | null> {
  if (!hasDisplay()) return 'There is no display to open a window on.'
  const folder = electronPackage()
  if (!folder) return 'Electron is not installed, so there is no window.'
  const binary = binaryIn(folder) ?? fetchBinary(folder)
  if (!binary) return 'There is no Electron binary, and it could not be downloaded; "npx install-electron" tries again.'

  const startedMs = performance.now()
  // Editors built on Electron leave this variable in their terminals, and it would turn the program into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, ELECTRON_NO_ATTACH_CONSOLE: '1' }
  // Windows gives a program that is attached to the terminal, or is sent a signal, no time to finish its pass.
  const detached = process.platform === 'win32'
  const child = spawn(binary, [packagePath()], { stdio: 'inherit', env, detached })
  let interrupted = false
  const cancel = onInterrupt(() => {
    interrupted = true
    if (detached) spawn(binary, [packagePath(), QUIT_FLAG], { stdio: 'ignore', env, detached }).on('error', () => {})
    else child.kill()
  })
  const status = await new Promise<number | null>((resolve) =>
    child.on('error', () => resolve(null)).on('exit', resolve),
  )
  cancel()
  if (status === 0 || interrupted) return null
  if (performance.now() - startedMs < FALSE_START_MS) return `Electron could not start.${sandboxAdvice(binary)}`
  process.exitCode = EXIT.failed
  return null
}

export function openBrowser(url: string): void {
  if (!hasDisplay()) return
  const program = { darwin: 'open', win32: 'rundll32' }[process.platform as string] ?? 'xdg-open'
  const words = process.platform === 'win32' ? ['url.dll,FileProtocolHandler', url] : [url]
  // A failure to open the browser is ignored, since the address is printed as well.
  spawn(program, words, { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref()
}
