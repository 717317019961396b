// Keeps the native libraries of the radio drivers loaded for the life of the process.
import { createRequire } from 'node:module'

/**
 * To be called on the main thread before a worker that drives radios is started. Windows unloads a library when the
 * last thread that asked for it ends, and the library's own threads and handlers then crash the process.
 */
export function keepDriverLibraries(): void {
  if (process.platform !== 'win32') return
  for (const name of ['usb', 'koffi']) {
    try {
      createRequire(import.meta.url)(name)
    } catch {
      // The worker meets the same fault, and reports it for the radios that need this library.
    }
  }
}
