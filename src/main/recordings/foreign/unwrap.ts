// Takes the layers off a recording that another program wrote, from the outside in, until samples, frames or packets
// are left. Each layer is known by its content.
import { isHdf5 } from '../../orbit/files/hdf5'
import { expandedName, loadExpand } from '../../system/compression'
import { InputError } from '../../system/errors'
import { inMemory, wholeFile } from '../../system/extents'
import type { Container } from '../container'
import { plain } from '../encodings'
import { headedKindOf, readHeaded } from '../headed'
import { LIMITS, refuseOver } from '../limits'
import { ReadLog } from '../read-log'
import { findBeside } from '../siblings'
import { refuseUnread, signatureOf } from '../signatures'
import { openVrt } from '../vita49/file'
import { findVrtStart } from '../vita49/packet'
import { openExpanded, openZip } from './archives'
import { openCapture } from './capture'
import { expanding, spool } from './compressed'
import { containerOf, described, inside, withMetadata, type Content } from './content'
import { csvLayer, findCsvLayout, textOf } from './csv-samples'
import { openFramed } from './framed'
import { metaSinkLayer, readMetaHeader } from './gnuradio'
import { HEAD_BYTES, headOf, memorySegment, range, segmentOf, through, type Layered } from './layers'
import { likeliestLayout, scaleOf } from './sample-layout'

const MOST_LAYERS = 8

async function openRdr(content: Content): Promise<Container> {
  const { bytes, name } = content
  const notes: string[] = []
  const extents = bytes.expand || bytes.extents.length > 1 ? spool(bytes, name, notes) : bytes.extents
  const packets = through({ extents }, await (await import('./rdr')).rdrLayer(extents, name))
  return described(containerOf(inside(content, packets), plain('packets')), `${name} is an RDR.`, notes)
}

async function openGnuRadio(content: Content, head: Buffer): Promise<Container> {
  const { name } = content
  const header = readMetaHeader(head, name)
  const data = /\.hdr$/i.test(name) && (await content.beside(name.slice(0, -4)))
  if (data) return unwrap({ ...inside(content, data), name: name.slice(0, -4) })
  if (/\.hdr$/i.test(name)) {
    throw new InputError(`${name} describes ${name.slice(0, -4)}, which is not beside it. Put both in one folder.`)
  }
  const samples = inside(content, through(content.bytes, metaSinkLayer(header, name)))
  const inner = header.encoding ? containerOf(samples, header.encoding) : await unwrap(samples)
  return described(withMetadata(inner, header), `${name} has GNU Radio's inline headers.`)
}

/** Other traffic would pass for samples too, so a flow must hold VITA-49, frames, packets or what reads as a signal. */
async function openPayloads(content: Content, flow: string): Promise<Container> {
  const inner = await unwrap(content)
  if (inner.encoding || inner.framed || likeliestLayout(headOf(content.bytes, 48 * 1024), { aligned: true }))
    return inner
  throw new InputError(
    `${content.name} is a network capture whose busiest flow, to ${flow}, is in a format that is not understood. It should be VITA-49 or frames.`,
  )
}

async function openVita(content: Content): Promise<Container> {
  const { content: bytes, stream } = openVrt(content.bytes, content.name)
  const payloads = inside(content, bytes)
  if (stream.encoding) {
    return described(
      withMetadata(containerOf(payloads, stream.encoding), stream),
      `${content.name} holds samples in VITA-49.`,
    )
  }
  // A demodulator sends noise until it locks, so its bits are taken for frames even if the first show none.
  const inner = openFramed(payloads, headOf(bytes)) ?? containerOf(payloads, plain('cadu'))
  const encoding = inner.encoding ?? plain(inner.framed ?? 'cadu')
  return described(withMetadata({ ...inner, encoding }, stream), `${content.name} holds demodulated data in VITA-49.`)
}

/** A description in a file beside the samples: GNU Radio's detached headers, or SigMF's metadata. */
async function openDescribed(content: Content): Promise<Container | null> {
  const { name } = content
  const headers = await content.beside(`${name}.hdr`)
  const head = headers && headOf(headers)
  if (head && signatureOf(head) === 'gnuradio') {
    const header = readMetaHeader(head, `${name}.hdr`)
    return (
      header.encoding &&
      described(withMetadata(containerOf(content, header.encoding), header), `${name}.hdr describes ${name}.`)
    )
  }
  const metaName = name.replace(/(?<=\.sigmf-)data$/i, 'meta')
  const meta = metaName !== name && (await content.beside(metaName))
  if (!meta) return null
  const { readSigmfMetadata } = await import('../sigmf-metadata')
  const metadata = readSigmfMetadata(inMemory(headOf(meta, LIMITS.sigmfMetadataBytes + 1)), metaName)
  const { encoding, simulated, inverted, intermediateHz, notes } = metadata
  return {
    ...withMetadata(containerOf(content, encoding), metadata),
    kind: 'sigmf',
    simulated,
    inverted,
    intermediateHz,
    notes,
  }
}

