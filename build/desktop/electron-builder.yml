# Paths are from the project's root. `npm run package` builds with this file, and `npm run package:check` checks it.
appId: flyby.workbench
copyright: Copyright © 2026 The Flyby authors
artifactName: flyby-${version}-${os}-${arch}.${ext}
icon: renderer/public/icon.svg
directories:
  output: dist/desktop
  buildResources: build/desktop
extraMetadata:
  desktopName: flyby-desktop.desktop
publish: null

files:
  - dist/main/**
  - dist/renderer/**
  - migrations/*.sql
  - models/*.safetensors
  - LICENSE
  - CITATION.cff
  # Native TensorFlow is hundreds of megabytes and tied to one machine's CUDA: the packages use WebAssembly.
  - "!**/node_modules/@tensorflow/{tfjs,tfjs-node-gpu,tfjs-backend-webgl,tfjs-converter,tfjs-data,tfjs-layers}/**"
  - "!**/node_modules/better-sqlite3/{build,deps,src}/**"
  - "!**/node_modules/**/*.map"

# The engine and its workers run from real files, and so must all that they load: packages with their native modules and WebAssembly,
# the model, the migrations, and the package.json that makes them modules. See main/installation/paths.ts.
asarUnpack:
  - package.json
  - dist/**
  - migrations/**
  - models/**
  - "**/node_modules/**"

# better-sqlite3 ships Node-API builds for every system, which Electron loads as they are.
npmRebuild: false

fileAssociations:
  - ext: flyby
    name: Flyby workspace
    description: Flyby workspace
    mimeType: application/x-flyby
    role: Editor
    rank: Owner

linux:
  # No AppImage: its launcher switches Chromium's sandbox off. The deb brings the AppArmor profile that Ubuntu asks for.
  target: [deb, tar.gz]
  # `flyby` is the command line's name.
  executableName: flyby-desktop
  syncDesktopName: true
  category: Science
  synopsis: Search LIGO/Virgo data for black hole fly-bys
  maintainer: The Flyby authors

mac:
  target: dmg
  category: public.app-category.education
  # Signed ad hoc, without which Apple silicon starts nothing. The hardened runtime needs a real identity.
  identity: "-"
  hardenedRuntime: false

win:
  target: nsis

nsis:
  oneClick: false
  # electron-builder registers file types only in an install for all users.
  perMachine: true
