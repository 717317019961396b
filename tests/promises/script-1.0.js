// A program written against release 1.0. It uses that release's commands, flags, files, routes and WebSocket calls, and
// notes the name and type of everything that it is given. It takes nothing from src, so it runs against any build:
//   node tests/promises/script-1.0.js CHECKOUT
// Its notes on commit ccd0e38 are tests/fixtures/interface-1.0.txt, which is never made anew.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parse, stringify } from 'devalue'
import { WebSocket } from 'ws'

const STATION = resolve(import.meta.dirname, '../fixtures/station-1.0')
const [WHOLE_PASS, KILLED_PASS] = ['2026-12-21T124500Z_NOAA-20', '2026-12-21T124508Z_NOAA-20']
const COMMANDS = [
  'open',
  'serve',
  'decode',
  'receive',
  'finish',
  'devices',
  'ber',
  'simulate',
  'passes',
  'track',
  'budget',
]
const PLACE = ['--lat', 43.07, '--lon', -89.4, '--alt', 270]

/** An invented orbit like NOAA-20's, of this hour. */
const elements = () =>
  JSON.stringify([
    {
      ...{ OBJECT_NAME: 'NOAA 20', OBJECT_ID: '2017-073A', NORAD_CAT_ID: 43013, EPOCH: new Date().toISOString() },
      ...{ MEAN_MOTION: 14.1954, ECCENTRICITY: 0.0001, INCLINATION: 98.72, RA_OF_ASC_NODE: 100, BSTAR: 0 },
      ...{ ARG_OF_PERICENTER: 90, MEAN_ANOMALY: 0, MEAN_MOTION_DOT: 0, MEAN_MOTION_DDOT: 0 },
    },
  ])

class Script {
  notes = new Set()
  folder = mkdtempSync(join(tmpdir(), 'hrd-script-'))
  home = join(this.folder, 'home')
  orbit = join(this.home, 'elements.json')

  constructor(checkout) {
    this.hrd = join(checkout, 'bin/hrd.js')
    cpSync(STATION, this.home, { recursive: true })
    writeFileSync(this.orbit, elements())
  }

  /** Keys that are numbers or VIIRS bands become `*`. A null says nothing of a field's type, so it is only noted as there. */
  noteShape(name, value) {
    if (value === undefined) return
    this.notes.add(name)
    if (value === null) return
    if (Array.isArray(value)) return value.forEach((item) => this.noteShape(`${name}[]`, item))
    if (ArrayBuffer.isView(value)) return this.notes.add(`${name}: ${value.constructor.name}`)
    if (typeof value !== 'object') return this.notes.add(`${name}: ${typeof value}`)
    for (const [key, field] of Object.entries(value))
      this.noteShape(`${name}.${/^[MI]?\d+$/.test(key) ? '*' : key}`, field)
  }

  start(words) {
    const env = { ...process.env, HRD_HOME: this.home }
    return spawn(process.execPath, [this.hrd, ...words.map(String)], { env, stdio: ['ignore', 'pipe', 'ignore'] })
  }

  async run(name, ...words) {
    const child = this.start(words)
    const [stdout, [status]] = await Promise.all([child.stdout.toArray(), once(child, 'close')])
    this.notes.add(`${name}: exit ${status}`)
    if (words.includes('--json') && stdout.length > 0) this.noteShape(name, JSON.parse(stdout.join('')))
    return stdout.join('')
  }

