package model

import "github.com/sdlcpsolve/sdlcpsolve/internal/linalg"

const (
	// splitOrder is the least order at which threads can share one block's products.
	splitOrder = 64
	// CallFlops is the time that the calls for one block take, however small, in flops of a product.
	CallFlops = 3000
	// StreamFlops is the time to read or write one entry in a pass over memory, in the same unit.
	StreamFlops = 16
	// taskFlops is the least work in a task of small blocks, for one product each.
	taskFlops = 60_000
	// tasksPerThread lets threads even out their loads.
	tasksPerThread = 2
)

// BlockJob works on one block.
type BlockJob[T any] func(e *linalg.Engine[T], b *Block[T])

// blockLoop shares blocks among threads: a dominant block gets all of them, and the others go in groups, a thread each.
type blockLoop[T any] struct {
	large  []*Block[T]
	groups [][]*Block[T]
	job    BlockJob[T]
}

// ProductFlops is the cost of one dense product of the block's order, overheads included.
func (b *Block[T]) ProductFlops() float64 {
	// entryFlops is the time to move one entry of the factors and the result.
	const entryFlops = 30
	n := float64(b.N)
	return 2*n*n*n + entryFlops*n*n + CallFlops
}

func (l *blockLoop[T]) plan(m *Model[T]) {
	total, tasks := 0.0, float64(tasksPerThread*m.Engine.Threads())
	for i := range m.Blocks {
		total += m.Blocks[i].ProductFlops()
	}
	var small []*Block[T]
	smallTotal := 0.0
	for i := range m.Blocks {
		if b := &m.Blocks[i]; b.N >= splitOrder && b.ProductFlops() > total/tasks {
			l.large = append(l.large, b)
		} else {
			small, smallTotal = append(small, b), smallTotal+b.ProductFlops()
		}
	}
	share, load := max(taskFlops, smallTotal/tasks), 0.0
	for i, b := range small {
		if i == 0 || load >= share {
			l.groups, load = append(l.groups, nil), 0
		}
		last := len(l.groups) - 1
		l.groups[last], load = append(l.groups[last], b), load+b.ProductFlops()
		b.Group = last
	}
	for i, b := range l.large {
		b.Group = len(l.groups) + i
	}
}

// Groups returns the number of values that Block.Group takes.
func (m *Model[T]) Groups() int { return len(m.loop.groups) + len(m.loop.large) }

// Each runs job on every block. The blocks of a group run in order on one thread.
func (m *Model[T]) Each(job BlockJob[T]) {
	for _, b := range m.loop.large {
		job(m.Engine, b)
	}
	m.loop.job = job
	m.Engine.Parallel(len(m.loop.groups), &m.loop)
}

// Run does one group.
func (l *blockLoop[T]) Run(e *linalg.Engine[T], group int) {
	for _, b := range l.groups[group] {
		l.job(e, b)
	}
}
