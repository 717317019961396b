// Confirms quitting while a pass is running or armed, and closes the station before the program exits.
import { app, dialog, type BrowserWindow } from 'electron'
import type { Station } from '../station/station'

/** Quitting closes the window first, so the window's `close` event is the one to intercept. */
export function guardQuit(station: Station, window: BrowserWindow): void {
  let leaving = false

  async function mayQuit(): Promise<boolean> {
    const detail = station.closeWarning
    if (!detail) return true
    const buttons = ['Keep Running', 'Quit']
    const question = { type: 'warning', message: 'Quit HRD Station?', defaultId: 0, cancelId: 0 } as const
    const { response } = await dialog.showMessageBox(window, { ...question, detail, buttons })
    return buttons[response] === 'Quit'
  }

  async function leave(): Promise<void> {
    leaving = true
    if (await mayQuit()) await station.close().finally(() => app.exit(0))
    leaving = false
  }

  window.on('close', (event) => {
    event.preventDefault()
    if (!leaving) void leave()
  })
  // When Windows shuts down, as it does for an update, no window is asked to close. A pass asks it to wait.
  window.on('query-session-end', (event) => {
    if (station.closeWarning) event.preventDefault()
  })
  window.on('session-end', () => void station.close().finally(() => app.exit(0)))
}
