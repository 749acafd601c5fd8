//go:build mpi

package newton

import (
	"os"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid/scalapack"
)

var world *scalapack.World

// Under mpirun the first process runs the tests, and the others assist it.
func TestMain(m *testing.M) {
	world = scalapack.Join()
	os.Exit(world.Work(m.Run, func() { Assist(world) }))
}

// The rows beyond the first block are assembled by other processes, from their copies of the scaling.
func TestDistributedDirectionsMatchTheNaiveSystem(t *testing.T) {
	blocks := slices.Concat(sdptest.SecondOrder(4), sdptest.Blocks(26, -4), sdptest.SecondOrder(3, 7), sdptest.Blocks(9))
	checkDirections(t, sdptest.Recipe{Blocks: blocks, M: 2*grid.BlockSize + 9, Textures: []sdptest.Texture{sdptest.Full, sdptest.FewEntries}}, world)
}
