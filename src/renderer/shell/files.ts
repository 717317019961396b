// Picks files to upload and saves downloads, with the browser's own means.
import { MAX_UPLOAD_BYTES } from '../../shared/bridge'
import type { Download } from '../../shared/contract'
import { bytes } from '../text/quantities'

/** Empty if the operator cancels. */
export function pickFiles(multiple: boolean): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple, hidden: true })
  document.body.append(input)
  return new Promise<File[]>((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])])
    input.click()
  }).finally(() => input.remove())
}

export async function uploadOf(file: File): Promise<{ name: string; bytes: Uint8Array<ArrayBuffer> }> {
  if (file.size > MAX_UPLOAD_BYTES) {
    throw new Error(`${file.name} holds ${bytes(file.size)}, far more than a file of this kind. Choose another.`)
  }
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }
}

export function saveDownload({ name, mimeType, text }: Download): void {
  const href = URL.createObjectURL(new Blob([text], { type: mimeType }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  // A save dialog may still be open, and needs the address until it closes.
  setTimeout(() => URL.revokeObjectURL(href), 600_000)
}