  async useCommands() {
    for (const command of COMMANDS) {
      const help = await this.run(`${command} --help`, command, '--help')
      for (const [, flag] of help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+(?: [<[])?)/gm))
        this.notes.add(`${command} ${flag}`)
    }
    const [samples, prbs, noise, out] = ['a.cs8', 'b.cs8', 'c.cs8', 'pass'].map((name) => join(this.folder, name))
    const rate = ['--rate', '25M']
    await this.run('simulate', 'simulate', samples, '--seconds', 0.6, '--start', '2026-06-21T12:00:00Z', '--esn0', 8)
    await this.run('simulate', 'simulate', prbs, '--seconds', 0.05, '--prbs')
    await this.run('simulate', 'simulate', noise, '--seconds', 0.02, '--esn0', -10)
    await this.run('decode', 'decode', samples, '--out', out, ...rate, '--format', 'cs8', '--link', 'jpss1', '--json')
    this.noteFiles(out)
    await this.run('decode into a pass', 'decode', samples, '--out', out, ...rate)
    await this.run(
      'decode of noise',
      'decode',
      noise,
      '--out',
      `${out}2`,
      ...rate,
      '--format',
      'cs8',
      '--until',
      'frames',
    )
    await this.run('receive', 'receive', '--source', 'demo', '--out', `${out}3`, '--seconds', 0.2, '--until', 'frames')
    await this.run('ber', 'ber', prbs, ...rate, '--json')
    await this.run('devices', 'devices', '--json')
    await this.run('budget', 'budget', '--elevation', 5, '--gt', 22.7, '--json')
    await this.run('passes', 'passes', '--orbit', this.orbit, ...PLACE, '--hours', 24, '--min-elevation', 5, '--json')
    const span = ['--from', new Date().toISOString(), '--seconds', 2, '--step', 1]
    await this.run('track', 'track', '--orbit', this.orbit, '--satellite', 43013, ...PLACE, ...span, '--json')
    cpSync(join(STATION, 'passes', KILLED_PASS), `${out}4`, { recursive: true })
    await this.run('finish', 'finish', `${out}4`)
  }

  /** Times and orbit numbers in the names become `N`. */
  noteFiles(pass) {
    for (const path of readdirSync(pass, { recursive: true }))
      this.notes.add(`file ${path.replaceAll('\\', '/').replace(/(?<=[dtebcS])\d{5,}/g, 'N')}`)
    this.noteShape('report.json', JSON.parse(readFileSync(join(pass, 'report.json'), 'utf8')))
    for (const name of ['history.jsonl', 'log.jsonl'])
      for (const line of readFileSync(join(pass, name), 'utf8').trim().split('\n'))
        this.noteShape(name, JSON.parse(line))
  }

  async connect(url) {
    const socket = new WebSocket(`ws://${url.host}/socket${url.search}`)
    const [waiting, latest] = [new Map(), {}]
    socket.on('message', (text) => {
      const {
        t: type,
        i: id,
        m: method,
        a: values,
        r: result,
        e: error,
      } = parse(String(text), { Error: ([text]) => text })
      if (type === 's') return waiting.get(id)({ result, error })
      if (method === 'update') Object.assign(latest, values[0])
      if (id) socket.send(stringify({ t: 's', i: id }))
    })
    await once(socket, 'open')
    const call = async (method, ...values) => {
      const id = String(waiting.size)
      socket.send(stringify({ t: 'q', i: id, m: method, a: values }))
      const { result, error } = await new Promise((answer) => waiting.set(id, answer))
      // A station without a radio or a desktop refuses some calls, but must know them.
      this.notes.add(`${method}: ${error === undefined ? 'answered' : /not found/.test(error) ? 'unknown' : 'refused'}`)
      this.noteShape(`${method}()`, result)
      return result
    }
    return { socket, latest, call }
  }

  async useServer(url) {
    for (const path of ['/', `/passes/${WHOLE_PASS}/report.json`, `/passes/${WHOLE_PASS}/frames.cadu`, '/absent']) {
      const { status, headers } = await fetch(new URL(path + url.search, url))
      this.notes.add(`GET ${path}: ${status}${status === 200 ? ` ${headers.get('content-type')}` : ''}`)
    }
    const { socket, latest, call } = await this.connect(url)
    const until = async (holds) => {
      while (!holds()) await sleep(20)
    }
    await call('subscribe')
    const { radio, mask, rotator, dish, folders } = JSON.parse(readFileSync(join(STATION, 'settings.json'), 'utf8'))
    await call('saveSettings', { stationName: 'Scripted', radio, mask, rotator, dish, folders })
    await call('readHorizonFile', { name: 'mask.csv', bytes: new TextEncoder().encode('0,5\n120,8\n240,3\n') })
    await call('importOrbitFile', this.orbit)
    const { added } = await call('uploadOrbitFile', { name: 'a.json', bytes: new TextEncoder().encode(elements()) })
    const passes = await call('listPasses', { fromMs: Date.now() + 3600e3, hours: 24 })
    const { id } = passes.find((pass) => pass.noradId === 43013)
    for (const method of ['passDetail', 'checkList', 'arm', 'disarm']) await call(method, id)
    await call('exportSchedule', 'csv', { hours: 24 })
    await call('removeOrbitSet', added[0].id)
    for (const method of ['listArchive', 'skyMap', 'listDevices', 'autoGain']) await call(method)
    for (const method of ['openPass', 'exportPassReport', 'revealPass']) await call(method, WHOLE_PASS)
    for (const method of ['finishPass', 'deletePass']) await call(method, KILLED_PASS)
    await call('browse', null)
    await call('choose', 'recording')
    await call('dismissNotice', '')

    await call('startDemo')
    await until(() => latest.telemetry?.chain?.totals.frames.good > 0 && latest.history && latest.products)
    for (const name of ['run', 'telemetry', 'settings', 'prediction', 'history'])
      this.noteShape(`update.${name}`, latest[name])
    await call('stop')
    await until(() => latest.run.outcome)
    const demo = latest.run.id
    await call('startReplay', { path: join(this.home, 'passes', latest.run.passId, 'frames.cadu'), speed: 'flat-out' })
    await until(() => latest.run.id !== demo && latest.run.outcome)
    for (const [method, value] of Object.entries({ pauseReplay: true, seekReplay: 0.5, setReplaySpeed: 'true' }))
      await call(method, value)
    await call('setRecording', false)
    socket.close()
  }
}

/** One line for each thing that the script relies on. */
export async function runScript(checkout) {
  const script = new Script(checkout)
  let server
  try {
    await script.useCommands()
    server = script.start(['serve', '--port', 0])
    const [line] = await once(server.stdout, 'data')
    await script.useServer(new URL(String(line).trim()))
    return [...script.notes].sort()
  } finally {
    if (server?.kill()) await once(server, 'close')
    rmSync(script.folder, { recursive: true, force: true })
  }
}

if (process.argv[1] === import.meta.filename) {
  const notes = await runScript(resolve(process.argv[2]))
  const isImplied = (note) => notes.some((other) => other.startsWith(note) && /^[.:[]/.test(other.slice(note.length)))
  console.log(notes.filter((note) => !isImplied(note)).join('\n'))
}
