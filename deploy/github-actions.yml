# Copy to .github/workflows/release.yml in the office's own repository, and set the two paths.
# The runner is the office's own, so that person records never leave it. The project lies outside
# the runner's workspace, where its cache and its published releases outlast a job.
name: Release

on:
  schedule:
    - cron: "30 5 * * *"
  workflow_dispatch:

permissions: {}

concurrency:
  group: release
  cancel-in-progress: false

env:
  PANELSAE: /opt/panelsae/bin/panelsae
  PROJECT: /srv/panelsae/project

jobs:
  release:
    runs-on: self-hosted
    timeout-minutes: 360
    steps:
      - name: Build and publish the newest complete period
        shell: bash
        run: |
          code=0
          status=$("$PANELSAE" unattended "$PROJECT") || code=$?
          printf '```json\n%s\n```\n' "$status" >> "$GITHUB_STEP_SUMMARY"
          # Nothing new, a file not ready and another run at work all mean: try again next time.
          case $code in 0|10|6|7) ;; *) exit "$code" ;; esac
