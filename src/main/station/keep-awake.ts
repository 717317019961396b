// Prevents system sleep without Electron, by running the operating system's own inhibitor as a child process.
import { spawn } from 'node:child_process'

/** Prevents sleep until the function that it returns is called. */
export type KeepAwake = () => () => void

const WINDOWS_SCRIPT =
  `(Add-Type -PassThru -Name Power -MemberDefinition '[DllImport(''kernel32'')] ` +
  `public static extern uint SetThreadExecutionState(uint flags);'.Replace([char]39, [char]34))` +
  '::SetThreadExecutionState(2147483649); [Console]::In.ReadToEnd()'

// Each helper prevents sleep until its standard input closes, which also happens if the station is killed.
const HELPERS: Partial<Record<NodeJS.Platform, string[]>> = {
  linux: ['systemd-inhibit', '--what=sleep:idle', '--who=HRD Station', '--why=Receiving a satellite pass', 'cat'],
  darwin: ['caffeinate', '-i', 'cat'],
  win32: ['powershell', '-NoProfile', '-NonInteractive', '-Command', WINDOWS_SCRIPT],
}

export const keepAwakeByHelper: KeepAwake = () => {
  const [program, ...words] = HELPERS[process.platform] ?? []
  if (!program) return () => {}
  const helper = spawn(program, words, { stdio: ['pipe', 'ignore', 'ignore'], windowsHide: true })
  // A missing helper is ignored: a system without one does not go to sleep by itself.
  helper.on('error', () => {})
  helper.stdin.on('error', () => {})
  helper.unref()
  return () => helper.stdin.destroy()
}
