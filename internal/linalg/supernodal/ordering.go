package supernodal

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// The ordering ends once a pivot meets a share of the remaining unknowns: dense kernels then do them all faster than
// sparse ones would. That comes sooner for Rows, whose head is worked on entry by entry.
const denseShare, denseShareOfRows = 0.7, 0.3

// eliminator orders unknowns by approximate minimum degree.
//
// The graph is a union of cliques. Eliminating an unknown merges its cliques
// into one, so the description never grows. Unknowns that come to have the same cliques go on as one.
type eliminator struct {
	// members lists the unknowns of each clique, and cliques those of each unknown.
	members, cliques [][]int32
	// size is the weight of a clique's members, and outside that of those outside the latest pivot's, if its stamp is current.
	size, outside, cliqueStamp, stamp []int32
	// weight counts the unknowns that one stands for, and twin links them in a ring.
	weight, twin []int32
	// done marks the unknowns that have left the graph.
	done []bool
	// The border begins at first. waiting counts the unknowns that each must come after, and followers lists those that wait for each.
	first        int
	waiting      []int32
	followers    Cliques
	queue        degreeQueue
	order, store []int32
	// hashed has a digest of its cliques, and the unknown, for each that may have a twin.
	hashed []uint64
}

// minimumDegree returns the unknowns in their order of elimination. Those from head on are best treated as dense.
// The rows of the border are unknowns too, numbered after the first n, and each waits for its members.
func minimumDegree(n int, cliques, border Cliques, share float64, poll func()) (order []int32, head int) {
	n += border.Rows()
	el := newEliminator(n, cliques, border)
	for step := int32(1); el.queue.size > 0; step++ {
		poll()
		before := len(el.order)
		external := el.eliminate(el.queue.pop(), step)
		if float64(external) >= share*float64(n-len(el.order)) {
			el.order = el.order[:before]
			break
		}
	}
	head = len(el.order)
	clear(el.done)
	for _, i := range el.order {
		el.done[i] = true
	}
	for i, done := range el.done {
		if !done {
			el.order = append(el.order, int32(i))
		}
	}
	return el.order, head
}

func newEliminator(n int, cliques, border Cliques) *eliminator {
	count, byUnknown := cliques.Rows(), cliques.Transposed(n)
	ofClique, ofUnknown := func() []int32 { return memory.Make[int32](count + n) }, func() []int32 { return memory.Make[int32](n) }
	el := &eliminator{
		members: make([][]int32, count, count+n), cliques: make([][]int32, n), done: memory.Make[bool](n),
		size: ofClique(), outside: ofClique(), cliqueStamp: ofClique(), stamp: ofUnknown(), weight: ofUnknown(), twin: ofUnknown(),
		first: n - border.Rows(), waiting: ofUnknown(), followers: border.Transposed(n),
		queue: newDegreeQueue(n), order: ofUnknown()[:0], store: memory.Make[int32](cliques.Nonzeros())[:0],
	}
	for c := range border.Rows() {
		el.waiting[el.first+c] = border.Start[c+1] - border.Start[c]
	}
	// An unknown in very many cliques would be updated at every step, so it is left for the end.
	const leastCrowd, crowdPerRoot = 16, 10
	crowded := leastCrowd + int(crowdPerRoot*math.Sqrt(float64(n)))
	for i := range n {
		el.cliques[i], _ = byUnknown.Row(i)
		el.done[i], el.weight[i], el.twin[i] = len(el.cliques[i]) > crowded, 1, int32(i)
	}
	for c := range count {
		members, _ := cliques.Row(c)
		begin := len(el.store)
		for _, i := range members {
			if !el.done[i] {
				el.store = append(el.store, i)
			}
		}
		el.members[c] = el.store[begin:]
		el.size[c] = int32(len(el.members[c]))
		el.outside[c] = el.size[c] - 1
	}
	for i := int32(n - 1); i >= 0; i-- {
		if !el.done[i] {
			el.enqueue(i, 0)
		}
	}
	return el
}

