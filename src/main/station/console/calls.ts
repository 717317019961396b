// The station's handler for each call that a console can make (see shared/contract.ts).
import { join } from 'node:path'
import type { CallArguments, CallName, CallResult, DialogKind } from '../../../shared/contract'
import type { Settings } from '../../../shared/settings'
import { parseSourceAddress } from '../../../shared/source-address'
import { unpackHorizon } from '../../orbit/horizon-file'
import { InputError } from '../../system/errors'
import { htmlReport } from '../archive/html-report'
import { readPicture } from '../archive/picture-readings'
import { exportSchedule } from '../orbits/export'
import { PASS_FILES } from '../pass/folder'
import type { Station } from '../station'
import type { FileAccess } from './file-access'

/** What only the desktop can do. */
export interface Desktop {
  choose(kind: DialogKind): Promise<string[]>
  reveal(path: string): void
}

interface Context {
  station: Station
  access: FileAccess
  desktop: Desktop | null
  subscribe(): void
}

type Outcome<Name extends CallName> = CallResult<Name> extends undefined ? ReturnType<() => void> : CallResult<Name>
type Calls = { [Name in CallName]: (...values: CallArguments<Name>) => Outcome<Name> | Promise<Outcome<Name>> }

const SCHEDULE_TYPES = { csv: 'text/csv', ics: 'text/calendar' }

/** The settings that make the station read from a path. */
function pathsIn({ folders, orbitSources, radio }: Partial<Settings>): string[] {
  const address = radio && parseSourceAddress(radio.source)
  return [
    folders?.archive,
    folders?.recordings,
    orbitSources?.watchFolder,
    address?.kind === 'fifo' && address.path,
  ].filter((path) => typeof path === 'string')
}

export function callsOf({ station, access, desktop, subscribe }: Context): Calls {
  const { receiver, schedule, archive, orbits, commissioning } = station

  function onDesktop(): Desktop {
    if (!desktop) throw new InputError('Only the desktop program can do that.')
    return desktop
  }

  /** Refuses settings that name a path outside the station's folders, through which a browser could read any folder. */
  async function checkPathsAllowed(change: Partial<Settings>): Promise<void> {
    const current = pathsIn(station.settings.now)
    for (const path of pathsIn(change).filter((named) => !current.includes(named))) {
      await access.admit(path).catch((error: Error) => {
        const way = `To use another, stop the station and name it in ${join(station.folder, 'settings.json')}.`
        throw new InputError(`${error.message} ${way}`)
      })
    }
  }

  return {
    subscribe,

    watch: async () => void (await receiver.watch()),
    startLive: async ({ prbs = false }) => void (await receiver.startLive(prbs)),
    startDemo: async () => void (await receiver.startDemo()),
    startReplay: async (request) =>
      void (await receiver.startReplay({ ...request, path: await access.admit(request.path) })),
    stop: () => receiver.stop(),
    pauseReplay: (paused) => receiver.running().pause(paused),
    seekReplay: (fraction) => receiver.running().seek(fraction),
    setReplaySpeed: (speed) => receiver.running().setSpeed(speed),
    setRecording: (on) => receiver.setRecording(on),
    setGains: (gains) => receiver.setGains(gains),
    autoGain: () => receiver.setGains('auto'),

    listPasses: (span) => schedule.passes(span),
    passDetail: (id) => schedule.detail(id),
    exportSchedule: async (format, span) => ({
      name: `passes.${format}`,
      mimeType: SCHEDULE_TYPES[format],
      text: exportSchedule(await schedule.passes(span), format, station.settings.now.location),
    }),
    arm: (id) => schedule.arm(id),
    disarm: (id) => schedule.disarm(id),
    checkList: (id) => station.checkList(id),
    importOrbitFile: async (path, noradId) => orbits.importFile(await access.admit(path), noradId),
    uploadOrbitFile: ({ name, bytes }, noradId) => orbits.importBytes(name, bytes, noradId),
    removeOrbitSet: (id) => orbits.remove(id),
    downloadOrbits: () => orbits.downloadNow(),

    pointingReport: (rehearsal) => station.pointing.report(rehearsal),
    async adoptPointingModel(rehearsal) {
      if (!rehearsal) await station.commissioning.yieldRotator('The measurement was stopped for a new pointing model.')
      await station.pointing.adopt(rehearsal)
    },
    rehearsePass: (request) => station.pointing.rehearsePass(request),
    restartPointingModel: (afresh) => station.pointing.startAfresh(afresh),

    listArchive: () => archive.list(),
    openPass: (id) => archive.open(id),
    finishPass: (id) => station.finishPass(id),
    mergePasses: (ids) => station.mergePasses(ids),
    deletePass: (id) => station.deletePass(id),
    exportPassReport: async (id) => ({
      name: `${id}.html`,
      mimeType: 'text/html',
      text: await htmlReport(await archive.open(id), station.settings.now.stationName),
    }),
    skyMap: () => archive.skyMap(),
    readPixel: async (id, pixel) => (await readPicture(await archive.folderOf(id), pixel)).reading,
    readSpectrum: async (id, pixel) => (await readPicture(await archive.folderOf(id), pixel)).spectrum,
    revealPass: async (id) => onDesktop().reveal(join(await archive.folderOf(id), PASS_FILES.report)),

    async saveSettings(change) {
      if (!desktop) await checkPathsAllowed(change)
      return station.settings.change(() => change)
    },
    readHorizonFile: ({ name, bytes }) => unpackHorizon(name, bytes),
    listDevices: () => station.radio.devices(),
    testRadio: (link) => station.radio.test(link),
    async commandRotator(command) {
      await commissioning.yieldRotator('The measurement was stopped by an order to the rotator.')
      await station.rotator.command(command)
    },
    dismissNotice: (text) => station.events.dismiss(text),

    startSun: (request) => commissioning.start(request),
    stopSun: () => commissioning.stop(),
    markSun: (on) => commissioning.mark(on),
    nudgeSimulatedDish: (by) => commissioning.nudge(by),
    adoptSunMeasurement: (time) => commissioning.adopt(time),
    deleteSunMeasurement: (time) => station.sunMeasurements.remove(time),

    async choose(kind) {
      const paths = await onDesktop().choose(kind)
      paths.forEach((path) => access.grant(path))
      return paths
    },
    browse: (path) => access.browse(path),
  }
}
