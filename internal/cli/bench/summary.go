package bench

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// summary adds up the rows of one variant and settings. Runs that fell short count
// towards the work and the time, or giving up on hard problems would look like speed.
type summary struct {
	variant Variant
	// settings has no limits, and is empty while no row has told them.
	settings Settings
	// method is Auto where it differs between the problems.
	method                     solver.Method
	order                      int
	runs, solved               int
	iterations, factorizations int
	timed                      int
	logSeconds                 float64
}

func summarise(rows []Row) []summary {
	var summaries []summary
	for _, row := range rows {
		i := slices.IndexFunc(summaries, row.belongsTo)
		if i < 0 {
			i, summaries = len(summaries), append(summaries, summary{variant: row.Variant, method: row.Method, order: row.Order})
		}
		summaries[i].add(row)
	}
	return summaries
}

func (r Row) belongsTo(s summary) bool {
	return r.Variant == s.variant && (r.Settings == "" || s.settings == "" || r.Settings.unlimited() == s.settings)
}

// distinction is the settings, if the variant alone would not tell s from the others.
func (s *summary) distinction(all []summary) string {
	return textIf(" "+string(s.settings), slices.ContainsFunc(all, func(o summary) bool { return o.variant == s.variant && o.settings != s.settings }))
}

func (s *summary) add(row Row) {
	s.runs++
	s.settings = cmp.Or(s.settings, row.Settings.unlimited())
	switch {
	case row.Err != nil:
		return
	case s.timed == 0: // a run that never began does not know the defaults
		s.method, s.order = row.Method, row.Order
	case s.method != row.Method:
		s.method, s.order = solver.Auto, 0
	}
	if row.solved() {
		s.solved++
	}
	s.iterations += row.Iterations
	s.factorizations += row.Factorizations
	s.timed++
	// A coarse clock can read zero, which would make the whole mean zero.
	s.logSeconds += math.Log(max(row.Elapsed, time.Microsecond).Seconds())
}

// meanSeconds is the geometric mean, or NaN when nothing ran.
func (s *summary) meanSeconds() float64 { return math.Exp(s.logSeconds / float64(s.timed)) }

func (s *summary) fields() report.Fields {
	return report.Fields{
		report.Text("method", string(s.method)),
		report.Int("order", s.order).When(s.order > 0),
		report.Int("runs", s.runs),
		report.Int("solved", s.solved),
		report.Int("iterations", s.iterations),
		report.Int("factorizations", s.factorizations),
		report.Float("geometric_mean_seconds", s.meanSeconds()),
		report.Text("settings", string(s.settings)),
	}
}

func printSummaries(p *report.Printer, summaries []summary) {
	rows := make([][]string, len(summaries))
	for i, s := range summaries {
		rows[i] = []string{
			string(s.method) + report.Printable(s.distinction(summaries)),
			textIf(strconv.Itoa(s.order), s.order > 0),
			strconv.Itoa(s.solved) + "/" + strconv.Itoa(s.runs),
			strconv.Itoa(s.iterations),
			strconv.Itoa(s.factorizations),
			report.Number(s.meanSeconds(), 'f', report.SecondsPlaces),
		}
	}
	p.Printf("\n")
	p.Grid([]string{"method", "order", "solved", "iterations", "factorisations", "seconds (geometric mean)"}, rows)
}
