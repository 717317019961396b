// The entry point of Electron's main process: opens the station and its window. It only connects parts, so that the
// station can be tested without Electron.
import { app, dialog, powerSaveBlocker } from 'electron'
import { Station } from '../station/station'
import { stationFolder } from '../station/home'
import { messageOf } from '../system/errors'
import { QUIT_FLAG } from '../system/quit-flag'
import { announce } from './announce'
import { bridgeToWindow } from './bridge'
import { installMenu } from './menu'
import { guardQuit } from './quit'
import { CONSOLE_URL, registerScheme, serveScheme } from './scheme'
import { openWindow, raise } from './window'

/** As in electron-builder.yml. */
const APP_ID = 'org.hrd-station.console'

function keepAwake(): () => void {
  const blocker = powerSaveBlocker.start('prevent-app-suspension')
  return () => powerSaveBlocker.stop(blocker)
}

async function start(): Promise<void> {
  await app.whenReady()
  const station = await Station.open({ folder: stationFolder(), keepAwake })
  serveScheme(station)
  const window = await openWindow(station.folder)
  installMenu(bridgeToWindow(station, window))
  guardQuit(station, window)
  app.on('second-instance', (_event, words) => {
    raise(window)
    if (words.includes(QUIT_FLAG)) app.quit()
  })
  station.onPassNear = (title, body) => announce(window, title, body)
  await window.loadURL(CONSOLE_URL)
}

app.setName('HRD Station')
// Windows shows notifications only under the id of the program's shortcut, which the installer sets to this.
if (process.platform === 'win32') app.setAppUserModelId(APP_ID)
if (app.requestSingleInstanceLock() && !process.argv.includes(QUIT_FLAG)) {
  registerScheme()
  // Start-up is not awaited, because Electron becomes ready only after this module has been evaluated.
  start().catch((error: unknown) => {
    dialog.showErrorBox('HRD Station cannot start', messageOf(error))
    app.exit(1)
  })
} else {
  app.quit()
}
