// How `hrd` asks its desktop program to quit on Windows, where a signal would end it at once: it starts the program
// again with this flag, and the second instance hands its arguments to the first.
export const QUIT_FLAG = '--quit-station'
