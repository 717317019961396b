# The checks that a change must pass. A runner has no ../shared, so the tests that need it are skipped, and say so.
name: CI

on: [push, pull_request]

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    container:
      # .ci/run installs Debian's packages. Ubuntu has Chromium only as a snap.
      image: node:24-bookworm
      # Tests kill stations and wait for them to go, which needs an init to reap orphans. Chromium needs shared memory.
      options: --init --shm-size=1g
    steps:
      - uses: actions/checkout@v4
      # The checkout belongs to another user than the container's, and the install from a git URL clones it.
      - run: git config --global --add safe.directory '*'
      - run: .ci/run

  electron:
    # Outside the container, since Electron's sandbox does not start as root. Ubuntu 24.04's AppArmor stops it too.
    runs-on: ubuntu-22.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npx install-electron
      - name: Electron smoke test
        run: xvfb-run --auto-servernum npx vitest run tests/desktop/smoke.test.ts
        env:
          HRD_REQUIRE_ELECTRON: 1