/** WAV, ZIQ and SigMF archives, where they come out of a compressed file. */
async function openOwnKind(content: Content, head: Buffer): Promise<Container | null> {
  const { bytes, name } = content
  const kind = headedKindOf(head)
  if (!kind) return null
  const notes: string[] = []
  if (kind !== 'wav' || head.length < HEAD_BYTES) {
    const inner = await readHeaded(kind, kind === 'wav' ? inMemory(head) : spool(bytes, name, notes), name)
    return { ...inner, notes: [...notes, ...inner.notes], innerName: name }
  }
  // The end is out of reach, so the samples run to it, with any chunks that follow them.
  const wav = await readHeaded(kind, inMemory(head), name)
  const samples = through(bytes, range(wav.segments[0].extents.at(0)?.offset ?? head.length))
  return { ...wav, segments: [segmentOf(samples)], notes, innerName: name }
}

function openText(content: Content, text: string): Container {
  const { name } = content
  const layout = findCsvLayout(text, name)
  if (!layout) {
    throw new InputError(
      `${name} is text in a format that is not understood: it is no table of I and Q. If it is an orbit file, import it as one.`,
    )
  }
  const notes = layout.columns - layout.column > 2 ? [`${name} holds two channels, and only the first is read.`] : []
  const samples = inside(content, through(content.bytes, csvLayer(layout, name)))
  return described(containerOf(samples, layout.encoding), `${name} holds samples as text.`, notes)
}

async function unwrap(content: Content): Promise<Container> {
  const { bytes, name } = content
  refuseOver(MOST_LAYERS, content.layers, name, 'layers')
  const warnings: string[] = []
  const head = headOf(bytes, HEAD_BYTES, new ReadLog((text) => warnings.push(text)))
  if (head.length === 0)
    throw new InputError(
      `${name} holds no data. ${warnings[0]?.split('. ')[0].replace(/\.?$/, '. ') ?? ''}Copy it again from where it was made.`,
    )
  refuseUnread(head, name)
  const signature = signatureOf(head)
  if (signature === 'zip') return openZip(content, unwrap)
  if (signature === 'gzip' || signature === 'bzip2' || signature === 'zstd') {
    return openExpanded(
      content,
      through(bytes, expanding(await loadExpand(signature), name)),
      expandedName(name),
      unwrap,
    )
  }
  if (signature === 'pcap' || signature === 'pcapng') {
    const { content: payloads, flow, notes } = openCapture(bytes, name)
    return described(
      await openPayloads(inside(content, payloads), flow),
      `${name} is a network capture. Reading ${flow}.`,
      notes,
    )
  }
  if (signature === 'gnuradio') return openGnuRadio(content, head)
  if (isHdf5(head)) return openRdr(content)
  const headed = (await openOwnKind(content, head)) ?? (await openDescribed(content))
  if (headed) return headed
  const text = textOf(head)
  if (text !== null) return openText(content, text)
  if (findVrtStart(head) !== null) return openVita(content)
  return openFramed(content, head) ?? containerOf(content)
}

/** How much of a stream's samples is kept in memory for finding their format and rate. */
const PROBE_BYTES = 2 ** 24

/** `path` is that of the file, or of its first part. */
export async function unwrapFile(bytes: Layered, name: string, path: string): Promise<Container> {
  const beside = async (other: string): Promise<Layered | null> => {
    const found = findBeside(path, other)
    return found ? { extents: [wholeFile(found)] } : null
  }
  const container = await unwrap({ bytes, name, beside, nesting: 0, layers: 0 })
  const { segments, encoding } = container
  if (!segments[0].expand || container.kind === 'ziq') return container
  const isFramed = encoding?.type === 'cadu' || encoding?.type === 'packets'
  const probe = headOf(segments[0], isFramed ? HEAD_BYTES : PROBE_BYTES)
  const scale = encoding && scaleOf(probe, encoding)
  return {
    ...container,
    probe: [memorySegment(probe)],
    encoding: encoding && scale ? { ...encoding, scale } : encoding,
  }
}
