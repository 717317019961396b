// Creates the sandboxed Electron window, and remembers its position and size in window.json.
import { join } from 'node:path'
import { BrowserWindow, screen, type Rectangle } from 'electron'
import { z } from 'zod'
import { packagePath } from '../../native/root'
import { NewerFormatError, readStored, writeStored } from '../station/versioned-json'
import { CONSOLE_URL } from './scheme'

const SHOW_AFTER_MS = 3000

const placeSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() }),
  maximized: z.boolean(),
})

/** A window remembered on a monitor that has since been unplugged would be out of reach. */
function isOnScreen({ x, y, width, height }: Rectangle): boolean {
  return screen
    .getAllDisplays()
    .some(
      ({ workArea: area }) =>
        x < area.x + area.width && area.x < x + width && y < area.y + area.height && area.y < y + height,
    )
}

/** On Wayland a hidden window may never become ready to show, so the end of loading or a timer shows it too. */
function showOnce(window: BrowserWindow, maximized: boolean): void {
  let shown = false
  const show = (): void => {
    if (shown || window.isDestroyed()) return
    shown = true
    if (maximized) window.maximize()
    window.show()
  }
  window.once('ready-to-show', show)
  window.webContents.once('did-finish-load', show)
  setTimeout(show, SHOW_AFTER_MS).unref()
}

/** Opens the window where it last stood, with nothing loaded yet. */
export async function openWindow(stationFolder: string): Promise<BrowserWindow> {
  const path = join(stationFolder, 'window.json')
  let mayWrite = true
  const place = await readStored(path, placeSchema).catch((error: unknown) => {
    mayWrite = !(error instanceof NewerFormatError)
    return null
  })
  const window = new BrowserWindow({
    title: 'HRD Station',
    ...(place && isOnScreen(place.bounds) ? place.bounds : { width: 1366, height: 768 }),
    minWidth: 1024,
    minHeight: 640,
    show: false,
    webPreferences: {
      preload: packagePath('out/preload/index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The peaking tone must follow the signal while the window is hidden.
      backgroundThrottling: false,
    },
  })
  showOnce(window, place?.maximized ?? false)
  window.on('close', () => {
    const now = { bounds: window.getNormalBounds(), maximized: window.isMaximized() }
    // A failure to save the window's position is ignored, since the program is quitting.
    if (mayWrite) writeStored(path, now).catch(() => {})
  })

  const { webContents } = window
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  webContents.on('will-navigate', (event) => {
    if (event.url.split('#')[0] !== CONSOLE_URL) event.preventDefault()
  })
  // A crashed page is reloaded. Reception runs in the main process, which sends the new page the whole pass.
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom' || reason === 'killed') webContents.reload()
  })
  return window
}

export function raise(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore()
  window.show()
  window.focus()
}
