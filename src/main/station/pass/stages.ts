// Starts the processing stages that a run's source feeds: the decoding chain, the products worker, or both.
import { join } from 'node:path'
import type { FrontEndTelemetry } from '../../../shared/front-end'
import type { ProductTelemetry } from '../../../shared/products'
import type { SourceInfo } from '../../../shared/radio'
import type { ChainTelemetry, ChainTotals } from '../../../shared/signal'
import { checkChain, startChain } from '../../chain/chain'
import type { SoftTarget } from '../../chain/soft-file'
import type { Products } from '../../products/products'
import { RECORDING_RESERVE_BYTES } from '../../sources/recorder'
import { isRadio } from '../../sources/source'
import { InputError } from '../../system/errors'
import { collectGarbage, holdYoungGeneration } from '../../system/heap'
import { optimizeOnlyHottestCode } from '../../system/optimizer'
import type { Ring } from '../../system/ring'
import { bytesForPass, LONG_PASS_SECONDS } from '../disk'
import { PASS_FILES } from './folder'
import { startProductsStage } from './products-stage'
import type { RunPlan } from './plan'
import { intermediateHz } from './tuning'

export interface Stages {
  /** The ring buffer that the source writes into. */
  ring: Ring
  /** Null for packets, which need no chain. */
  chain: Promise<ChainTotals> | null
  products: Products | null
}

interface Listener {
  onChain(telemetry: ChainTelemetry): void
  onFrontEnd(frontEnd: FrontEndTelemetry): void
  onProducts(telemetry: ProductTelemetry): void
  warn(text: string): void
}

/** Throws if the plan does not suit the source. It is called before an earlier pass in the folder is overwritten. */
export function checkStages({ until, link, folder, keepSoft }: RunPlan, { stream, label }: SourceInfo): void {
  if (keepSoft && (stream.format === 'cadu' || stream.format === 'packets')) {
    throw new InputError(`${label} holds frames or packets, which have no soft symbols. Leave out --keep-soft.`)
  }
  if (stream.format !== 'packets') checkChain(stream, link, label)
  else if (until === 'frames' || !folder) {
    throw new InputError(`${label} holds packets, which come after frames. Leave out --until frames.`)
  }
}

/** Soft symbols are sixteen times as large as their frames, and must not take the room that those need. */
function softTarget(folder: string, { durationSeconds }: SourceInfo): SoftTarget {
  const reserveBytes = Math.min(bytesForPass(durationSeconds ?? LONG_PASS_SECONDS), RECORDING_RESERVE_BYTES)
  return { path: join(folder, PASS_FILES.soft), reserveBytes }
}

export async function startStages(plan: RunPlan, info: SourceInfo, listener: Listener): Promise<Stages> {
  const { stream, live } = info
  const { until, link, prbs, threads, uncorrected, orbitsAt } = plan
  const folder = plan.folder?.path ?? null
  const input = stream.format === 'packets' ? 'packets' : 'frames'
  // An earlier run's sample ring, of up to 128 MB, is freed only by a full collection in this thread. V8 does not count
  // shared memory, and so may see no reason for one over many runs.
  if (plan.displayed !== false) collectGarbage()
  const products =
    folder === null || until === 'frames'
      ? null
      : await startProductsStage({
          folder,
          input,
          until,
          valueFiles: plan.valueFiles,
          orbitsAt,
          warn: listener.warn,
          onTelemetry: listener.onProducts,
        })
  if (products?.ring) return { ring: products.ring, chain: null, products }
  try {
    const framesPath = folder && join(folder, PASS_FILES.frames)
    const { ring, ready, finished } = startChain({
      stream,
      link,
      likelyLink: info.link,
      live,
      displayed: plan.displayed,
      prbs,
      threads,
      uncorrected,
      framesPath,
      soft: folder && plan.keepSoft ? softTarget(folder, info) : null,
      tunedHz: intermediateHz(info),
      onTelemetry: listener.onChain,
      onFrontEnd: listener.onFrontEnd,
      onWarning: listener.warn,
    })
    // This only prevents an unhandled rejection: the caller handles a failure of the chain once it has the stages.
    finished.catch(() => {})
    if (plan.displayed === false && !live && !products) void ready.then(optimizeOnlyHottestCode)
    if (live) {
      const release = holdYoungGeneration()
      finished.then(release, release)
    }
    if (isRadio(info)) await ready
    return { ring, chain: finished, products }
  } catch (error) {
    await products?.finish().catch(() => {})
    throw error
  }
}
