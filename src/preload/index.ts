// Electron's preload script. It gives the sandboxed console only a message pipe to the station, and the paths of
// dropped files.
import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { BRIDGE_NAME, IPC_CHANNELS, type DesktopBridge } from '../shared/bridge'

const bridge: DesktopBridge = {
  send: (message) => ipcRenderer.send(IPC_CHANNELS.message, message),
  onMessage(listener) {
    // The IPC event is not passed on, because it would give the page ipcRenderer itself.
    const receive = (_event: unknown, message: string): void => listener(message)
    ipcRenderer.on(IPC_CHANNELS.message, receive)
    return () => ipcRenderer.off(IPC_CHANNELS.message, receive)
  },
  async pathOf(file) {
    // Only a file that the user really dropped has a path, so the page cannot grant itself another.
    const path = webUtils.getPathForFile(file as File)
    if (path) await ipcRenderer.invoke(IPC_CHANNELS.dropped, path)
    return path
  },
}

contextBridge.exposeInMainWorld(BRIDGE_NAME, bridge)
