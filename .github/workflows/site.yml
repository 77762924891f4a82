# Builds the editor as plain files for any static host, and keeps them as the artifact "site".
name: Site

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          cache: npm
      # Installing also builds.
      - run: npm ci
      - uses: actions/upload-artifact@v4
        with:
          name: site
          path: dist/web
          if-no-files-found: error
