package solver

import (
	"context"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
)

// Cluster is several processes, among which a solve shares out a dense Schur matrix in float64. They take one solve at a time.
type Cluster struct {
	// Grid is the leader's. Every other process calls Assist.
	Grid grid.Grid
	// Memory is the default of the options' limit, which holds for each process.
	Memory MemoryLimit
	// Alone is told, once in a solve for each reason, that the leader works without the others.
	Alone func(Solitude)
}

// Solitude is a reason why the leader works alone.
type Solitude int

// The reasons.
const (
	AloneOnSDLCP Solitude = iota
	AloneSplitting
	AloneInDigits
	AloneOnSparse
)

type clusterKey struct{}

// WithCluster returns a context whose solves use a cluster. It reaches them through the public API, whose options know of none.
func WithCluster(ctx context.Context, c Cluster) context.Context {
	return context.WithValue(ctx, clusterKey{}, c)
}

// ClusterOf returns a context's cluster, or else the zero value, which is this process alone.
func ClusterOf(ctx context.Context) Cluster {
	c, _ := ctx.Value(clusterKey{}).(Cluster)
	return c
}

// Processes counts them.
func (c Cluster) Processes() int {
	if c.Grid == nil {
		return 1
	}
	return c.Grid.Size()
}

// Assist does the work of a process other than the leader, until the leader ends.
func Assist(g grid.Grid) { newton.Assist(g) }

// noteSolitude says why, if a tier leaves the other processes idle.
func (s *session) noteSolitude(t tier) {
	if s.cluster.Grid == nil {
		return
	}
	var reason Solitude
	switch in := t.inspect(); {
	case !s.isSDP():
		reason = AloneOnSDLCP
	case in.Splits:
		reason = AloneSplitting
	case in.SparseSchur:
		reason = AloneOnSparse
	case t.bits() > precision.Float64:
		reason = AloneInDigits
	default:
		return
	}
	if !slices.Contains(s.solitudes, reason) {
		s.solitudes = append(s.solitudes, reason)
		s.cluster.Alone(reason)
	}
}
