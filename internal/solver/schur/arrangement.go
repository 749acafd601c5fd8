package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// rowsPerTask is the number of rows of the Schur matrix that are assembled together: two vectors' worth.
const rowsPerTask = 16

// arrangement is the data of the connected blocks, arranged for assembling the Schur matrix.
type arrangement[T any] struct {
	blocks []blockPlan[T]
	// visits lists, for each task, the members of blocks that have their rows in it.
	visits [][]visit
}

// visit is the members begin ≤ k < end of a block.
type visit struct{ block, begin, end int32 }

// blockPlan is the constraints that have entries in one block: its members, in the order of their rows.
type blockPlan[T any] struct {
	*model.Block[T]
	rows []int32
	// data has the members' coordinates in this block.
	data linalg.Sparse[T]
	// Member k is Pᵀ·Q, for rows terms[k] to terms[k+1] of left and right.
	left, right linalg.Sparse[T]
	terms       []int32
	// sampled marks the members whose rows are cheaper to find entry by entry
	// than from a whole product. The entries of members k and up are samples[firstSample[k]:].
	sampled     []bool
	samples     []linalg.Sample[T]
	firstSample []int32
	// lastWithVector is the last member that is one of the block's v·vᵀ, or −1.
	lastWithVector int
	// flops estimates the cost of the block's share of the HKM Schur matrix.
	flops float64
}

// arrange takes the unknowns in the order of their rows.
func arrange[T any](m *model.Model[T], order []int32) arrangement[T] {
	p := arrangement[T]{
		blocks: make([]blockPlan[T], len(m.Blocks)),
		visits: make([][]visit, (len(order)+rowsPerTask-1)/rowsPerTask),
	}
	// The first entry counts the diagonal part's.
	members, entries := memory.Make[int](len(m.Blocks)+1), memory.Make[int](len(m.Blocks)+1)
	for i := range m.M {
		for piece := range m.Pieces(i) {
			members[piece.Block+1]++
			entries[piece.Block+1] += len(piece.Index)
		}
	}
	for k := range p.blocks {
		p.blocks[k] = blockPlan[T]{Block: &m.Blocks[k], rows: memory.Make[int32](members[k+1])[:0], data: linalg.NewSparse[T](members[k+1], entries[k+1])}
	}
	for row, i := range order {
		if int(i) >= m.M {
			continue
		}
		for piece := range m.Pieces(int(i)) {
			if piece.Block < 0 {
				continue
			}
			b := &p.blocks[piece.Block]
			for t, coordinate := range piece.Index {
				b.data.Append(coordinate-int32(b.CoordinateAt), piece.Value[t])
			}
			b.data.EndRow()
			b.rows = append(b.rows, int32(row))
		}
	}
	var splitter splitter[T]
	for k := range p.blocks {
		splitter.split(m.Engine, &p.blocks[k])
		p.blocks[k].chooseFormulas(m.Engine)
		p.addVisits(int32(k))
	}
	return p
}

func (p *arrangement[T]) addVisits(block int32) {
	rows := p.blocks[block].rows
	for begin, end := 0, 0; begin < len(rows); begin = end {
		task := rows[begin] / rowsPerTask
		for end < len(rows) && rows[end]/rowsPerTask == task {
			end++
		}
		p.visits[task] = append(p.visits[task], visit{block, int32(begin), int32(end)})
	}
}

// GatherFlops is the time to move one entry between a matrix and a list, in flops of a dense product.
const GatherFlops = 90

// The costs of the other steps of assembly, in the same unit.
const (
	sampleFlops       = 70 // one term of one entry, picked out of memory
	batchedEntryFlops = 8  // one entry of the data, in a product with a batch of rows
	productRanks      = 8  // the passes over a product, as so much more rank
	rowFlops          = 6  // one entry of P·X⁻¹ or Q·Y, for each entry of P or Q
)

// chooseFormulas picks the cheaper way to each member's row.
func (b *blockPlan[T]) chooseFormulas(e *linalg.Engine[T]) {
	members, n, first := len(b.rows), float64(b.N), len(b.rows)
	b.sampled, b.firstSample, b.lastWithVector = memory.Make[bool](members), memory.Make[int32](members+1), -1
	for k := members - 1; k >= 0; k-- {
		rank, entries := float64(b.terms[k+1]-b.terms[k]), float64(b.data.RowRange(k, members).Nonzeros())
		bySamples := rank * entries * sampleFlops
		byProduct := 2*n*n*(rank+productRanks) + float64(b.Constrained+members-k)*GatherFlops + entries*batchedEntryFlops
		b.sampled[k] = bySamples < byProduct
		if b.sampled[k] {
			first = k
		}
		b.flops += min(bySamples, byProduct) + model.CallFlops + rowFlops*n*float64(b.termEntries(k))
	}
	b.samples = memory.Make[linalg.Sample[T]](b.data.RowRange(first, members).Nonzeros())[:0]
	for k := first; k < members; k++ {
		index, value := b.data.Row(k)
		for t, coordinate := range index {
			// The product gets an extra column for each of the block's vectors.
			at := linalg.Position{Row: int32(b.N) + coordinate, Col: int32(b.N) + coordinate}
			if position := int(coordinate) - b.Vectors.Rows; position >= 0 {
				at = b.Positions[position]
			} else {
				b.lastWithVector = k
			}
			sample := linalg.Sample[T]{Position: at, Target: b.rows[k], Weight: value[t]}
			if at.Row == at.Col {
				sample.Weight = e.Mul(e.From(0.5), value[t])
			}
			b.samples = append(b.samples, sample)
		}
		b.firstSample[k+1] = int32(len(b.samples))
	}
}

func (b *blockPlan[T]) termEntries(member int) int {
	begin, end := int(b.terms[member]), int(b.terms[member+1])
	return b.left.RowRange(begin, end).Nonzeros() + b.right.RowRange(begin, end).Nonzeros()
}
