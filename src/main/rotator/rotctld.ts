// One connection to Hamlib's rotctld, or to a look-alike: a controller that serves part of its protocol itself.
import { connect, type Socket } from 'node:net'
import type { Pointing, RotatorLimits } from '../../shared/rotator'
import { codeOf } from '../system/errors'

const MAX_REPLY_CHARACTERS = 16_384

const REFUSALS: Record<string, string> = {
  '-1': 'a value is out of range',
  '-2': 'it is set up wrongly',
  '-4': 'this model lacks the function',
  '-5': 'the controller does not answer it',
  '-6': 'its line to the controller failed',
  '-8': 'it does not understand the controller',
  '-9': 'the controller rejected it',
  '-11': 'this model lacks the function',
  '-21': 'a value is beyond the limits',
}

const STATE_LABELS = [
  /Rotor Model/,
  /Minimum Azimuth|min_az/,
  /Maximum Azimuth|max_az/,
  /Minimum Elevation|min_el/,
  /Maximum Elevation|max_el/,
]

/** `extended` puts a + before each command, and every reply ends in a RPRT line. Look-alikes know only `plain`. */
export type Protocol = 'extended' | 'plain'

/** What rotctld says of its rotator. */
export interface RotatorIdentity {
  /** Hamlib's model number. */
  model: number | null
  limits: RotatorLimits
  /** Hamlib turns every azimuth by 180°, for a rotator whose scale starts in the south. */
  southZero: boolean
}

/** rotctld answered with an error. The connection is still good. */
export class RotctldError extends Error {}

function numberIn(reply: string, label: RegExp): number {
  const match = new RegExp(String.raw`^(?:${label.source}) ?[:=] ?(-?\d{1,4}(?:[.,]\d+)?)\s*$`, 'im').exec(reply)
  return match ? Number(match[1].replace(',', '.')) : NaN
}

function bareNumbers(reply: string): number[] {
  return (reply.match(/^ *[+-]?\d{1,4}([.,]\d+)?(?= *\r?$)/gm) ?? []).map((text) => Number(text.replace(',', '.')))
}

const endsInReport = (reply: string): boolean => /RPRT -?\d+ *\r?\n/.test(reply)

/** A plain position is two lines, and a failure is one RPRT line. A needless `RPRT 0` is passed over. */
function endsPlainPosition(reply: string): boolean {
  const lines = reply
    .split('\n')
    .slice(0, -1)
    .filter((line) => !/^(RPRT 0)?\s*$/.test(line))
  return lines.length >= 2 || lines.some((line) => line.startsWith('RPRT'))
}

export class Rotctld {
  /** Whether the other end accepted the connection, whatever came of it. */
  wasAccepted = false
  private readonly socket: Socket
  private received = ''
  private isWhole = endsInReport
  private failure: Error | null = null
  private waiting: ((outcome: string | Error) => void) | null = null

  constructor(
    host: string,
    port: number,
    private readonly timeoutMs: number,
    private readonly protocol: Protocol = 'extended',
  ) {
    this.socket = connect({ host, port, noDelay: true }).setEncoding('latin1')
    this.socket.on('connect', () => (this.wasAccepted = true))
    this.socket.on('data', (text: string) => this.take(text))
    this.socket.on('error', (error) =>
      this.fail(codeOf(error) === 'ECONNREFUSED' ? 'nothing listens there' : error.message),
    )
    this.socket.on('close', () => this.fail('it closed the connection'))
  }

  /** Null if the reply holds no limits. */
  async identify(): Promise<RotatorIdentity | null> {
    const reply = await this.ask('\\dump_state', 'tell its limits')
    // Older releases reply with bare numbers: version, model, then the four limits.
    const bare = bareNumbers(reply)
    const [model, minAzimuthDeg, maxAzimuthDeg, minElevationDeg, maxElevationDeg] =
      bare.length >= 6 ? bare.slice(1) : STATE_LABELS.map((label) => numberIn(reply, label))
    const limits = { minAzimuthDeg, maxAzimuthDeg, minElevationDeg, maxElevationDeg }
    if (Object.values(limits).some(Number.isNaN)) return null
    return {
      model: Number.isNaN(model) ? (bare[1] ?? null) : model,
      limits,
      southZero: numberIn(reply, /South Zero|south_zero/) === 1,
    }
  }

  async position(): Promise<Pointing> {
    const isPlain = this.protocol === 'plain'
    const reply = await this.ask('p', 'tell its position', isPlain ? endsPlainPosition : endsInReport)
    const [azimuthDeg = NaN, elevationDeg = NaN] = isPlain
      ? bareNumbers(reply)
      : [numberIn(reply, /Azimuth/), numberIn(reply, /Elevation/)]
    if (Number.isNaN(azimuthDeg + elevationDeg)) throw new Error('its position was unreadable')
    return { azimuthDeg, elevationDeg }
  }

  async moveTo({ azimuthDeg, elevationDeg }: Pointing): Promise<void> {
    await this.ask(`P ${azimuthDeg.toFixed(2)} ${elevationDeg.toFixed(2)}`, 'move')
  }

  async stop(): Promise<void> {
    await this.ask('S', 'stop')
  }

  close(): void {
    this.fail('the connection was closed')
  }

  /**
   * Sends one command; calls must not overlap. A timeout closes the connection, as a late reply would be taken for the
   * next command's.
   */
  private async ask(command: string, purpose: string, isWhole = endsInReport): Promise<string> {
    if (this.failure) throw this.failure
    const timer = setTimeout(() => this.fail(`no answer within ${this.timeoutMs / 1000} s`), this.timeoutMs)
    const outcome = await new Promise<string | Error>((resolve) => {
      this.received = ''
      this.isWhole = isWhole
      this.waiting = resolve
      this.socket.write(`${this.protocol === 'extended' ? '+' : ''}${command}\n`)
    })
    clearTimeout(timer)
    this.waiting = null
    if (outcome instanceof Error) throw outcome
    const code = /RPRT (-?[1-9]\d*)/.exec(outcome)?.[1]
    if (code) throw new RotctldError(`rotctld could not ${purpose}: ${REFUSALS[code] ?? 'it failed'} (code ${code}).`)
    return outcome
  }

  private take(text: string): void {
    this.received += text
    if (this.received.length > MAX_REPLY_CHARACTERS) this.fail('it does not speak the rotctld protocol')
    else if (this.isWhole(this.received)) this.waiting?.(this.received)
  }

  private fail(cause: string): void {
    this.failure ??= new Error(cause)
    this.socket.destroy()
    this.waiting?.(this.failure)
  }
}
