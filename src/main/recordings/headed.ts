// The containers that need their whole file at hand: WAV, ZIQ and SigMF archives.
import type { ExtentList } from '../system/extents'
import type { Container } from './container'

const MAGIC = { wav: /^(RIFF|RF64|BW64)[^]{4}WAVE/, ziq: /^ZIQ[_2]/, tar: /^[^]{257}ustar/ }

type HeadedKind = keyof typeof MAGIC

export function headedKindOf(head: Buffer): HeadedKind | null {
  const text = head.toString('latin1', 0, 512)
  return (Object.keys(MAGIC) as HeadedKind[]).find((kind) => MAGIC[kind].test(text)) ?? null
}

export async function readHeaded(kind: HeadedKind, extents: ExtentList, name: string): Promise<Container> {
  if (kind === 'wav') return (await import('./wav')).readWav(extents, name)
  if (kind === 'ziq') return (await import('./ziq')).readZiq(extents, name)
  return (await import('./sigmf')).readSigmfArchive(extents, name)
}
