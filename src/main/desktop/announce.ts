// Calls the operator to the window with a notification of the system.
import { Notification, type BrowserWindow } from 'electron'
import { raise } from './window'

/** A notification that is collected as garbage no longer reports a click or a failure. */
let latest: Notification | null = null

/**
 * macOS refuses the notifications of unsigned programs. The window's icon then flashes instead; the text is in the
 * console's event log either way.
 */
export function announce(window: BrowserWindow, title: string, body: string): void {
  const flash = (): void => {
    window.flashFrame(true)
    window.once('focus', () => window.flashFrame(false))
  }
  if (!Notification.isSupported()) return flash()
  latest = new Notification({ title, body })
  latest.on('click', () => raise(window))
  latest.on('failed', flash)
  latest.show()
}
