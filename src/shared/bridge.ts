// The message pipe between console and station. Electron IPC and the WebSocket carry the same strings.

export interface Pipe {
  send(message: string): void
  /** Returns a function that removes the listener. */
  onMessage(listener: (message: string) => void): () => void
}

/** What the preload script offers as `window.hrd`. A browser has none, and opens a WebSocket to `SOCKET_PATH`. */
export interface DesktopBridge extends Pipe {
  /** The path of a dropped File, which the station may then read. Empty if it is not a file on disk. */
  pathOf(file: object): Promise<string>
}

export const BRIDGE_NAME = 'hrd'
export const IPC_CHANNELS = { message: 'hrd:message', dropped: 'hrd:dropped' } as const

/** Relative to the console's page, whose cookie admits it. */
export const SOCKET_PATH = 'socket'

/** Size limits: of an orbit file sent from a browser, and of any one message, in which such a file grows by a third. */
export const MAX_UPLOAD_BYTES = 64 * 2 ** 20
export const MAX_MESSAGE_BYTES = 96 * 2 ** 20
