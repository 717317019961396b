// Writes one raw data record (RDR) as an HDF5 file for CSPP.
import { join } from 'node:path'
import { File, type Group, ready } from 'h5wasm/node'
import {
  aggregateAttributes,
  collectionAttributes,
  fileAttributes,
  granuleAttributes,
  type Provenance,
  rdrFileName,
} from './attributes'
import { putInPlaceSync, removeLeftover } from '../../system/held-files'
import { hdf5Path } from '../../system/windows-paths'
import { type Collection, collectionById, DIARY } from './collections'
import { CommonRdr } from './common-rdr'
import type { Granule, RdrPlan } from './granule-index'
import { annotate } from './hdf5'

/** A granule is stored in chunks so that it never has to be in memory as a whole. */
const MAX_CHUNK_BYTES = 4 << 20

/** Returns the file's name. It appears only when whole, since CSPP may be watching the folder. */
export async function writeRdr(
  folder: string,
  plan: RdrPlan,
  paths: Map<string, string>,
  from: Provenance,
): Promise<string> {
  // Make HDF5 errors throw. Otherwise a full disk gives only a status, which h5wasm drops.
  ;(await ready).activate_throwing_error_handler()
  const granulesOf = (collection: Collection, granules: Granule[]): CommonRdr[] =>
    granules.map((granule) => new CommonRdr(collection, from.spacecraft, granule)).filter(({ packets }) => packets > 0)
  const collection = collectionById(plan.productId)
  const diary = granulesOf(DIARY, plan.diary)
  const science = granulesOf(collection, plan.science)
  const name = rdrFileName(plan.productId, plan.science, diary.length > 0, from)
  const draft = join(folder, `${name}.part`)
  try {
    const file = new File(hdf5Path(draft), 'w')
    try {
      annotate(file, fileAttributes(from))
      const groups = { data: file.create_group('All_Data'), products: file.create_group('Data_Products') }
      if (diary.length > 0) writeCollection(groups, DIARY, diary, paths, from)
      writeCollection(groups, collection, science, paths, from)
    } finally {
      file.close()
    }
    putInPlaceSync(draft, join(folder, name))
  } finally {
    removeLeftover(draft)
  }
  return name
}

function writeCollection(
  groups: { data: Group; products: Group },
  collection: Collection,
  rdrs: CommonRdr[],
  paths: Map<string, string>,
  from: Provenance,
): void {
  const { name } = collection
  const data = groups.data.create_group(`${name}_All`)
  const product = groups.products.create_group(name)
  annotate(product, collectionAttributes(collection))
  rdrs.forEach((rdr, n) => {
    const packets = data.create_dataset({
      name: `RawApplicationPackets_${n}`,
      data: new Uint8Array(1),
      maxshape: [rdr.bytes],
      chunks: [Math.ceil(rdr.bytes / Math.ceil(rdr.bytes / MAX_CHUNK_BYTES))],
    })
    packets.resize([rdr.bytes])
    rdr.write(paths, (offset, bytes) => {
      packets.write_slice(
        [[offset, offset + bytes.length]],
        new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length),
      )
    })
    const region = packets.create_region_reference([[0, rdr.bytes]])
    const granule = product.create_dataset({ name: `${name}_Gran_${n}`, data: [region], dtype: 'RegionReference' })
    annotate(granule, granuleAttributes(collection, rdr, from))
  })
  const aggregate = product.create_dataset({
    name: `${name}_Aggr`,
    data: [data.create_reference()],
    dtype: 'Reference',
  })
  const granules = rdrs.map(({ granule }) => granule)
  annotate(aggregate, aggregateAttributes(granules, from))
}
