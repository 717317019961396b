// The desktop program's menu bar and keyboard shortcuts.
import { Menu, type MenuItemConstructorOptions } from 'electron'
import type { MenuCommand } from '../../shared/contract'
import type { ConsoleConnection } from '../station/console/dispatcher'

/** The console carries out every command, just as if its own button had been pressed. */
export function installMenu(connection: ConsoleConnection): void {
  const item = (label: string, accelerator: string, command: MenuCommand): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => connection.command(command),
  })
  const separator = { type: 'separator' } as const
  const onMac = process.platform === 'darwin'
  const template: MenuItemConstructorOptions[] = [
    ...(onMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('Open Recording…', 'CmdOrCtrl+O', 'open-recording'),
        item('Import Orbit Files…', 'CmdOrCtrl+I', 'import-orbits'),
        separator,
        { role: onMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Pass',
      submenu: [
        item('Watch the Spectrum', 'CmdOrCtrl+L', 'watch'),
        item('Start Now', 'CmdOrCtrl+Enter', 'start'),
        item('Stop', 'CmdOrCtrl+.', 'stop'),
        separator,
        item('Run the Demo', 'CmdOrCtrl+D', 'demo'),
      ],
    },
    {
      label: '&View',
      submenu: [
        item('Pass', 'CmdOrCtrl+1', 'view-pass'),
        item('Schedule', 'CmdOrCtrl+2', 'view-schedule'),
        item('Archive', 'CmdOrCtrl+3', 'view-archive'),
        item('Station', 'CmdOrCtrl+4', 'view-station'),
        item('Commissioning', 'CmdOrCtrl+5', 'view-commissioning'),
        separator,
        { role: 'reload' },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
    { role: 'help', submenu: [{ role: 'about' }] },
  ]
  Menu.setApplicationMenu(Menu.buildFromTemplate(template))
}
