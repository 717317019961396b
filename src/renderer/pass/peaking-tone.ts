// An audio tone whose pitch follows Es/N0, for pointing a dish by ear.
import { onScopeDispose, type Ref, watch } from 'vue'

/** A semitone for each half decibel, which an ear tells easily. Without lock there is a low hum. */
export function pitchHz(esN0Db: number | null): number {
  return esN0Db === null ? 110 : 220 * 2 ** (Math.min(Math.max(esN0Db, -3), 24) / 6)
}

/** Sounds while `on`, at a pitch that follows Es/N0. */
export function usePeakingTone(on: Ref<boolean>, esN0Db: Ref<number | null>): void {
  let sound: { context: AudioContext; oscillator: OscillatorNode } | null = null

  const silence = (): void => {
    void sound?.context.close()
    sound = null
  }

  watch(on, (wanted) => {
    silence()
    if (!wanted) return
    const context = new AudioContext()
    const oscillator = new OscillatorNode(context, { type: 'triangle', frequency: pitchHz(esN0Db.value) })
    oscillator.connect(new GainNode(context, { gain: 0.15 })).connect(context.destination)
    oscillator.start()
    sound = { context, oscillator }
  })
  watch(esN0Db, (value) => sound?.oscillator.frequency.setTargetAtTime(pitchHz(value), sound.context.currentTime, 0.06))
  onScopeDispose(silence)
}
