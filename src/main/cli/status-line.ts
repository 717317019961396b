// The progress line on stderr. It is redrawn in place on a terminal, and otherwise printed every few seconds.
import type { RunTelemetry } from '../../shared/run'

const BAR_CELLS = 20
const TERMINAL_EVERY_MS = 100
const LOG_EVERY_MS = 5000

function clockText(seconds: number): string {
  const whole = Math.round(seconds)
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`
}

export function progressBar(fraction: number): string {
  const cells = Math.round(BAR_CELLS * Math.min(Math.max(fraction, 0), 1))
  return `[${'#'.repeat(cells).padEnd(BAR_CELLS, '-')}] ${String(Math.floor(100 * fraction)).padStart(3)}%`
}

export function progressText(progress: NonNullable<RunTelemetry['progress']>): string {
  const { fraction, speed, bytesPerSecond, secondsLeft } = progress
  const pace = speed ? `${speed.toFixed(1)}× real time` : bytesPerSecond && `${(bytesPerSecond / 1e6).toFixed(1)} MB/s`
  return [progressBar(fraction), pace, secondsLeft !== null && `${clockText(secondsLeft)} left`]
    .filter(Boolean)
    .join('  ')
}

export class StatusLine {
  private readonly onTerminal = process.stderr.isTTY
  private shownMs = this.onTerminal ? -Infinity : performance.now() - LOG_EVERY_MS + 1000

  /** Shows the line if an update is due. `text` is called only then. */
  show(text: () => string): void {
    if (performance.now() - this.shownMs < (this.onTerminal ? TERMINAL_EVERY_MS : LOG_EVERY_MS)) return
    this.shownMs = performance.now()
    const width = (process.stderr.columns || 80) - 1
    process.stderr.write(this.onTerminal ? `\r${text().slice(0, width)}\x1b[K` : `${text()}\n`)
  }

  /** Erases the line. To be called before anything else is printed. */
  clear(): void {
    if (this.onTerminal) process.stderr.write('\r\x1b[K')
  }
}
