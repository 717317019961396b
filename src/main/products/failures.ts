// Isolates the products from each other: one that fails is stopped and reported, and the others go on.
import type { ProductFailure, ProductId } from '../../shared/products'
import type { Packet } from '../ccsds/packet'
import { codeOf, messageOf } from '../system/errors'
import { heldCause, isHeld } from '../system/held-files'
import type { PacketConsumer } from './consumer'

const SUBJECTS: Record<ProductId, string> = {
  pds: 'The packet files',
  rdr: 'The RDRs',
  sdr: 'The SDRs and float GeoTIFFs',
  viirs: 'The VIIRS pictures',
  atms: 'The ATMS pictures',
  cris: 'The CrIS spectra',
}

function causeOf(error: unknown): string {
  if (isHeld(error)) return heldCause(error)
  return codeOf(error) === 'ENOSPC' ? 'the disk is full' : messageOf(error).replace(/\.$/, '')
}

export class ProductFailures {
  readonly list: ProductFailure[] = []

  /** Unless `inputIsKept`, a pass whose PDS files failed cannot be finished from its folder, so the advice differs. */
  constructor(private readonly inputIsKept: boolean) {}

  has(product: ProductId): boolean {
    return this.list.some((failure) => failure.product === product)
  }

  add(product: ProductId, error: unknown): void {
    const fromFolder = this.inputIsKept || (product !== 'pds' && !this.has('pds'))
    const remedy = fromFolder ? 'run "hrd finish" on the pass folder' : 'decode the input again'
    this.list.push({
      product,
      message: `${SUBJECTS[product]} could not all be written: ${causeOf(error)}. Mend that, then ${remedy}.`,
    })
  }

  /** Null if the product has failed, now or before. */
  attempt<Result>(product: ProductId, action: () => Result): Result | null {
    if (this.has(product)) return null
    try {
      return action()
    } catch (error) {
      this.add(product, error)
      return null
    }
  }

  async settle<Result>(product: ProductId, action: () => Promise<Result> | undefined): Promise<Result | null> {
    if (this.has(product)) return null
    try {
      return (await action()) ?? null
    } catch (error) {
      this.add(product, error)
      return null
    }
  }
}

/** A consumer that is made at its first packet and given up at its first failure. */
export class GuardedConsumer<Result, Consumer extends PacketConsumer<Result> = PacketConsumer<Result>> {
  consumer: Consumer | null = null

  constructor(
    private readonly product: ProductId,
    private readonly failures: ProductFailures,
    private readonly create: () => Consumer,
  ) {}

  accept(packet: Packet): void {
    this.failures.attempt(this.product, () => (this.consumer ??= this.create()).accept(packet))
  }

  async drain(): Promise<void> {
    await this.failures.settle(this.product, () => this.consumer?.drain?.())
    this.releaseIfFailed()
  }

  async finish(): Promise<Result | null> {
    const result = await this.failures.settle(this.product, () => this.consumer?.finish())
    this.releaseIfFailed()
    return result
  }

  private releaseIfFailed(): void {
    if (!this.failures.has(this.product)) return
    try {
      this.consumer?.abandon?.()
    } catch {
      // The first failure is the one to report.
    }
    this.consumer = null
  }
}
