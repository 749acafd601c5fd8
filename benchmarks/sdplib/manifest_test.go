package sdplib

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"strconv"
	"testing"
)

func TestManifest(t *testing.T) {
	statuses := map[Status]int{}
	seen := map[string]bool{}
	for _, p := range Problems() {
		statuses[p.Status]++
		if seen[p.Name] || seen[p.SHA256] {
			t.Errorf("%s is listed twice", p.Name)
		}
		seen[p.Name], seen[p.SHA256] = true, true
		if sum, err := hex.DecodeString(p.SHA256); err != nil || len(sum) != sha256.Size || p.M < 1 || p.N < 1 {
			t.Errorf("malformed row %+v", p)
		}
		_, err := strconv.ParseFloat(p.Optimum, 64)
		if wanted := p.Status == Optimal; (err == nil) != wanted || (p.Source != "") != wanted {
			t.Errorf("%s is %s, with optimum %q from %q", p.Name, p.Status, p.Optimum, p.Source)
		}
	}
	want := map[Status]int{Optimal: 74, IllPosed: 14, PrimalInfeasible: 2, DualInfeasible: 2}
	if !maps.Equal(statuses, want) {
		t.Errorf("statuses = %v, want %v", statuses, want)
	}
}
