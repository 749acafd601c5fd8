GO ?= go

# Where `make sdplib` finds the problems (a git URL or a folder), and where it puts them.
FROM = https://github.com/vsdp/SDPLIB
DATA = benchmarks/sdplib/data

export CGO_ENABLED = 0

.PHONY: build test lint sdplib compare clean

build:
	$(GO) build -trimpath -o bin/sdlcpsolve ./cmd/sdlcpsolve

test:
	$(GO) test ./...

lint:
	golangci-lint run

sdplib:
	$(GO) run ./benchmarks/fetch -from "$(FROM)" -to "$(DATA)"

# For example: make compare ARGS='-set aho -flags "--order 4"'. ARGS=-help lists the options.
compare: build
	$(GO) run ./benchmarks/compare -data "$(DATA)" $(value ARGS)

clean:
	rm -rf bin
