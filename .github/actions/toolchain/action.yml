name: Toolchain
description: Installs what `cargo xtask` would need root for, and restores the caches.

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v4
      with:
        node-version: 22
        cache: npm
    - shell: bash
      run: |
        sudo apt-get update
        sudo apt-get install --yes --no-install-recommends clang llvm
        rustup target add wasm32-unknown-unknown
    - uses: actions/cache@v4
      with:
        path: |
          ~/.cargo/registry
          target
        key: cargo-${{ github.job }}-${{ hashFiles('Cargo.lock') }}
