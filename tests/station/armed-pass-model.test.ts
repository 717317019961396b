// Thousands of random stretches of a station's life: orders, faults and clock steps around a few armed passes.
// HRD_MODEL_SEEDS sets how many are played, and a failure names its seed and what happened.
import { expect, onTestFinished, test, vi } from 'vitest'
import { ArmedPassRunner } from '../../src/main/station/armed-pass-runner'
import { StationEvents } from '../../src/main/station/events'
import { Receiver } from '../../src/main/station/receiver'
import { passName, Schedule } from '../../src/main/station/schedule'
import { SPACECRAFT } from '../../src/shared/spacecraft'
import { randomFrom } from '../support/signal'
import { linkOfPass, World } from './station-model'

vi.mock('../../src/main/station/pass/run', async () => ({ Run: (await import('./station-model')).ModelRun }))
vi.mock('../../src/main/sources/live', async () => (await import('./station-model')).modelSource)
vi.mock('../../src/main/station/versioned-json', async () => (await import('./station-model')).modelFiles)
vi.mock('node:fs/promises', async (original) => ({ ...(await original()), rmdir: async () => {} }))

const SEEDS = Number(process.env.HRD_MODEL_SEEDS ?? 3000)
const MINUTE_MS = 60_000
/** A station that is left alone for this many ticks of 2 s or more has had time to do what is due. */
const SETTLING_TICKS = 8

/** Passes of different satellites may overlap. Those of one lie half an hour apart or more. */
function drawPasses(random, fromMs) {
  const passes = []
  for (let aosMs = fromMs + 20 * MINUTE_MS; passes.length < 4; aosMs += Math.round((1 + 20 * random()) * MINUTE_MS)) {
    const { name, noradId } = SPACECRAFT[Math.floor(3 * random())]
    if (passes.some((pass) => pass.noradId === noradId && aosMs - pass.aosMs < 40 * MINUTE_MS)) continue
    const losMs = aosMs + Math.round((1 + 12 * random()) * MINUTE_MS)
    const pass = { satellite: name, noradId, aosMs, tcaMs: (aosMs + losMs) / 2, losMs, points: [] }
    passes.push({ ...pass, id: `${noradId}-${new Date(pass.tcaMs).toISOString().replace(/[-:]|\.\d+/g, '')}` })
  }
  return passes
}

async function openStation(world) {
  const events = new StationEvents()
  const orbits = {
    passes: async () => world.passes,
    detail: async (id) =>
      world.passes.filter((pass) => pass.id === id).map((pass) => ({ pass, points: pass.points }))[0],
  }
  const schedule = new Schedule(events, world.settings, orbits, 'station', () => null)
  const receiver = new Receiver(events, world.settings, {
    archive: { newFolder: async (label) => (world.diskWorks ? label : Promise.reject(new Error('The disk is full.'))) },
    radio: { claim: async () => {}, release() {}, device: null },
    imminentPass: () => (schedule.next?.aosMs - Date.now() < 15 * MINUTE_MS ? schedule.next : null),
    updateKeepAwake() {},
  })
  await schedule.load()
  return { events, schedule, receiver, runner: new ArmedPassRunner(events, schedule, receiver, () => {}) }
}

class Scenario {
  /** The passes that the operator has armed and not disarmed. */
  wanted = new Set()
  notices = new Set()
  story = []
  quietTicks = 0
  /** Ticks at which the station was found receiving as it should. */
  checks = 0

  constructor(seed) {
    this.random = randomFrom(seed)
    for (let skipped = 0; skipped < 8; skipped++) this.random()
    this.world = new World([])
    this.world.passes.push(...drawPasses(this.random, this.world.trueMs))
    Date.now = () => this.world.clockMs
  }

  pick = (choices) => choices[Math.floor(this.random() * choices.length)]

  change(section, values) {
    const { settings } = this.world
    settings.now = { ...settings.now, [section]: { ...settings.now[section], ...values } }
  }

