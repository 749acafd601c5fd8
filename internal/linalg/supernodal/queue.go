package supernodal

import "github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"

// degreeQueue keeps unknowns in a circular list for each degree. Node n + d heads the list of degree d.
type degreeQueue struct {
	next, previous []int32
	n, least, size int
}

func newDegreeQueue(n int) degreeQueue {
	q := degreeQueue{next: memory.Make[int32](2 * n), previous: memory.Make[int32](2 * n), n: n}
	for node := range q.next {
		q.next[node], q.previous[node] = int32(node), int32(node)
	}
	return q
}

func (q *degreeQueue) push(i int32, degree int) {
	head := int32(q.n + degree)
	q.next[i], q.previous[i] = q.next[head], head
	q.previous[q.next[head]], q.next[head] = i, i
	q.least = min(q.least, degree)
	q.size++
}

// remove does nothing to an unknown that is in no list.
func (q *degreeQueue) remove(i int32) {
	if q.next[i] == i {
		return
	}
	q.next[q.previous[i]], q.previous[q.next[i]] = q.next[i], q.previous[i]
	q.next[i], q.previous[i] = i, i
	q.size--
}

// pop removes and returns an unknown of least degree.
func (q *degreeQueue) pop() int32 {
	for int(q.next[q.n+q.least]) >= q.n {
		q.least++
	}
	i := q.next[q.n+q.least]
	q.remove(i)
	return i
}
