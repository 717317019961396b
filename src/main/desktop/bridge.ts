// Connects the console in the Electron window to the station over IPC, and gives it the native file dialogs.
import { dialog, ipcMain, shell, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron'
import type { OpenDialogOptions } from 'electron'
import { IPC_CHANNELS, MAX_MESSAGE_BYTES, type Pipe } from '../../shared/bridge'
import type { DialogKind } from '../../shared/contract'
import { connectConsole, type ConsoleConnection } from '../station/console/dispatcher'
import type { Station } from '../station/station'
import { CONSOLE_URL } from './scheme'

// The dialogs have no file filters: recordings and orbit files are recognized by content, under any extension.
const DIALOGS: Record<DialogKind, OpenDialogOptions> = {
  recording: { title: 'Open a recording', properties: ['openFile'] },
  orbits: { title: 'Import orbit files', properties: ['openFile', 'multiSelections'] },
  folder: { title: 'Choose a folder', properties: ['openDirectory', 'createDirectory'] },
}

export function bridgeToWindow(station: Station, window: BrowserWindow): ConsoleConnection {
  const { webContents } = window
  const isConsole = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === webContents && senderFrame?.parent === null && senderFrame.url.startsWith(CONSOLE_URL)

  const pipe: Pipe = {
    send(message) {
      if (!webContents.isDestroyed()) webContents.send(IPC_CHANNELS.message, message)
    },
    onMessage(listener) {
      const receive = (event: IpcMainEvent, message: unknown): void => {
        if (isConsole(event) && typeof message === 'string' && message.length <= MAX_MESSAGE_BYTES) listener(message)
      }
      ipcMain.on(IPC_CHANNELS.message, receive)
      return () => ipcMain.off(IPC_CHANNELS.message, receive)
    },
  }
  const connection = connectConsole(station, pipe, {
    choose: async (kind) => (await dialog.showOpenDialog(window, DIALOGS[kind])).filePaths,
    reveal: (path) => shell.showItemInFolder(path),
  })
  ipcMain.handle(IPC_CHANNELS.dropped, (event, path: unknown) => {
    if (isConsole(event) && typeof path === 'string') connection.grant(path)
  })
  window.on('closed', () => connection.close())
  return connection
}
