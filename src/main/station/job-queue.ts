/** Runs jobs one after another, in the order given, whether or not the earlier ones failed. */
export class JobQueue {
  private last: Promise<unknown> = Promise.resolve()

  run<Result>(job: () => Result | Promise<Result>): Promise<Result> {
    const result = this.last.then(job)
    this.last = result.catch(() => {})
    return result
  }

  async drain(): Promise<void> {
    await this.last
  }
}
