package linalg

import "encoding/binary"

// Memo keeps analyses of sparsity patterns, each under the whole of its pattern, for one goroutine. A nil Memo keeps nothing.
type Memo struct {
	// Analyses counts those that had to be made.
	Analyses        int
	recent, earlier map[string]any
}

// Age forgets the analyses that have not been used since its last call. It comes before the first Recall.
func (m *Memo) Age() {
	if m != nil {
		m.recent, m.earlier = map[string]any{}, m.recent
	}
}

// Recall returns what analyse does, which must depend on nothing but the pattern. Nothing may change the result.
func Recall[V any](m *Memo, analyse func() V, pattern ...[]int32) V {
	if m == nil {
		return analyse()
	}
	var key []byte
	for _, list := range pattern {
		key, _ = binary.Append(binary.AppendUvarint(key, uint64(len(list))), binary.NativeEndian, list) // it never fails
	}
	result, found := m.recent[string(key)].(V)
	if found {
		return result
	}
	if result, found = m.earlier[string(key)].(V); !found {
		result = analyse()
		m.Analyses++
	}
	m.recent[string(key)] = result
	return result
}
