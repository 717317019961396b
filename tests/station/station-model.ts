// A sky, a radio and a disk on a virtual clock, around the station's real schedule, receiver and armed-pass runner.
// A test that uses it must put `ModelRun`, `modelSource` and `modelFiles` in place of the modules that they stand for.
import { LINKS } from '../../src/shared/links'
import { settingsSchema } from '../../src/shared/settings'
import { spacecraftByNorad } from '../../src/shared/spacecraft'
import { plannedSampleRateHz } from '../../src/shared/tuning'

/** The world of the scenario that is being played. */
let world

export class World {
  /** True time, by which satellites rise. The station's clock is `clockErrorMs` ahead of it. */
  trueMs = Date.UTC(2026, 5, 1)
  clockErrorMs = 0
  settings = { now: settingsSchema.parse({ radio: { source: 'soapy:driver=model' } }) }
  /** `hangs`: opening it, or closing it, does not return until its state changes. */
  radio = 'healthy'
  dishWorks = true
  diskWorks = true
  openingMs = 0
  stored = null
  runs = []
  /** What the station did that it never may. */
  offences = []
  private waiting = []

  constructor(readonly passes) {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    world = this
  }

  get clockMs() {
    return this.trueMs + this.clockErrorMs
  }

  get radioRuns() {
    return this.runs.filter((run) => run.holdsRadio)
  }

  when(condition) {
    return new Promise((resolve) => this.waiting.push({ condition, resolve }))
  }

  after(delayMs) {
    const dueMs = this.trueMs + delayMs
    return this.when(() => this.trueMs >= dueMs)
  }

  /** The process dies: its runs let go of the radio, and nothing that it waits for ever comes. */
  kill() {
    this.waiting = []
    for (const run of this.runs) Object.assign(run, { holdsRadio: false, receiving: false })
  }

  async advance(stepMs) {
    this.trueMs += stepMs
    for (const run of this.radioRuns) run.listen()
    const due = this.waiting.filter(({ condition }) => condition())
    this.waiting = this.waiting.filter((waiter) => !due.includes(waiter))
    for (const { resolve } of due) resolve()
    await new Promise(setImmediate)
  }
}

export const linkOfPass = (pass) => LINKS[spacecraftByNorad(pass.noradId).link]

export const modelSource = {
  async openLiveSource({ radio, converter, link }) {
    if (radio.source === 'demo') return {}
    await world.after(world.openingMs)
    if (world.radio === 'hangs') await world.when(() => world.radio !== 'hangs')
    if (world.radio === 'absent') throw new Error('No radio is found.')
    const rateHz = plannedSampleRateHz(radio, link)
    if (rateHz < LINKS[link ?? 'jpss1'].minSampleRateHz) throw new Error('The rate is too low.')
    return { rateHz, oscillatorHz: converter.oscillatorHz }
  },
}

export const modelFiles = {
  NewerFormatError: class extends Error {},
  readStored: async (_, schema) => world.stored && schema.parse(JSON.parse(world.stored)),
  async writeStored(_, content) {
    if (!world.diskWorks) throw new Error('The disk is full.')
    world.stored = JSON.stringify(content)
  },
}

export class ModelRun {
  receiving = true
  wasStopped = false
  receptionFailure = null
  prediction = null
  monitor = { totals: null }
  strips = { close() {} }
  telemetry = { diagnosis: { text: 'No signal.' }, chain: { now: { locks: { reedSolomon: false } } } }
  /** The satellite and the station's time of each frame that it kept, and the id of the pass that it is decoding now. */
  kept = []
  decoding = null
  private senders = new Map()

  constructor(
    readonly plan,
    readonly source,
  ) {
    const { kind, prbs, folder } = plan
    this.info = { kind, prbs, passId: folder?.path ?? null, source: 'the model', simulated: false }
    this.holdsRadio = source.rateHz !== undefined
    this.expectSatellite(plan.noradId)
    this.received = new Promise((resolve) => (this.onReceived = resolve))
    this.done = this.received.then((failure) => ({ report: null, failure }))
  }

  static async start(plan) {
    const run = new ModelRun(plan, await plan.open(() => {}))
    if (run.holdsRadio && world.radioRuns.length > 0) world.offences.push('two runs have the radio')
    world.runs.push(run)
    return run
  }

  log() {}
  note() {}
  async setRecording() {}

  expectSatellite(noradId) {
    this.expected = noradId
  }

  stop() {
    if (!this.receiving) return
    this.wasStopped = true
    void this.end(null)
  }

  async end(failure) {
    if (!this.receiving) return
    this.receiving = false
    this.decoding = null
    await world.after(0)
    if (this.holdsRadio && world.radio === 'hangs') await world.when(() => world.radio !== 'hangs')
    Object.assign(this, { holdsRadio: false, receptionFailure: failure })
    this.onReceived(failure)
  }

  /** Decodes the satellite that is up, if it can. Where two are, the dish is on the one that the run expects. */
  listen() {
    if (!this.receiving || this.info.kind !== 'live' || this.info.prbs) return
    const up = world.passes.filter(({ aosMs, losMs }) => aosMs <= world.trueMs && world.trueMs < losMs)
    const pass = up.find(({ noradId }) => noradId === this.expected) ?? up[0]
    const tuned = this.source.oscillatorHz === world.settings.now.converter.oscillatorHz
    // The least rate of a link leaves no margin, so the model lets only an operator's own choice work below the usual.
    const neededHz =
      pass &&
      Math.max(
        linkOfPass(pass).minSampleRateHz,
        this.plan.settings.radio.sampleRateHz ?? linkOfPass(pass).usualSampleRateHz,
      )
    const works = pass && tuned && world.dishWorks && world.radio === 'healthy' && this.source.rateHz >= neededHz
    this.decoding = works ? pass.id : null
    this.telemetry.chain.now.locks.reedSolomon = Boolean(works)
    if (works) this.keepFrame(pass)
    // As the real matcher does, it keeps to the first pass that it finds of the satellite that it wants.
    const wanted = this.heardNoradId ?? this.expected
    if (this.prediction && (wanted ?? this.prediction.pass.noradId) === this.prediction.pass.noradId) return
    const { clockMs } = world
    const next = world.passes.find(
      ({ noradId, aosMs, losMs }) => noradId === (wanted ?? noradId) && losMs > clockMs && aosMs < clockMs + 900_000,
    )
    this.prediction = next ? { pass: next, points: next.points } : null
  }

  private keepFrame({ noradId }) {
    this.kept.push({ noradId, clockMs: world.clockMs })
    const { spacecraftId } = spacecraftByNorad(noradId)
    if (!this.senders.has(noradId)) this.senders.set(noradId, { spacecraftId, noradId, frames: { good: 0 } })
    this.senders.get(noradId).frames.good++
    const each = [...this.senders.values()].sort((a, b) => b.frames.good - a.frames.good)
    this.heardNoradId = each[0].noradId
    this.monitor.totals = { ...each[0], severalSpacecraft: each.length > 1 ? { each } : undefined }
  }
}
