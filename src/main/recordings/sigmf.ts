// Reads a SigMF recording: a pair of .sigmf-meta and .sigmf-data files, or a tar archive that holds such a pair.
import { basename, posix } from 'node:path'
import { InputError } from '../system/errors'
import type { Container, SampleSegment } from './container'
import { storedSampleBytes } from './encodings'
import { lengthOf, slice, wholeFile, type ExtentList } from '../system/extents'
import { LIMITS } from './limits'
import { findBeside, foldName } from './siblings'
import { readSigmfMetadata, type SigmfMetadata } from './sigmf-metadata'

const META = /\.sigmf-meta$/i

const datasetName = (metaName: string, { dataset }: SigmfMetadata): string =>
  dataset ?? metaName.replace(META, '.sigmf-data')

/** Cuts the samples wherever a capture has a header of its own, or its `global_index` skips lost samples. */
function segmentsOf(data: ExtentList, metadata: SigmfMetadata): SampleSegment[] {
  const sampleBytes = storedSampleBytes(metadata.encoding)
  const cuts = [{ end: 0, start: 0, lostSamples: 0 }]
  let headerBytes = 0
  let skipped: number | null = null
  for (const capture of metadata.captures) {
    const skippedHere: number =
      capture.globalIndex === null ? (skipped ?? 0) : capture.globalIndex - capture.sampleStart
    const lostSamples = skipped === null ? 0 : Math.max(skippedHere - skipped, 0)
    const end = capture.sampleStart * sampleBytes + headerBytes
    if (lostSamples > 0 || capture.headerBytes > 0) cuts.push({ end, start: end + capture.headerBytes, lostSamples })
    headerBytes += capture.headerBytes
    skipped = skippedHere
  }
  const samples = slice(data, 0, lengthOf(data) - metadata.trailingBytes)
  return cuts.map(({ start, lostSamples }, at) => ({
    extents: slice(samples, start, (cuts[at + 1]?.end ?? Infinity) - start),
    lostSamples,
  }))
}

function containerOf(data: ExtentList, metadata: SigmfMetadata, name: string, notes: string[]): Container {
  const segments = segmentsOf(data, metadata)
  if (segments.reduce((sum, { lostSamples }) => sum + lostSamples, 0) > LIMITS.sigmfLostSamples) {
    notes.push(`${name} marks hours of lost samples, which no pass has. Its gaps are not counted.`)
    for (const segment of segments) segment.lostSamples = 0
  }
  const { encoding, sampleRateHz, centreHz, startMs, simulated, inverted, intermediateHz } = metadata
  return {
    kind: 'sigmf',
    encoding,
    sampleRateHz,
    centreHz,
    startMs,
    simulated,
    inverted,
    intermediateHz,
    segments,
    notes: [...metadata.notes, ...notes],
  }
}

export function readSigmfPair(metaPath: string): Container {
  const name = basename(metaPath)
  const metadata = readSigmfMetadata([wholeFile(metaPath)], name)
  const dataName = datasetName(name, metadata)
  const dataPath = findBeside(metaPath, dataName)
  if (!dataPath) {
    throw new InputError(`${name} describes ${dataName.slice(0, 255)}, which is not beside it. Put both in one folder.`)
  }
  return containerOf([wholeFile(dataPath)], metadata, name, [])
}

export async function readSigmfArchive(archive: ExtentList, name: string): Promise<Container> {
  const { listTar } = await import('./tar')
  // The tar of macOS adds a "._" file of attributes for every file.
  const members = listTar(archive, name).filter(({ path }) => !posix.basename(path).startsWith('._'))
  const metas = members.filter(({ path }) => META.test(path))
  if (metas.length === 0) {
    throw new InputError(
      `${name} is a tar archive with no .sigmf-meta file, or is cut short. Unpack it and open the samples.`,
    )
  }
  const [{ path, extents }] = metas
  const metadata = readSigmfMetadata(extents, `${path} in ${name}`)
  const dataPath = posix.join(posix.dirname(path), datasetName(posix.basename(path), metadata))
  const data = members.find((member) => foldName(posix.normalize(member.path)) === foldName(dataPath))
  if (!data) throw new InputError(`${name} holds ${path} but not its samples. Copy it again from where it was made.`)
  const others = `${name} holds ${metas.length} recordings, and only the first, ${path}, is read. Unpack it for the others.`
  return containerOf(data.extents, metadata, name, metas.length > 1 ? [others] : [])
}
