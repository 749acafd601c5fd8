package plot

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// chart is curves between two axes, under a legend.
type chart struct {
	x, y   axis
	series []series
	marks  []mark
}

// series is curves with one name and colour.
type series struct {
	name   string
	curves [][]point
	// plain leaves out the dots on the points.
	plain bool
}

// point leaves a gap in its curve unless it is finite.
type point struct{ x, y float64 }

func (p point) isFinite() bool { return math.Abs(p.x+p.y) <= math.MaxFloat64 }

// mark is a vertical line with a name.
type mark struct {
	x    float64
	name string
}

// Margins about the frame, and the height of a line of text, in points.
const leftMargin, rightMargin, bottomMargin, lineHeight = 68, 20, 42, 14

// Where text stands, in points.
const (
	// The name of a mark is beside its line and above the axis, on one of so many lines.
	markGap, markLift, markLines = 3, 5, 4
	tickGap                      = 6
	// textMiddle is the height above the baseline that looks like the middle of a line.
	textMiddle      = textSize / 3
	legendClearance = lineHeight * 4 / 5
)

func (c chart) draw(p pen, area vg.Rectangle) {
	for _, s := range c.series {
		for _, at := range slices.Concat(s.curves...) {
			if at.isFinite() {
				c.x.include(at.x)
				c.y.include(at.y)
			}
		}
	}
	f := frame{area, c.x.ticks(), c.y.ticks()}
	f.Min.X, f.Max.X, f.Min.Y = f.Min.X+leftMargin, f.Max.X-rightMargin, f.Min.Y+bottomMargin
	f.Max.Y = c.drawLegend(p, f.Rectangle)
	c.drawAxes(p, f)
	for i, m := range c.marks {
		foot := f.place(point{m.x, f.ys[0]})
		p.line(stroke{colour: color.Gray{Y: markGrey}, width: ruleWidth, dashed: true}, foot, vg.Point{X: foot.X, Y: f.Max.Y})
		// Neighbours take turns between a few lines.
		at := foot.Add(vg.Point{X: markGap, Y: markLift + lineHeight*vg.Length(i%markLines)})
		if at.X+p.font.Width(m.name) > f.Max.X {
			at.X -= p.font.Width(m.name) + 2*markGap
		}
		p.text(m.name, at, flushLeft)
	}
	for i, s := range c.series {
		for _, curve := range s.curves {
			f.drawCurve(p, seriesStroke(i), curve, s.plain)
		}
	}
}

// drawLegend writes the names along the top, where they can hide no curve, and returns the height that is left.
func (c chart) drawLegend(p pen, area vg.Rectangle) vg.Length {
	const sample, gap, between = 16, 4, 12
	at := vg.Point{X: area.Min.X, Y: area.Max.Y - lineHeight}
	for i, s := range c.series {
		if s.name == "" || !slices.ContainsFunc(slices.Concat(s.curves...), point.isFinite) {
			continue
		}
		width := sample + gap + p.font.Width(s.name)
		if at.X+width > area.Max.X && at.Y > area.Min.Y+area.Size().Y/2 {
			at = vg.Point{X: area.Min.X, Y: at.Y - lineHeight}
		}
		p.line(seriesStroke(i), at.Add(vg.Point{Y: textMiddle}), at.Add(vg.Point{X: sample, Y: textMiddle}))
		p.text(s.name, at.Add(vg.Point{X: sample + gap}), flushLeft)
		at.X += width + between
	}
	return at.Y - legendClearance
}

func (c chart) drawAxes(p pen, f frame) {
	grid := stroke{colour: color.Gray{Y: gridGrey}, width: gridWidth}
	for _, x := range f.xs {
		at := f.place(point{x, f.ys[0]})
		p.line(grid, at, vg.Point{X: at.X, Y: f.Max.Y})
		p.text(c.x.name(x), at.Sub(vg.Point{Y: lineHeight}), centred)
	}
	var widest vg.Length
	for _, y := range f.ys {
		widest = max(widest, p.font.Width(c.y.name(y)))
		at := f.place(point{f.xs[0], y})
		p.line(grid, at, vg.Point{X: f.Max.X, Y: at.Y})
		p.text(c.y.name(y), at.Sub(vg.Point{X: tickGap, Y: textMiddle}), flushRight)
	}
	p.line(stroke{colour: color.Gray{Y: axisGrey}, width: ruleWidth}, vg.Point{X: f.Min.X, Y: f.Max.Y}, f.Min, vg.Point{X: f.Max.X, Y: f.Min.Y})
	centre := f.Min.Add(f.Max).Scale(0.5)
	p.text(c.x.label, vg.Point{X: centre.X, Y: f.Min.Y - 2*lineHeight}, centred)
	p.upright(c.y.label, vg.Point{X: f.Min.X - widest - lineHeight, Y: centre.Y})
}

// frame is the rectangle between the first and last ticks.
type frame struct {
	vg.Rectangle
	xs, ys []float64
}

func (f frame) place(at point) vg.Point {
	share := func(value float64, ticks []float64) vg.Length {
		return vg.Length((value - ticks[0]) / (ticks[len(ticks)-1] - ticks[0]))
	}
	return f.Min.Add(vg.Point{X: share(at.x, f.xs) * f.Size().X, Y: share(at.y, f.ys) * f.Size().Y})
}

func (f frame) drawCurve(p pen, s stroke, curve []point, plain bool) {
	// More dots than this run together.
	const mostDots = 70
	var piece []vg.Point
	for _, at := range slices.Concat(curve, []point{{y: math.NaN()}}) {
		if at.isFinite() {
			piece = append(piece, f.place(at))
			continue
		}
		p.line(s, piece...)
		if len(piece) == 1 || !plain && len(curve) <= mostDots {
			for _, dot := range piece {
				p.dot(s, dot)
			}
		}
		piece = piece[:0]
	}
}
