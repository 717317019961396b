import { app, dialog, type BrowserWindow } from 'electron'
import type { Station } from '../station/station'

/** Every way out closes the window first. It asks if a pass would suffer, and lets the station put its files in order. */
export function guardQuit(station: Station, window: BrowserWindow): void {
  let leaving = false

  async function mayQuit(): Promise<boolean> {
    const detail = station.costOfClosing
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
}
