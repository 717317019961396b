import { Command } from 'commander'

await new Command('hrd').description('Receiver for the High Rate Data broadcast of the JPSS satellites').parseAsync()