  async arm(pass) {
    // A pass that is armed on a full disk is lost with the process, and a notice says so.
    if (this.world.diskWorks)
      await this.station.schedule.arm(pass.id).then(
        () => this.wanted.add(pass),
        () => {},
      )
  }

  /** Orders are not awaited, so they overlap each other and the runner's. One that is refused has told the operator. */
  actions = {
    arm: () => this.arm(this.pick(this.world.passes)),
    disarm: () => {
      const pass = this.pick(this.world.passes)
      this.wanted.delete(pass)
      return this.station.schedule.disarm(pass.id)
    },
    start: () => void this.station.receiver.startLive(false).catch(() => {}),
    prbs: () => void this.station.receiver.startLive(true).catch(() => {}),
    watch: () => void this.station.receiver.watch().catch(() => {}),
    demo: () => void this.station.receiver.startDemo().catch(() => {}),
    stop: () => this.station.receiver.stop(),
    rate: () => this.change('radio', { sampleRateHz: this.pick([null, null, 16e6, 30e6]) }),
    converter: () => this.change('converter', { oscillatorHz: this.pick([null, 6.6e9]) }),
    refresh: () => this.station.schedule.refresh(),
    radio: () => (this.world.radio = this.pick(['absent', 'silent', 'hangs'])),
    dish: () => (this.world.dishWorks = false),
    disk: () => (this.world.diskWorks = false),
    repair: () => Object.assign(this.world, { radio: 'healthy', dishWorks: true, diskWorks: true }),
    slowRadio: () => (this.world.openingMs = this.pick([0, 500, 4000])),
    fault: () => void this.station.receiver.run?.end(new Error('A worker threw.')),
    endOfStream: () => void this.station.receiver.run?.end(null),
    clockStep: () => (this.world.clockErrorMs += this.pick([-1, 1]) * this.pick([3, 50, 400, 3600]) * 1000),
    clockSet: () => (this.world.clockErrorMs = 0),
    sleep: () => (this.world.trueMs += this.pick([1, 5, 30]) * MINUTE_MS),
    restart: async () => {
      await this.world.advance(0)
      this.world.kill()
      this.world.trueMs += this.pick([5, 600]) * 1000
      this.station = await openStation(this.world)
    },
  }

  async tick(stepMs) {
    this.station.runner.tick()
    await this.world.advance(stepMs)
    for (const text of this.station.events.notices) this.notices.add(text)
  }

  /** Short steps near a rise or a set and after an action, where the races are, and long ones between. */
  stepMs() {
    const { passes, clockMs } = this.world
    const edges = passes.flatMap(({ aosMs, losMs }) => [aosMs - clockMs, losMs - clockMs])
    const nextMs = Math.min(...edges.filter((aheadMs) => aheadMs > -3000))
    if (nextMs < 3000) return this.pick([250, 2000, 2000])
    return this.quietTicks < SETTLING_TICKS ? 2000 : Math.min(nextMs - 2000, 90_000)
  }

  /** With no excuse left, an armed satellite that is up must be coming in, and the dish must be following it. */
  checkReception() {
    const { world, station } = this
    const healthy = world.radio === 'healthy' && world.dishWorks && world.diskWorks && world.clockErrorMs === 0
    const due = station.schedule.armed.map(({ pass }) => pass).filter(({ aosMs }) => aosMs - 1000 <= world.clockMs)
    const situation = healthy && due.map(({ id }) => id).join()
    if (situation !== this.situation) this.quietTicks = 0
    this.situation = situation
    if (!healthy || this.quietTicks < SETTLING_TICKS || due.length !== 1 || due[0].losMs <= world.clockMs) return
    const [pass] = due
    const { radio, converter } = world.settings.now
    if ((radio.sampleRateHz ?? Infinity) < linkOfPass(pass).minSampleRateHz) return
    const [run] = world.radioRuns
    // Settings that are changed in mid-pass hold from the next run on.
    const changedInPass = this.settingsChangedMs >= pass.aosMs - 1000 && run?.plan.settings !== world.settings.now
    if (changedInPass && (run?.plan.settings.radio !== radio || run?.plan.settings.converter !== converter)) return
    if (run?.decoding !== pass.id) world.offences.push(`${passName(pass)} is up and is not being received`)
    if (station.runner.track !== pass.points) world.offences.push(`the dish does not follow ${passName(pass)}`)
    this.checks++
  }

