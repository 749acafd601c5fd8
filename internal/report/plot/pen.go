package plot

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pen draws lines, dots and text.
type pen struct {
	vg.Canvas
	font font.Face
}

// stroke is the look of a line.
type stroke struct {
	colour color.Color
	width  vg.Length
	dashed bool
}

// Lengths in points, but for dotRadius, which is in widths of its line.
const (
	curveWidth, ruleWidth, gridWidth = 1.4, 0.8, 0.6
	dashLength, dashGap              = 4, 3
	dotRadius                        = 1.6
)

// The greys of what is not data.
const textGrey, axisGrey, markGrey, gridGrey = 0x20, 0x40, 0x60, 0xe0

// seriesStroke takes Okabe and Ito's colours, which colour-blind readers can tell apart, and then takes them again, dashed.
func seriesStroke(i int) stroke {
	colours := [...]color.RGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xd5, 0x5e, 0x00, 0xff},
		{0xcc, 0x79, 0xa7, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff},
	}
	return stroke{colour: colours[i%len(colours)], width: curveWidth, dashed: i/len(colours)%2 == 1}
}

func (p pen) line(s stroke, points ...vg.Point) {
	if len(points) < 2 {
		return
	}
	var path vg.Path
	path.Move(points[0])
	for _, point := range points[1:] {
		path.Line(point)
	}
	var dashes []vg.Length
	if s.dashed {
		dashes = []vg.Length{dashLength, dashGap}
	}
	p.SetColor(s.colour)
	p.SetLineWidth(s.width)
	p.SetLineDash(dashes, 0)
	p.Stroke(path)
}

func (p pen) dot(s stroke, at vg.Point) {
	radius := dotRadius * s.width
	var path vg.Path
	path.Move(vg.Point{X: at.X + radius, Y: at.Y})
	path.Arc(at, radius, 0, 2*math.Pi)
	path.Close()
	p.SetColor(s.colour)
	p.Fill(path)
}

// alignment is the share of a text that lies before its position.
type alignment vg.Length

const (
	flushLeft  alignment = 0
	centred    alignment = 0.5
	flushRight alignment = 1
)

func (p pen) text(text string, baseline vg.Point, align alignment) {
	baseline.X -= vg.Length(align) * p.font.Width(text)
	p.SetColor(color.Gray{Y: textGrey})
	p.FillString(p.font, baseline, text)
}

// upright writes from the bottom up.
func (p pen) upright(text string, centre vg.Point) {
	p.Push()
	defer p.Pop()
	p.Translate(centre)
	p.Rotate(math.Pi / 2)
	p.text(text, vg.Point{}, centred)
}

// shortened cuts the start off a text that is too wide, as that of a path says least.
func (p pen) shortened(text string, room vg.Length) string {
	rest := []rune(text)
	for len(rest) > 0 && p.font.Width(text) > room {
		rest = rest[1:]
		text = "…" + string(rest)
	}
	return text
}
