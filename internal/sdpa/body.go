package sdpa

import (
	"bytes"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
)

// bodyLine splits the current line and reports whether it has a field. It
// sets nested on seeing braces other than one pair, the mark of a dense file.
func (p *parser) bodyLine(nested *bool) (f fields, isData bool) {
	f = split(p.Text)
	comment := f
	count := comment.count()
	data := f[:len(f)-len(comment)]
	if open := bytes.Count(data, []byte("{")); open > 1 || open != bytes.Count(data, []byte("}")) {
		*nested = true
	}
	if count == 0 {
		p.inspectComment(comment)
	}
	return f, count > 0
}

// inspectComment warns of a comment among the matrices that may be more than a comment.
func (p *parser) inspectComment(comment fields) {
	switch {
	case bytes.HasPrefix(comment, []byte("*INTEGER")):
		p.WarnAt(p.Line, "the *INTEGER section is ignored; this is the continuous relaxation")
	case bytes.HasPrefix(comment, []byte("*RANK1")):
		p.WarnAt(p.Line, "the *RANK1 section is ignored; this is the relaxation with no bound on the rank")
	case len(comment) > 1 && comment[0] == '"' && textfile.IsDigit(comment[1]):
		p.WarnAt(p.Line, "skipped a number in quotes, as a line that starts with a quote is a comment")
	case comment.overflowed():
		rest := fields(bytes.TrimLeft(comment, "*"))
		if first, ok := textfile.ParseWhole(rest.next()); ok && first > 0 && rest.count() == entryFields-2 {
			p.WarnAt(p.Line, "skipped as a comment what may be an entry whose matrix number is "+fortranStars)
		}
	}
}
