version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nolintlint
    - revive
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        # A scratch folder that cannot be removed changes no result.
        - os.RemoveAll
    gocritic:
      disabled-checks:
        # Matrices keep their mathematical names: X, Y.
        - captLocal
    misspell:
      locale: UK
      mode: restricted
    nolintlint:
      require-explanation: true
      require-specific: true
    thelper:
      benchmark:
        begin: false
      # A test body that is passed as a function is no helper.
      test:
        begin: false
  exclusions:
    rules:
      # A file that is written is closed explicitly, with its error checked.
      - linters: [errcheck]
        source: '^\s*defer .*\.Close\(\)$'
      # cgo's own check of a pointer argument reads 0 == 0.
      - linters: [gocritic]
        path: internal/sys/grid/scalapack
        text: dupSubExpr

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
