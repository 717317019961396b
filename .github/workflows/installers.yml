# Builds the prebuilt addons, the tarball and the installers, and tries each addon in the real window.
# Each system packs its own installers, because npm installs koffi's addon only for the machine that it runs on.
name: Installers

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tarball:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - uses: mlugg/setup-zig@v2
        with:
          version: 0.15.2
      - run: npm run prebuilds
      - run: .ci/check-install tarball
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: prebuilds
          path: prebuilds
          # The fingerprints.
          include-hidden-files: true
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: hrd-station-*.tgz
          if-no-files-found: error

  installers:
    needs: tarball
    strategy:
      fail-fast: false
      matrix:
        # Ubuntu 24.04's AppArmor stops Electron's sandbox.
        os: [ubuntu-22.04, ubuntu-22.04-arm, windows-latest, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - uses: actions/download-artifact@v4
        with:
          name: prebuilds
          path: prebuilds
      - run: npm ci
      - name: The prebuilt addon was taken
        run: test ! -e build/Release/hrd.node
      - run: npx install-electron
      - name: Electron smoke test
        run: ${{ runner.os == 'Linux' && 'xvfb-run --auto-servernum' || '' }} npx vitest run tests/desktop/smoke.test.ts
        env:
          HRD_REQUIRE_ELECTRON: 1
      - name: Installers
        # A Debian package must name a home page.
        run: npm run installers -- --config.extraMetadata.homepage="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: false
      - uses: actions/upload-artifact@v4
        with:
          name: installers-${{ matrix.os }}
          path: dist/hrd-station-*
          if-no-files-found: error
