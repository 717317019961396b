// Writes one Sensor Data Record, an HDF5 file with one granule of one product, as satpy's `viirs_sdr` reads it.
import { join } from 'node:path'
import { type Dataset, File, type Group } from 'h5wasm/node'
import { APPROXIMATE_NOTICE } from '../../../shared/imagery'
import type { Band } from '../../instruments/viirs/bands'
import { putInPlaceSync, removeLeftover } from '../../system/held-files'
import { hdf5Path } from '../../system/windows-paths'
import { type Attributes, dateOf, fileAttributes, fileName, type Provenance, timeOf, u64 } from '../rdr/attributes'
import { annotate } from '../rdr/hdf5'

/** NOAA's own files are of the domain `ops`. */
const DOMAIN = 'dev'

export interface GranuleSpan extends Provenance {
  startUs: number
  endUs: number
  scans: number
}

export interface SdrProduct {
  /** Such as `SVM15`. */
  id: string
  /** Such as `VIIRS-M15-SDR`. */
  collection: string
  /** A band with its pixels. */
  grid: Band
  /** Of the file, beyond those that all have. */
  attributes: Attributes
}

export const sdrFileName = (productId: string, granule: GranuleSpan): string =>
  fileName(productId, granule.startUs, granule.endUs, granule, DOMAIN)

/** It gets its name only when whole, since another program may be watching the folder. */
export class SdrFile {
  readonly name: string
  private readonly draft: string
  private readonly file: File
  private readonly data: Group
  private readonly datasets = new Map<string, Dataset>()

  constructor(
    private readonly folder: string,
    private readonly product: SdrProduct,
    private readonly granule: GranuleSpan,
  ) {
    this.name = sdrFileName(product.id, granule)
    this.draft = join(folder, `${this.name}.part`)
    this.file = new File(hdf5Path(this.draft), 'w')
    this.data = this.file.create_group('All_Data').create_group(`${product.collection}_All`)
  }

  /** A value is its stored number times the scale, plus the offset. */
  writeFactors(dataset: string, scale: number, offset: number): void {
    this.data.create_dataset({ name: `${dataset}Factors`, data: Float32Array.of(scale, offset) })
  }

  /** Every scan of a dataset must be written, since one left out would read as zeros. */
  writeScan(name: string, index: number, rows: Uint16Array | Float32Array): void {
    const { detectors, width } = this.product.grid
    let dataset = this.datasets.get(name)
    if (!dataset) {
      // One chunk, too large for HDF5's cache, goes to the file without being copied.
      const maxshape = [this.granule.scans * detectors, width]
      dataset = this.data.create_dataset({
        name,
        data: rows.slice(0, 1),
        shape: [1, 1],
        maxshape,
        chunks: maxshape,
      })
      dataset.resize(maxshape)
      this.datasets.set(name, dataset)
    }
    dataset.write_slice([[index * detectors, (index + 1) * detectors], []], rows)
  }

  close(): void {
    this.describe()
    this.file.close()
    putInPlaceSync(this.draft, join(this.folder, this.name))
  }

  /** Does nothing to a file that was closed. */
  discard(): void {
    try {
      this.file.close()
    } catch {
      // It is closed already, or its failure has been reported.
    }
    removeLeftover(this.draft)
  }

  private describe(): void {
    const { collection, attributes } = this.product
    const { startUs, endUs, orbit, scans } = this.granule
    annotate(this.file, { ...fileAttributes(this.granule), Disclaimer: APPROXIMATE_NOTICE, ...attributes })
    const group = this.file.create_group('Data_Products').create_group(collection)
    annotate(group, {
      Instrument_Short_Name: 'VIIRS',
      N_Collection_Short_Name: collection,
      N_Processing_Domain: DOMAIN,
    })
    // Readers use only the attributes of these two datasets.
    const holder = (name: string): Dataset =>
      group.create_dataset({ name: `${collection}_${name}`, data: new Uint8Array(1) })
    annotate(holder('Aggr'), {
      AggregateBeginningDate: dateOf(startUs),
      AggregateBeginningOrbitNumber: u64(orbit),
      AggregateBeginningTime: timeOf(startUs),
      AggregateEndingDate: dateOf(endUs),
      AggregateEndingOrbitNumber: u64(orbit),
      AggregateEndingTime: timeOf(endUs),
      AggregateNumberGranules: u64(1),
    })
    annotate(holder('Gran_0'), {
      Beginning_Date: dateOf(startUs),
      Beginning_Time: timeOf(startUs),
      Ending_Date: dateOf(endUs),
      Ending_Time: timeOf(endUs),
      N_Beginning_Orbit_Number: u64(orbit),
      N_Number_Of_Scans: Int32Array.of(scans),
      N_Software_Version: 'HRD Station',
    })
  }
}
