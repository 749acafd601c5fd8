GO ?= go

# Where `make sdplib` finds the problems (a git URL or a folder), and where it puts them.
FROM = https://github.com/vsdp/SDPLIB
DATA = benchmarks/sdplib/data

PREFIX ?= /usr/local
# The solvers that `make install` stands in for, from csdp, theta, sdpa, sdpa_dd, sdpa_qd and sdpa_gmp.
# None unless asked for: a link would shadow the real program.
LINKS =

PLATFORMS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
DIST = dist

# Without .git, git would describe whichever repository lies around this folder.
COMMIT := $(if $(wildcard .git),$(shell git describe --always --dirty --abbrev=12 --exclude '*'))
VERSION = $(or $(COMMIT),source)
STAMP = -X github.com/sdlcpsolve/sdlcpsolve/internal/sys/version.stamped=$(COMMIT)
BUILD = $(GO) build -trimpath -ldflags "$(STAMP)"

# MPI's C compiler, and how it links ScaLAPACK. These are Debian's.
MPICC = mpicc
SCALAPACK = -lscalapack-openmpi
WITH_MPI = CGO_ENABLED=1 CC="$(MPICC)" CGO_LDFLAGS="$(SCALAPACK)"
MPI_PACKAGES = ./cmd/... ./cluster/... ./internal/sys/grid/... ./internal/solver/schur ./internal/solver/newton

QEMU = qemu-aarch64
PYTHON = python3

export CGO_ENABLED = 0

.PHONY: build mpi install dist wheel sdist test test-long test-python test-cvxpy test-octave test-wheel test-race test-arm64 test-mpi test-cluster test-clients test-library test-packages lint lint-mpi sdplib compare compare-socp clean

build:
	$(BUILD) -o bin/sdlcpsolve ./cmd/sdlcpsolve

mpi:
	$(WITH_MPI) $(BUILD) -tags mpi -o bin/sdlcpsolve-mpi ./cmd/sdlcpsolve

install: build
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 bin/sdlcpsolve "$(DESTDIR)$(PREFIX)/bin/"
	packaging/share.sh bin/sdlcpsolve "$(DESTDIR)$(PREFIX)/share"
	for name in $(LINKS); do \
		link="$(DESTDIR)$(PREFIX)/bin/$$name"; \
		[ "$$(readlink "$$link")" = sdlcpsolve ] || ln -s sdlcpsolve "$$link" || exit; \
	done

dist: build
	GO="$(GO)" packaging/dist.sh "$(DIST)" "$(VERSION)" "$(STAMP)" $(PLATFORMS)

wheel:
	GO="$(GO)" $(PYTHON) python/build_wheel.py "$(DIST)" $(PLATFORMS)

sdist:
	$(PYTHON) python/build_wheel.py "$(DIST)" sdist

test:
	$(GO) test -short ./...

# All that `make test` runs, at full size, and the long tests.
test-long:
	$(GO) test ./...

# It needs pytest, NumPy, SciPy and CVXPY.
test-python: build
	SDLCPSOLVE_BINARY="$(CURDIR)/bin/sdlcpsolve" PYTHONPATH="$(CURDIR)/python:$$PYTHONPATH" $(PYTHON) -B -m pytest -q -p no:cacheprovider python/tests checker

# CVXPY's own tests, with this solver in the place of its default.
CVXPY_TESTS ?= $(addprefix cvxpy.tests.test_,examples complex constraints semidefinite_vars perspective)
test-cvxpy: build
	SDLCPSOLVE_BINARY="$(CURDIR)/bin/sdlcpsolve" PYTHONPATH="$(CURDIR)/python:$(CURDIR)/python/tests" $(PYTHON) -B -m pytest -q -p no:cacheprovider -p as_default --pyargs $(CVXPY_TESTS)

test-octave: build
	SDLCPSOLVE_BINARY="$(CURDIR)/bin/sdlcpsolve" octave-cli --norc --no-history --path matlab --eval test_sdlcpsolve

test-wheel:
	PYTHON="$(PYTHON)" packaging/wheel.sh

# The race detector needs cgo. It runs on the packages that share work between goroutines.
test-race:
	CGO_ENABLED=1 $(GO) test -race -short . ./internal/sys/parallel ./internal/report ./internal/linalg/... ./internal/solver/... ./internal/presolve

# The NEON kernel, under emulation: the linear algebra's tests, then solves whose answers the host checks.
test-arm64: build
	GOOS=linux GOARCH=arm64 $(GO) test -trimpath -short -exec $(QEMU) ./internal/linalg/...
	GOOS=linux GOARCH=arm64 $(BUILD) -o bin/sdlcpsolve-arm64 ./cmd/sdlcpsolve
	$(QEMU) bin/sdlcpsolve-arm64 --version | grep 'kernel neon'
	for digits in 8 20 40; do \
		$(QEMU) bin/sdlcpsolve-arm64 solve examples/petersen.dat-s --digits $$digits --quiet -o bin/arm64.sol && \
		bin/sdlcpsolve check examples/petersen.dat-s bin/arm64.sol --digits $$digits || exit; \
	done

test-clients: build
	clients/run bin/sdlcpsolve

# ARGS=-short leaves out most of the sizes.
test-mpi: build mpi
	for processes in 1 2 3 4 6; do \
		$(WITH_MPI) $(GO) test -trimpath -tags mpi -count 1 -p 1 -timeout 5m -exec "$(CURDIR)/cluster/test/mpirun.sh -n $$processes" \
			-run Distributed ./internal/sys/grid/scalapack ./internal/solver/schur ./internal/solver/newton || exit; \
	done
	$(GO) test -trimpath -tags mpi -count 1 $(ARGS) ./cluster/test

test-cluster: build mpi
	$(GO) build -trimpath -o bin/generate ./benchmarks/generate
	cluster/test/run.sh

test-library:
	GO="$(GO)" packaging/library.sh

test-packages: test-library
	packaging/test.sh

lint:
	golangci-lint run

lint-mpi:
	$(WITH_MPI) $(GO) vet -tags mpi $(MPI_PACKAGES)
	$(WITH_MPI) golangci-lint run --build-tags mpi $(MPI_PACKAGES)

sdplib:
	$(GO) run ./benchmarks/fetch -from "$(FROM)" -to "$(DATA)"

# For example: make compare ARGS='-set aho -flags "--order 4"'. ARGS=-help lists the options.
compare: build
	$(GO) run ./benchmarks/compare -data "$(DATA)" $(value ARGS)

# For example: make compare-socp ARGS='cblib/*.cbf.gz'. It needs R with ECOSolveR, and Python with CVXOPT.
compare-socp: build
	$(GO) run ./benchmarks/socp $(value ARGS)

clean:
	rm -rf bin dist
