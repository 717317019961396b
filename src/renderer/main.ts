// The console's entry point: creates the Vue app and connects its stores to the station.
import './state/schema-checks'
import './styles/base.css'
import { createPinia } from 'pinia'
import { createApp } from 'vue'
import ConsoleShell from './shell/ConsoleShell.vue'
import { runCommand } from './shell/commands'
import { connect } from './state/connection'
import { useRunStore } from './state/run'
import { useStationStore } from './state/station'
import { followTheme } from './ui/theme'

const app = createApp(ConsoleShell).use(createPinia())
followTheme()
connect({
  update(update) {
    useStationStore().apply(update)
    useRunStore().apply(update)
  },
  command: runCommand,
})
app.mount('#app')
