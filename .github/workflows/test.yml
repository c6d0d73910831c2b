name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    container: debian:bookworm # .ci/run installs Debian's packages
    timeout-minutes: 45
    steps:
      - run: apt-get update -qq && apt-get install -qq --yes ca-certificates git
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*' # the container's user does not own the checkout
      - uses: actions/cache@v4
        with:
          path: ~/.cache/uldm-nyquist/multinest
          key: multinest-bookworm-${{ runner.arch }}-${{ hashFiles('.ci/install-multinest') }}
      - uses: actions/cache@v4
        with:
          path: ~/.cache/uldm-nyquist/quarto-*
          key: quarto-bookworm-${{ runner.arch }}-${{ hashFiles('.ci/install-quarto') }}
      - run: bash .ci/run
