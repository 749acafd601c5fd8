package sdpa

import "bytes"

// bodyLine splits the current line and reports whether it has a field. It
// sets nested on seeing braces other than one pair, the mark of a dense file.
func (s *scanner) bodyLine(nested *bool) (f fields, isData bool) {
	f = split(s.text)
	comment := f
	count := comment.count()
	data := f[:len(f)-len(comment)]
	if open := bytes.Count(data, []byte("{")); open > 1 || open != bytes.Count(data, []byte("}")) {
		*nested = true
	}
	if count == 0 {
		s.inspectComment(comment)
	}
	return f, count > 0
}

// inspectComment warns of a comment among the matrices that may be more than a comment.
func (s *scanner) inspectComment(comment fields) {
	switch {
	case bytes.HasPrefix(comment, []byte("*INTEGER")):
		s.warnAt(s.line, "the *INTEGER section is ignored; this is the continuous relaxation")
	case bytes.HasPrefix(comment, []byte("*RANK1")):
		s.warnAt(s.line, "the *RANK1 section is ignored; this is the relaxation with no bound on the rank")
	case len(comment) > 1 && comment[0] == '"' && isDigit(comment[1]):
		s.warnAt(s.line, "skipped a number in quotes, as a line that starts with a quote is a comment")
	case comment.overflowed():
		rest := fields(bytes.TrimLeft(comment, "*"))
		if first, ok := parseWhole(rest.next()); ok && first > 0 && rest.count() == entryFields-2 {
			s.warnAt(s.line, "skipped as a comment what may be an entry whose matrix number is "+fortranStars)
		}
	}
}
