appId: org.hrd-station.console
artifactName: hrd-station-${version}-${os}-${arch}.${ext}
directories:
  # The default, build/, is where the addon is compiled.
  buildResources: resources
  output: dist
icon: resources/icon.png
beforePack: ./scripts/before-installers.js
# Each system adds its own addon below.
files:
  - out/**
  - resources/*.rules
  - LICENSE
  # These only compile the addon.
  - '!node_modules/{node-gyp,node-addon-api,node-api-headers}/**'
# Worker threads and the system's loader need real files. Workers import most of the libraries, and package.json
# tells Node that they are ES modules. src/native/root.ts relies on this list being whole. The archive's integrity
# check does not cover these files.
asarUnpack:
  - package.json
  - out/**
  - prebuilds/**
  - resources/**
  - node_modules/**
# Every addon uses Node-API, so the one compiled for Node serves Electron.
npmRebuild: false
# The app cannot be run as plain Node, takes no NODE_OPTIONS or --inspect, loads only its own archive, and gives file://
# no privileges.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  grantFileProtocolExtraPrivileges: false
  # Flipping fuses breaks the signature, without which Apple's processors run nothing.
  resetAdHocDarwinSignature: true
publish: null

linux:
  files:
    - prebuilds/linux-${arch}/hrd.node
  target: [AppImage, deb]
  executableName: hrd-station
  category: Science
  maintainer: The HRD Station project
deb:
  recommends: [libsoapysdr0.8, libhamlib-utils]
  fpm: [resources/60-hrd-station.rules=/usr/lib/udev/rules.d/60-hrd-station.rules]
win:
  files:
    - prebuilds/win32-${arch}/hrd.node
  target: nsis
nsis:
  oneClick: false
mac:
  files:
    - prebuilds/darwin-${arch}/hrd.node
  target: dmg
  category: public.app-category.weather
