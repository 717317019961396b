// Remote calls between console and station over any message pipe: serialization, and the console's client.
import { createBirpc, type BirpcReturn, type ChannelOptions } from 'birpc'
import { parse, stringify } from 'devalue'
import type { Pipe } from './bridge'
import type { ConsoleCalls, StationCalls } from './contract'

/** Typed arrays, NaN and the messages of errors arrive as they were sent. */
export const serialize = (value: unknown): string =>
  stringify(value, { Error: (error: unknown) => error instanceof Error && [error.message] })

export const deserialize = (text: string): unknown => parse(text, { Error: ([text]: string[]) => new Error(text) })

export function channelOver(pipe: Pipe): ChannelOptions {
  let cancel = (): void => {}
  return {
    post: (message: string) => pipe.send(message),
    on: (listener) => void (cancel = pipe.onMessage(listener)),
    off: () => cancel(),
    serialize,
    deserialize,
  }
}

export type StationClient = BirpcReturn<StationCalls, ConsoleCalls>

/** The console's end. Call `subscribe` on it to start the updates, and `$close` when the pipe breaks. */
export function connectStation(pipe: Pipe, handlers: ConsoleCalls): StationClient {
  // No time limit: a dialog stays open as long as the operator likes.
  return createBirpc<StationCalls, ConsoleCalls>(handlers, { ...channelOver(pipe), timeout: -1 })
}
