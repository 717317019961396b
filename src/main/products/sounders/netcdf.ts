// Writes a NetCDF-4 file: HDF5 whose dimensions are dimension scales, described by the CF conventions.
import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import type { Dataset, File } from 'h5wasm/node'
import { APPROXIMATE_NOTICE } from '../../../shared/imagery'
import { spacecraftByScid } from '../../../shared/spacecraft'
import { codeOf } from '../../system/errors'
import { putInPlaceSync, removeLeftover } from '../../system/held-files'
import { packageFacts } from '../../system/package'
import { hdf5Path } from '../../system/windows-paths'
import { causeOf } from '../rdr/hdf5'

type Values = Float32Array | Float64Array | Int32Array | Uint8Array
export type Attributes = Record<string, string | Values>

/** The attributes that say what a file is, and what it is not. */
export function provenance(instrument: string, title: string, spacecraftId: number | null): Attributes {
  return {
    Conventions: 'CF-1.9',
    title: `Approximate ${instrument} ${title}`,
    comment: APPROXIMATE_NOTICE,
    source: `HRD Station ${packageFacts.version}, from the High Rate Data direct broadcast`,
    platform: spacecraftByScid(spacecraftId)?.name ?? 'unknown',
    instrument,
    date_created: new Date().toISOString(),
  }
}

export class NetcdfFile {
  private readonly lengths = new Map<string, number>()

  constructor(private readonly file: File) {}

  annotate(attributes: Attributes, target: File | Dataset = this.file): void {
    for (const [name, value] of Object.entries(attributes)) {
      // Text of a fixed length is what NetCDF calls a character attribute, which every reader takes.
      if (typeof value === 'string') target.create_attribute(name, value, [], `S${Buffer.byteLength(value)}`)
      else target.create_attribute(name, value)
    }
  }

  /** A dimension, with the coordinate variable of the same name. */
  dimension(name: string, values: Values, attributes: Attributes): void {
    const dataset = this.file.create_dataset({ name, data: values })
    dataset.make_scale(name)
    this.annotate(attributes, dataset)
    this.lengths.set(name, values.length)
  }

  variable(name: string, dimensions: string[], values: Values, attributes: Attributes): void {
    const dataset = this.file.create_dataset({ name, data: values, shape: this.shapeOf(dimensions) })
    this.describe(dataset, dimensions, attributes)
  }

  /** A variable too large to hold. Returns the function that writes one index of its first dimension. */
  slabs(name: string, dimensions: string[], attributes: Attributes): (index: number, values: Float32Array) => void {
    const shape = this.shapeOf(dimensions)
    const slab = shape.slice(1)
    const layout = { shape: [0, ...slab], maxshape: shape, chunks: [1, ...slab] }
    const dataset = this.file.create_dataset({ name, data: new Float32Array(), ...layout })
    dataset.resize(shape)
    this.describe(dataset, dimensions, attributes)
    return (index, values) => dataset.write_slice([[index, index + 1]], values)
  }

  private shapeOf(dimensions: string[]): number[] {
    return dimensions.map((name) => this.lengths.get(name) ?? 0)
  }

  private describe(dataset: Dataset, dimensions: string[], attributes: Attributes): void {
    dimensions.forEach((dimension, axis) => dataset.attach_scale(axis, `/${dimension}`))
    this.annotate(dataset.dtype === '<f' ? { ...attributes, _FillValue: Float32Array.of(NaN) } : attributes, dataset)
  }
}

/** The library is loaded at its first use, which a pass without sounders never comes to. */
export async function loadHdf5(): Promise<typeof import('h5wasm/node')> {
  const h5 = await import('h5wasm/node')
  const library = await h5.ready
  // Otherwise a full disk gives only a status, which h5wasm drops.
  library.activate_throwing_error_handler()
  return h5
}

/** The file appears under its name only when it is whole. */
export async function writeNetcdf<Result>(
  path: string,
  fill: (file: NetcdfFile) => Result | Promise<Result>,
): Promise<Result> {
  const h5 = await loadHdf5()
  const draft = `${path}.part`
  mkdirSync(dirname(path), { recursive: true })
  try {
    const file = new h5.File(hdf5Path(draft), 'w', { track_order: true })
    const result = await (async () => fill(new NetcdfFile(file)))().finally(() => file.close())
    putInPlaceSync(draft, path)
    return result
  } catch (cause) {
    throw codeOf(cause) ? cause : new Error(causeOf(cause), { cause })
  } finally {
    removeLeftover(draft)
  }
}
