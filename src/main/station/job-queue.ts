// A queue that runs asynchronous jobs one at a time, in the order given, whether or not earlier ones failed.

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
