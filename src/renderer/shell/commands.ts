// What the operator can ask for from anywhere: by button, by menu or by dropping a file.
import type { MenuCommand } from '../../shared/contract'
import type { Pass } from '../../shared/orbit'
import { desktop, station } from '../state/connection'
import { dialog, go } from '../state/navigation'
import { useStationStore } from '../state/station'
import { attempt, showToast } from '../state/toasts'
import { isRecording, mayHoldOrbits } from './dropped'
import { chooseOrbitFiles, importOrbitFile } from './orbit-import'

async function openRecording(): Promise<void> {
  const [path] = desktop ? await station().choose('recording') : [null]
  if (path !== undefined) dialog.value = { name: 'replay', path }
}

const COMMANDS: Record<MenuCommand, () => unknown> = {
  'open-recording': openRecording,
  'import-orbits': chooseOrbitFiles,
  watch: () =>
    station()
      .watch()
      .then(() => go('pass')),
  demo: () =>
    station()
      .startDemo()
      .then(() => go('pass')),
  start: () => (dialog.value = { name: 'check', pass: null }),
  stop: () => station().stop(),
  'view-pass': () => go('pass'),
  'view-schedule': () => go('schedule'),
  'view-archive': () => go('archive'),
  'view-station': () => go('station'),
  'view-commissioning': () => go('commissioning'),
}

export function runCommand(command: MenuCommand): void {
  void attempt(async () => COMMANDS[command]())
}

/** Arming goes through the check list; disarming needs no second step. */
export function toggleArmed(pass: Pass): void {
  const armed = useStationStore().armedAs(pass)
  if (armed) void attempt(() => station().disarm(armed.id))
  else dialog.value = { name: 'check', pass }
}

export async function takeDropped(files: File[]): Promise<void> {
  let recording: File | undefined
  for (const file of files) {
    if (await mayHoldOrbits(file)) await importOrbitFile(file, () => (recording ??= file))
    else if (await isRecording(file)) recording ??= file
    else await importOrbitFile(file)
  }
  if (!recording) return
  const path = await desktop?.pathOf(recording)
  if (path) dialog.value = { name: 'replay', path }
  else
    showToast(
      'warning',
      `A browser cannot hand over ${recording.name}. Put it in the station's recordings folder, then press Replay.`,
    )
}
