// Vue composables for calls to the station: queries that refresh themselves, and actions with a busy and an error
// state.
import { computed, type Ref, ref, shallowRef, watch } from 'vue'
import { connection } from './connection'
import { messageOf } from './toasts'

export interface Query<T> {
  /** The last answer stays while the next is on its way. */
  answer: Ref<T | null>
  problem: Ref<string | null>
  loading: Ref<boolean>
  refresh(): void
}

/** Asks the station again whenever one of the `keys` changes, and after a reconnection. Late answers are dropped. */
export function useQuery<T>(keys: () => unknown[], ask: () => Promise<T> | null): Query<T> {
  const answer = shallowRef<T | null>(null)
  const problem = ref<string | null>(null)
  const loading = ref(true)
  const round = ref(0)
  const key = computed(() => JSON.stringify([keys(), connection.value, round.value]))

  watch(
    key,
    async (asked) => {
      if (connection.value !== 'connected') return
      loading.value = true
      const result = await Promise.resolve(ask()).then(
        (value) => ({ value, problem: null }),
        (error: unknown) => ({ value: null, problem: messageOf(error) }),
      )
      if (asked !== key.value) return
      answer.value = result.value
      problem.value = result.problem
      loading.value = false
    },
    { immediate: true },
  )
  return { answer, problem, loading, refresh: () => void round.value++ }
}

export interface Task {
  busy: Ref<boolean>
  problem: Ref<string | null>
  run(action: () => Promise<unknown>): Promise<void>
}

/** For an action inside a dialog or form, whose failure is shown in place. */
export function useTask(): Task {
  const busy = ref(false)
  const problem = ref<string | null>(null)
  async function run(action: () => Promise<unknown>): Promise<void> {
    busy.value = true
    problem.value = null
    try {
      await action()
    } catch (error) {
      problem.value = messageOf(error)
    }
    busy.value = false
  }
  return { busy, problem, run }
}
