package sdpa

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// randomProblem fills about half of each matrix.
func randomProblem(random *rand.Rand, m int, blocks []sdlcp.Block) *sdlcp.Conic {
	p := &sdlcp.Conic{Blocks: blocks, F: make([]sdlcp.Sparse, m+1)}
	for range m {
		p.Cost = append(p.Cost, random.NormFloat64())
	}
	for k := range p.F {
		eachPosition(blocks, func(e sdlcp.Entry) {
			if e.Row <= e.Col && random.IntN(2) == 0 {
				e.Value = random.NormFloat64() * 100
				p.F[k] = append(p.F[k], e)
			}
		})
	}
	return p
}

// eachPosition goes in the order of a dense file.
func eachPosition(blocks []sdlcp.Block, visit func(sdlcp.Entry)) {
	for b, block := range blocks {
		for i := range block.Size * block.Size {
			if row, col := i/block.Size, i%block.Size; row == col || !block.IsVector() {
				visit(sdlcp.Entry{Block: int32(b), Row: int32(row), Col: int32(col)})
			}
		}
	}
}

func headerText(p *sdlcp.Conic) string {
	var sizes []int
	for _, b := range p.Blocks {
		if b.IsVector() {
			b.Size = -b.Size
		}
		sizes = append(sizes, b.Size)
	}
	return fmt.Sprintf("%d\n%d\n%v\n%v\n", p.M(), len(sizes), sizes, p.Cost)
}

func entryLines(p *sdlcp.Conic, format string, mirrored func() bool) []string {
	var lines []string
	for k, f := range p.F {
		for _, e := range f {
			if mirrored() {
				e.Row, e.Col = e.Col, e.Row
			}
			lines = append(lines, fmt.Sprintf("%d %d %d %d "+format+"\n", k, e.Block+1, e.Row+1, e.Col+1, e.Value))
		}
	}
	return lines
}

func denseText(p *sdlcp.Conic, perLine int) string {
	var numbers, lines []string
	for _, f := range p.F {
		eachPosition(p.Blocks, func(e sdlcp.Entry) {
			if i := slices.IndexFunc(f, func(given sdlcp.Entry) bool { return placeOf(given) == placeOf(e) }); i >= 0 {
				e.Value = f[i].Value
			}
			numbers = append(numbers, fmt.Sprint(e.Value))
		})
	}
	for line := range slices.Chunk(numbers, perLine) {
		lines = append(lines, strings.Join(line, " "))
	}
	return strings.Join(lines, "\n")
}

func never() bool { return false }

func shuffle(random *rand.Rand, lines []string) []string {
	random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return lines
}

func TestRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 200 {
		m, largest := random.IntN(6), 6
		if trial%40 == 0 {
			// Large enough to refill and to outgrow the scanner's buffer.
			m, largest = 20, 30
		}
		blocks := make([]sdlcp.Block, 1+random.IntN(3))
		for i := range blocks {
			blocks[i] = sdlcp.Block{Size: 1 + random.IntN(largest), Cone: [...]sdlcp.Cone{sdlcp.Nonnegative, sdlcp.Semidefinite, sdlcp.Semidefinite}[random.IntN(3)]}
		}
		want := randomProblem(random, m, blocks)
		for _, body := range []string{
			strings.Join(entryLines(want, "%v", never), ""),
			strings.Join(shuffle(random, entryLines(want, "%.18e\r", func() bool { return random.IntN(2) == 0 })), ""),
			denseText(want, 1+random.IntN(7)),
			denseText(want, 1<<20),
		} {
			got, _, err := readText(headerText(want)+body, "")
			checkProblem(t, got, err, want)
		}
	}
}

// FuzzRead checks that any input gives a printable *textfile.Error or a well-formed problem.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{sampleSparse, sampleDense, sampleSparse + "0 1 2 1 2\n", "1\n1\n-5\n1\n0 1 2 2 7\n1 1 1 1 1\n"} {
		f.Add(seed, uint8(0))
	}
	f.Add(sampleSparse+"0 1 1 2 1D-400\n0 1 2 1 .12345678901234567890\n", uint8(1))
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		p, _, err := readText(text, ruleFor(choice))
		if err != nil {
			checkPrintable(t, err)
			return
		}
		if len(p.F) != p.M()+1 {
			t.Fatalf("%d matrices for %d variables", len(p.F), p.M())
		}
		for _, f := range p.F {
			if ordered, hasZero := survey(f); !ordered || hasZero || slices.ContainsFunc(f, func(e sdlcp.Entry) bool {
				b := p.Blocks[e.Block]
				exact, _ := p.Decimals.Exact(e.Decimal, e.Value).Float64()
				return exact != e.Value || e.Row < 0 || int(e.Col) >= b.Size || b.IsVector() && e.Row != e.Col || math.IsInf(e.Value, 0)
			}) {
				t.Fatalf("matrix %v in blocks %v", f, p.Blocks)
			}
		}
	})
}

func BenchmarkRead(b *testing.B) {
	random := rand.New(rand.NewPCG(5, 6))
	p := randomProblem(random, 100, []sdlcp.Block{{Size: 100}})
	for _, c := range []struct {
		name  string
		lines []string
	}{
		{"short", entryLines(p, "%.6g", never)},
		{"long", entryLines(p, "%.18e", never)},
		{"shuffled", shuffle(random, entryLines(p, "%.6g", never))},
	} {
		text := headerText(p) + strings.Join(c.lines, "")
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := readText(text, ""); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(c.lines)), "ns/entry")
		})
	}
}
