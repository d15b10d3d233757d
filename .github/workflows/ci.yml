name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # The LIGO/Virgo files and reference values are not in the repository, so the tests that need them skip.
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            chrome: /usr/bin/google-chrome
          - os: macos-latest
            chrome: /Applications/Google Chrome.app/Contents/MacOS/Google Chrome
          - os: windows-latest
            chrome: C:\Program Files\Google\Chrome\Application\chrome.exe
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npm run lint
      - run: npm run typecheck
      - run: npm test
        env:
          FLYBY_CHROMIUM: ${{ matrix.chrome }}
          # The usual folders lie behind a link on macOS and a short name on Windows, and tests compare paths.
          TMPDIR: ${{ runner.temp }}
          TEMP: ${{ runner.temp }}

  desktop:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            display: xvfb-run --auto-servernum
            app: dist/desktop/linux-unpacked/flyby-desktop
          - os: macos-latest
            app: dist/desktop/mac-arm64/Flyby.app/Contents/MacOS/Flyby
          - os: windows-latest
            app: dist/desktop/win-unpacked/Flyby.exe
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      # The smoke test then fails where it would skip.
      FLYBY_REQUIRE_ELECTRON: "1"
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - name: Fetch Electron
        run: node node_modules/electron/install.js
      - name: Allow Chromium's sandbox, and check the packed files
        if: runner.os == 'Linux'
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          npm run package:check
      - name: Smoke test of the checkout
        run: ${{ matrix.display }} npm test -- test/e2e/electron.test.ts
      - name: Build the packages
        run: npm run package -- --config.extraMetadata.homepage="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - name: Smoke test of the built app
        run: ${{ matrix.display }} npm test -- test/e2e/electron.test.ts
        env:
          FLYBY_DESKTOP_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: flyby-${{ runner.os }}
          path: dist/desktop/flyby-*
          if-no-files-found: error

  install:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { node: 20, npm: 11 }
          - { node: 24, npm: 12 }
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
      - run: npm install --global npm@${{ matrix.npm }}
      - name: Install from the tarball and from git, and search
        run: |
          npm pack --pack-destination "$RUNNER_TEMP"
          git branch under-test
          for source in "$RUNNER_TEMP"/flyby-*.tgz "git+file://$GITHUB_WORKSPACE#under-test"; do
            cd "$(mktemp -d)"
            npm install --global --allow-git=all --prefix "$PWD" "$source"
            bin/flyby simulate strain --seconds 128
            bin/flyby search strain
          done
