name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/toolchain
      - run: sudo apt-get install --yes --no-install-recommends z3
      - run: cargo xtask test
        env:
          CHROMIUM: /usr/bin/google-chrome