  async play() {
    const { world } = this
    this.station = await openStation(world)
    for (const pass of world.passes) if (this.random() < 0.8) await this.arm(pass)
    // Each scenario draws its own few kinds of action, so that some are stormy and others leave passes to be received.
    const kinds = Object.keys(this.actions).filter((name) => ['start', 'repair'].includes(name) || this.random() < 0.3)
    const rate = this.pick([0.02, 0.06, 0.3])
    const endMs = Math.max(...world.passes.map(({ losMs }) => losMs))
    while (world.trueMs < endMs) {
      while (this.random() < rate) {
        const name = this.pick(kinds)
        const { now } = world.settings
        this.story.push(`${new Date(world.clockMs).toISOString().slice(11, 21)} ${name}`)
        await this.actions[name]()
        if (world.settings.now !== now) this.settingsChangedMs = Math.max(this.settingsChangedMs ?? 0, world.clockMs)
        this.quietTicks = 0
      }
      const stepMs = this.stepMs()
      await this.tick(stepMs)
      if (stepMs >= 2000) this.quietTicks++
      this.checkReception()
    }
    // The radio is left as it is: a pass must be reported even if it hangs for good.
    world.clockErrorMs = Math.max(world.clockErrorMs, 0)
    for (let ticks = 0; ticks < 3 * world.passes.length; ticks++) await this.tick(1000)
  }

  /** Returns how each pass that the operator wanted has ended. */
  judge() {
    const { world, station } = this
    if (station.schedule.armed.length > 0) world.offences.push('a pass is still armed after it has set')
    return [...this.wanted].map((pass) => {
      const told = [...this.notices].find((text) => text.includes(passName(pass)))
      if (told) return /was missed|gave no data|was cut short/.exec(told)[0]
      // With a wrong clock the station may have got another pass of the satellite, and cannot know that.
      const isOfPass = ({ noradId, clockMs }) =>
        noradId === pass.noradId && clockMs > pass.aosMs - 2 * MINUTE_MS && clockMs < pass.losMs + 2 * MINUTE_MS
      if (!world.runs.some((run) => run.kept.some(isOfPass)))
        world.offences.push(`${passName(pass)} was lost in silence`)
      return 'received'
    })
  }
}

test(`in ${SEEDS} random scenarios, every armed pass is either received or loudly failed`, async () => {
  const { now } = Date
  onTestFinished(() => void (Date.now = now))
  const endings = { received: 0, 'was missed': 0, 'gave no data': 0, 'was cut short': 0 }
  const failures = []
  let checks = 0
  for (let seed = 0; seed < SEEDS; seed++) {
    const scenario = new Scenario(seed)
    await scenario.play()
    for (const ending of scenario.judge()) endings[ending]++
    checks += scenario.checks
    const { offences, passes } = scenario.world
    const sky = passes.map((pass) => `${passName(pass)} for ${Math.round((pass.losMs - pass.aosMs) / 1000)} s`)
    if (offences.length > 0) failures.push({ seed, offence: offences[0], sky, story: scenario.story.join(', ') })
  }
  const shortest = failures.sort((a, b) => a.story.length - b.story.length).slice(0, 3)
  expect(shortest, `${failures.length} scenarios failed`).toEqual([])
  // The model is of use only if it reaches every ending often.
  for (const count of [...Object.values(endings), checks]) expect(count).toBeGreaterThan(SEEDS / 100)
  expect(endings.received).toBeGreaterThan(SEEDS)
}, 600_000)
