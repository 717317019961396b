// Chooses the decoding threshold to show for a pass.
import type { FrontEnd } from './front-end'
import { THRESHOLD_ES_N0_DB, type LinkId } from './links'
import { thresholdEsN0Db } from './thresholds'

/** The Es/N0 that frames need: with the station's costs once they are measured, and until then by its sample rate. */
export function thresholdInForceDb(
  frontEnd: FrontEnd | null | undefined,
  link: LinkId | null | undefined,
  sampleRateHz: number | null | undefined,
): number {
  const byRate = link && sampleRateHz ? thresholdEsN0Db(link, sampleRateHz) : null
  return frontEnd?.thresholdEsN0Db ?? (byRate === null ? THRESHOLD_ES_N0_DB : Number(byRate.toFixed(2)))
}