// enqueue ranks an unknown by a bound on its neighbours, unless it must wait: the known ones, in the
// latest pivot's clique, and the members of its other cliques that lie outside that one.
func (el *eliminator) enqueue(i int32, known int) {
	if el.waiting[i] > 0 {
		return
	}
	degree := known
	for _, c := range el.cliques[i] {
		degree += int(el.outside[c])
	}
	degree = min(degree, len(el.done)-len(el.order)-int(el.weight[i]))
	el.queue.push(i, degree)
}

// eliminate removes the pivot, and any neighbours that then have no others. It returns the number of neighbours left.
func (el *eliminator) eliminate(pivot, step int32) (left int) {
	el.take(pivot)
	merged := el.merge(pivot, step)
	for _, i := range merged {
		for _, c := range el.cliques[i] {
			if el.cliqueStamp[c] != step {
				el.cliqueStamp[c], el.outside[c] = step, el.size[c]
			}
			el.outside[c] -= el.weight[i]
		}
	}
	id := int32(len(el.members))
	for _, i := range merged {
		el.queue.remove(i)
		// A clique within the merged one says nothing new. Each unknown loses at least one, which makes room.
		live := el.cliques[i][:0]
		for _, c := range el.cliques[i] {
			if el.outside[c] > 0 {
				live = append(live, c)
			}
		}
		el.cliques[i] = append(live, id)
		if len(live) == 0 && int(i) < el.first {
			el.take(i)
		}
	}
	// Those of the border follow, so that each sign has one run of rows.
	for _, i := range merged {
		if !el.done[i] && len(el.cliques[i]) == 1 && el.waiting[i] == 0 {
			el.take(i)
		}
	}
	el.joinTwins(merged)
	kept := merged[:0]
	for _, i := range merged {
		if !el.done[i] {
			kept, left = append(kept, i), left+int(el.weight[i])
		}
	}
	el.members, el.size[id] = append(el.members, kept), int32(left)
	for _, i := range kept {
		el.enqueue(i, left-int(el.weight[i]))
	}
	return left
}

// take puts an unknown and its twins next in the order.
func (el *eliminator) take(i int32) {
	el.done[i] = true
	for range el.weight[i] {
		el.order = append(el.order, i)
		followers, _ := el.followers.Row(int(i))
		for _, row := range followers {
			el.waiting[el.first+int(row)]--
		}
		i = el.twin[i]
	}
}

// joinTwins lets one unknown stand for all those of its sign that have the same cliques, and need not wait.
func (el *eliminator) joinTwins(candidates []int32) {
	const multiplier, shift = 0x9e3779b9, 32
	el.hashed = el.hashed[:0]
	for _, i := range candidates {
		if el.done[i] || el.waiting[i] > 0 {
			continue
		}
		var digest uint32
		if int(i) >= el.first {
			digest++
		}
		for _, c := range el.cliques[i] {
			digest = (digest + uint32(c)) * multiplier
		}
		el.hashed = append(el.hashed, uint64(digest)<<shift|uint64(i))
	}
	slices.Sort(el.hashed)
	for k := 1; k < len(el.hashed); k++ {
		i, j := int32(el.hashed[k]), int32(el.hashed[k-1])
		if el.hashed[k]>>shift == el.hashed[k-1]>>shift && (int(i) < el.first) == (int(j) < el.first) && slices.Equal(el.cliques[i], el.cliques[j]) {
			el.weight[i] += el.weight[j]
			el.twin[i], el.twin[j], el.done[j] = el.twin[j], el.twin[i], true
		}
	}
}

// merge returns the union of the pivot's cliques, and empties them.
func (el *eliminator) merge(pivot, step int32) []int32 {
	// A union may hold every unknown. A new store has room for several such, and the old one keeps its cliques.
	const unions = 4
	if cap(el.store)-len(el.store) < len(el.done) {
		el.store = memory.Make[int32](unions * len(el.done))[:0]
	}
	begin := len(el.store)
	for _, c := range el.cliques[pivot] {
		for _, i := range el.members[c] {
			if !el.done[i] && el.stamp[i] != step {
				el.stamp[i] = step
				el.store = append(el.store, i)
			}
		}
		el.members[c], el.size[c] = nil, 0
	}
	return el.store[begin:]
}
