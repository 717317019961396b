// One connection to Hamlib's rotctld, in its extended protocol, where every reply ends in a RPRT line.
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

/** rotctld answered with an error. The connection is still good. */
export class RotctldError extends Error {}

function numberIn(reply: string, label: RegExp): number {
  const match = new RegExp(String.raw`^(?:${label.source}) ?[:=] ?(-?\d{1,4}(?:[.,]\d+)?)\s*$`, 'im').exec(reply)
  return match ? Number(match[1].replace(',', '.')) : NaN
}

export class Rotctld {
  private readonly socket: Socket
  private received = ''
  private failure: Error | null = null
  private waiting: ((outcome: string | Error) => void) | null = null

  constructor(
    host: string,
    port: number,
    private readonly timeoutMs: number,
  ) {
    this.socket = connect({ host, port, noDelay: true }).setEncoding('latin1')
    this.socket.on('data', (text: string) => this.take(text))
    this.socket.on('error', (error) =>
      this.fail(codeOf(error) === 'ECONNREFUSED' ? 'nothing listens there' : error.message),
    )
    this.socket.on('close', () => this.fail('it closed the connection'))
  }

  async limits(): Promise<RotatorLimits> {
    const reply = await this.ask('\\dump_state', 'tell its limits')
    // Older releases reply with bare numbers: version, model, then the four limits.
    const bare =
      reply
        .match(/^-?\d{1,4}(\.\d+)?(?=\r?$)/gm)
        ?.slice(2)
        .map(Number) ?? []
    const labels = [
      /Minimum Azimuth|min_az/,
      /Maximum Azimuth|max_az/,
      /Minimum Elevation|min_el/,
      /Maximum Elevation|max_el/,
    ]
    const [minAzimuthDeg, maxAzimuthDeg, minElevationDeg, maxElevationDeg] =
      bare.length >= 4 ? bare : labels.map((label) => numberIn(reply, label))
    if (!(minAzimuthDeg < maxAzimuthDeg && minElevationDeg <= maxElevationDeg))
      throw new Error('it gave no usable limits')
    return { minAzimuthDeg, maxAzimuthDeg, minElevationDeg, maxElevationDeg }
  }

  async position(): Promise<Pointing> {
    const reply = await this.ask('p', 'tell its position')
    const position = { azimuthDeg: numberIn(reply, /Azimuth/), elevationDeg: numberIn(reply, /Elevation/) }
    if (Number.isNaN(position.azimuthDeg + position.elevationDeg)) throw new Error('its position was unreadable')
    return position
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
  private async ask(command: string, purpose: string): Promise<string> {
    if (this.failure) throw this.failure
    const timer = setTimeout(() => this.fail(`no answer within ${this.timeoutMs / 1000} s`), this.timeoutMs)
    const outcome = await new Promise<string | Error>((resolve) => {
      this.received = ''
      this.waiting = resolve
      this.socket.write(`+${command}\n`)
    })
    clearTimeout(timer)
    this.waiting = null
    if (outcome instanceof Error) throw outcome
    const code = /RPRT (-?\d+)/.exec(outcome)?.[1] ?? '0'
    if (code !== '0')
      throw new RotctldError(`rotctld could not ${purpose}: ${REFUSALS[code] ?? 'it failed'} (code ${code}).`)
    return outcome
  }

  private take(text: string): void {
    this.received += text
    if (this.received.length > MAX_REPLY_CHARACTERS) this.fail('it does not speak the rotctld protocol')
    else if (/RPRT -?\d+\r?\n/.test(this.received)) this.waiting?.(this.received)
  }

  private fail(cause: string): void {
    this.failure ??= new Error(cause)
    this.socket.destroy()
    this.waiting?.(this.failure)
  }
}
