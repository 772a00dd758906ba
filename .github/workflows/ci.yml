name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  checks:
    runs-on: ubuntu-24.04
    # Debian, since Ubuntu's Chromium is a snap. Node 20 is the oldest that the package supports.
    container:
      image: node:20-bookworm
      # Chromium's helper processes need a parent that reaps them.
      options: --init
    timeout-minutes: 90
    env:
      LOOPWRIGHT_NO_OUTSIDE_DATA: '1'
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # The checkout belongs to the runner's user, and the package check clones it as root.
      - run: git config --system safe.directory '*'
      - run: bash .ci/run

  desktop:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, installer: deb, display: xvfb-run --auto-servernum }
          - { os: macos-latest, installer: dmg }
          - { os: windows-latest, installer: exe }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npx install-electron

      - name: Prepare Linux for Electron
        if: runner.os == 'Linux'
        # Ubuntu denies the sandbox its user namespace to a program without an AppArmor profile.
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb libgtk-3-0t64 libgbm1 libnss3 libasound2t64
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0

      - name: Build the installer
        run: npm run installers
      - uses: actions/upload-artifact@v6
        with:
          name: loopwright-${{ matrix.installer }}
          path: out/installers/*.${{ matrix.installer }}
          if-no-files-found: error

      - name: Run the journey under Electron
        if: ${{ !cancelled() }}
        run: ${{ matrix.display }} npm run test:electron
