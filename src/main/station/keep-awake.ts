// Keeps the computer from sleeping where there is no Electron to ask.
import { spawn } from 'node:child_process'

/** Returns the release. */
export type KeepAwake = () => () => void

const WINDOWS_SCRIPT =
  `(Add-Type -PassThru -Name Power -MemberDefinition '[DllImport(''kernel32'')] ` +
  `public static extern uint SetThreadExecutionState(uint flags);'.Replace([char]39, [char]34))` +
  '::SetThreadExecutionState(2147483649); [Console]::In.ReadToEnd()'

// Each holds on until its input ends, which it also does if the station is killed.
const HELPERS: Partial<Record<NodeJS.Platform, string[]>> = {
  linux: ['systemd-inhibit', '--what=sleep:idle', '--who=HRD Station', '--why=Receiving a satellite pass', 'cat'],
  darwin: ['caffeinate', '-i', 'cat'],
  win32: ['powershell', '-NoProfile', '-NonInteractive', '-Command', WINDOWS_SCRIPT],
}

export const keepAwakeByHelper: KeepAwake = () => {
  const [program, ...words] = HELPERS[process.platform] ?? []
  if (!program) return () => {}
  const helper = spawn(program, words, { stdio: ['pipe', 'ignore', 'ignore'], windowsHide: true })
  // A system without the helper has nothing that would put it to sleep unasked.
  helper.on('error', () => {})
  helper.stdin.on('error', () => {})
  helper.unref()
  return () => helper.stdin.destroy()
}
