// Package plot draws the course of a solve, and comparisons of many, as SVG or PNG.
//
// It lays out its own axes on gonum/plot's canvases. That library's root package
// parses a dozen fonts when the program starts, which every solve would pay for.
package plot

import (
	"bytes"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Format is a kind of picture file.
type Format string

// The formats, named as their files end.
const (
	SVG Format = ".svg"
	PNG Format = ".png"
)

// FormatOf returns the format that a file's name asks for, if any.
func FormatOf(path string) (format Format, ok bool) {
	format = Format(strings.ToLower(filepath.Ext(path)))
	return format, format == SVG || format == PNG
}

// Figure is a title over charts, two to a row.
type Figure struct {
	title  string
	charts []chart
}

// Sizes in points.
const (
	figureWidth, aloneWidth = 800, 560
	rowHeight, titleHeight  = 280, 30
	titleSize, textSize     = 13, 10
	// dotsPerInch is two pixels to a point.
	dotsPerInch = 144
)

// Write draws the figure.
func (f Figure) Write(w io.Writer, format Format) error {
	face, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		return err
	}
	size := vg.Point{X: figureWidth, Y: titleHeight + rowHeight*vg.Length((len(f.charts)+1)/2)}
	if len(f.charts) == 1 {
		size.X = aloneWidth
	}
	if format == PNG {
		canvas := vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(dotsPerInch))
		f.draw(pen{canvas, font.Face{Face: face}}, size)
		_, err = vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
		return err
	}
	canvas := vgsvg.New(size.X, size.Y)
	f.draw(pen{canvas, font.Face{Face: face, Font: font.Font{Variant: "Sans"}}}, size)
	var text bytes.Buffer
	_, err = canvas.WriteTo(&text)
	if err != nil {
		return err
	}
	// Few viewers have the font, but most have one of these, whose letters are as wide.
	const family = "font-family:Liberation Sans"
	_, err = w.Write(bytes.ReplaceAll(text.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")))
	return err
}

func (f Figure) draw(p pen, size vg.Point) {
	// A page with a dark theme would show through.
	p.SetColor(color.White)
	p.Fill(vg.Rectangle{Max: size}.Path())
	// The baseline of the title lies this far below the top.
	const baseline = 0.7 * titleHeight
	p.font.Font.Size = titleSize
	p.text(p.shortened(f.title, size.X-2*titleHeight), vg.Point{X: size.X / 2, Y: size.Y - baseline}, centred)
	p.font.Font.Size = textSize
	width := size.X / vg.Length(min(len(f.charts), 2))
	for i, c := range f.charts {
		corner := vg.Point{X: width * vg.Length(i%2), Y: size.Y - titleHeight - rowHeight*vg.Length(i/2+1)}
		c.draw(p, vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: width, Y: rowHeight})})
	}
}
