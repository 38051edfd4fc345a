version: "2"
run:
  timeout: 20m
  build-tags:
    - long
linters:
  default: standard
  enable:
    - containedctx
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    nolintlint:
      require-explanation: true
      require-specific: true
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/sufseq/sufseq
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
