// A stand-in for the `electron` module. It keeps to Electron's rules where the shell could break them.
import { EventEmitter } from 'node:events'
import { readFileSync } from 'node:fs'
import { runInNewContext } from 'node:vm'

/** What the shell has asked for, and what the pretended user will answer. */
export const desk = {
  ready: false,
  firstInstance: true,
  windows: [],
  schemes: [],
  handlers: {},
  menu: [],
  notifications: [],
  blockers: new Set(),
  questions: [],
  errors: [],
  revealed: [],
  exits: [],
  chosenPaths: [],
  answer: '',
  permit: null,
}

function whenReady(ready, what) {
  if (desk.ready !== ready) throw new Error(`${what} cannot be used ${ready ? 'before' : 'after'} the app is ready.`)
}

const becameReady = new EventEmitter()
export function becomeReady() {
  desk.ready = true
  becameReady.emit('ready')
}

export const app = Object.assign(new EventEmitter(), {
  setName() {},
  requestSingleInstanceLock: () => desk.firstInstance,
  whenReady: () => new Promise((resolve) => (desk.ready ? resolve() : becameReady.once('ready', resolve))),
  quit: () => desk.exits.push('quit'),
  exit: (status) => desk.exits.push(status),
})

const invoked = {}
export const ipcMain = Object.assign(new EventEmitter(), { handle: (channel, handler) => (invoked[channel] = handler) })

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    whenReady(false, 'registerSchemesAsPrivileged')
    desk.schemes = schemes
  },
  handle(scheme, handler) {
    whenReady(true, 'protocol.handle')
    desk.handlers[scheme] = handler
  },
}

export const session = { defaultSession: { setPermissionRequestHandler: (handler) => (desk.permit = handler) } }
export const shell = { showItemInFolder: (path) => desk.revealed.push(path) }
export const Menu = { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (desk.menu = menu) }

export const screen = {
  getAllDisplays() {
    whenReady(true, 'screen')
    return [{ workArea: { x: 0, y: 0, width: 1920, height: 1080 } }]
  },
}

export const dialog = {
  showOpenDialog: async () => ({ filePaths: desk.chosenPaths }),
  showErrorBox: (_title, text) => desk.errors.push(text),
  async showMessageBox(_window, { detail, buttons }) {
    desk.questions.push(detail)
    return { response: buttons.indexOf(desk.answer) }
  },
}

let blockers = 0
export const powerSaveBlocker = {
  start: () => desk.blockers.add(++blockers) && blockers,
  stop: (id) => desk.blockers.delete(id),
}

export class Notification extends EventEmitter {
  static isSupported = () => true

  constructor(options) {
    super()
    // As on macOS, for an unsigned program.
    this.show = () => {
      desk.notifications.push(options)
      this.emit('failed', {}, 'not allowed')
    }
  }
}

/** Emits an event as Electron does. True if nobody prevented it. */
export function happens(emitter, name, fields = {}) {
  let allowed = true
  emitter.emit(name, { ...fields, preventDefault: () => (allowed = false) })
  return allowed
}

export class BrowserWindow extends EventEmitter {
  raised = 0
  webContents = Object.assign(new EventEmitter(), {
    isDestroyed: () => false,
    setWindowOpenHandler: (handler) => (this.onWindowOpen = handler),
    send: (channel, message) => {
      const [page, copy] = [this.page, structuredClone(message)]
      setImmediate(() => page?.emit(channel, { sender: page }, copy))
    },
    reload: () => this.loadURL(this.url),
  })

  constructor(options) {
    super()
    whenReady(true, 'BrowserWindow')
    this.options = options
    desk.windows.push(this)
  }

  show() {
    this.shown = true
  }
  maximize() {
    this.maximized = true
  }
  focus() {
    this.raised++
  }
  flashFrame(flashing) {
    this.flashing = flashing
  }
  isDestroyed = () => false
  isMinimized = () => false
  isMaximized = () => this.maximized ?? false
  getNormalBounds = () => this.bounds

  /** Runs the preload script as a sandbox would: as a plain script that can require only `electron`. */
  async loadURL(url) {
    const response = await desk.handlers[new URL(url).protocol.slice(0, -1)](new Request(url))
    if (!response.ok) throw new Error(`${url} did not load.`)
    const event = { sender: this.webContents, senderFrame: { url, parent: null } }
    const page = Object.assign(new EventEmitter(), {
      send: (channel, message) => setImmediate(() => ipcMain.emit(channel, event, structuredClone(message))),
      invoke: async (channel, value) => invoked[channel](event, value),
    })
    const world = {}
    const electron = {
      ipcRenderer: page,
      contextBridge: { exposeInMainWorld: (name, api) => (world[name] = api) },
      webUtils: { getPathForFile: (file) => file.pathOnDisk ?? '' },
    }
    const require = (name) => {
      if (name !== 'electron') throw new Error(`A sandboxed preload script cannot require ${name}.`)
      return electron
    }
    runInNewContext(readFileSync(this.options.webPreferences.preload, 'utf8'), { require, exports: {} })
    Object.assign(this, { url, response, page, world })
    // As on Wayland, where a hidden window may never emit `ready-to-show`.
    this.webContents.emit('did-finish-load')
  }
}
