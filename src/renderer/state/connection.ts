// The console's connection to the station: Electron's bridge in the window, or a reconnecting WebSocket in a browser.
import { readonly, ref } from 'vue'
import { type DesktopBridge, type Pipe, SOCKET_PATH } from '../../shared/bridge'
import type { ConsoleCalls, StationCalls } from '../../shared/contract'
import { connectStation, type StationClient } from '../../shared/rpc'

declare global {
  interface Window {
    hrd?: DesktopBridge
  }
}

const RETRY_MS = 1500
const UNREACHABLE = 'The station does not answer. Check that it is still running.'

/** Undefined in a browser. */
export const desktop = window.hrd

const status = ref<'connecting' | 'connected' | 'lost'>('connecting')
export const connection = readonly(status)
let client: StationClient | null = null

export function station(): StationCalls {
  if (!client) throw new Error(UNREACHABLE)
  return client
}

function attach(pipe: Pipe, handlers: ConsoleCalls): void {
  client = connectStation(pipe, handlers)
  status.value = 'connected'
  client.subscribe().catch(() => (status.value = 'lost'))
}

function openSocket(handlers: ConsoleCalls): void {
  const socket = new WebSocket(new URL(SOCKET_PATH, location.href).href.replace(/^http/, 'ws'))
  const pipe: Pipe = {
    send: (message) => socket.send(message),
    onMessage(listener) {
      socket.onmessage = (event: MessageEvent<string>) => listener(event.data)
      return () => (socket.onmessage = null)
    },
  }
  socket.onopen = () => attach(pipe, handlers)
  socket.onclose = () => {
    client?.$close(new Error(UNREACHABLE))
    client = null
    status.value = 'lost'
    setTimeout(() => openSocket(handlers), RETRY_MS)
  }
}

export function connect(handlers: ConsoleCalls): void {
  if (desktop) attach(desktop, handlers)
  else openSocket(handlers)
}
