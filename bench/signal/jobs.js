/** Awaits `work(item, job)` for each item, `jobs` at a time. `job` counts from 0. The results keep the items' order. */
export async function inParallel(items, jobs, work) {
  const results = []
  const queue = items.entries()
  const serve = async (_, job) => {
    for (const [index, item] of queue) results[index] = await work(item, job)
  }
  await Promise.all(Array.from({ length: Math.ceil(jobs) }, serve))
  return results
}
