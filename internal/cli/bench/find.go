package bench

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// File is a problem to run.
type File struct {
	Path string
	// Name is the base name without its extensions, or Path where two files would share that.
	Name string
}

var (
	packedExtensions  = []string{".gz", ".bz2", ".xz", ".zst"}
	problemExtensions = []string{".dat-s", ".dat", ".sdpa", ".sdlcp", ".dat-c", ".cbf", ".mat"}
)

// Find lists, in natural order, the problem files in and below each folder,
// and every other path as it stands: a missing one fails when it is run.
func Find(paths []string) ([]File, error) {
	var found []string
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil || !info.IsDir() {
			found = append(found, filepath.Clean(path))
			continue
		}
		below := search(path)
		if len(below) == 0 {
			return nil, fmt.Errorf("%s: no problem files (%s, plain or compressed)", path, strings.Join(problemExtensions, ", "))
		}
		found = append(found, below...)
	}
	slices.SortFunc(found, func(a, b string) int { return cmp.Or(compareNatural(a, b), cmp.Compare(a, b)) })
	return nameFiles(slices.Compact(found)), nil
}

// search skips hidden entries, and follows no link to a folder, which could loop.
func search(folder string) []string {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return []string{folder} // its row will give the cause
	}
	var found []string
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		_, isProblem := stem(path)
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			found = append(found, search(path)...)
		case isProblem:
			found = append(found, path)
		}
	}
	return found
}

// stem returns the base name less the extensions of a problem file, and whether it has them.
func stem(path string) (name string, isProblem bool) {
	name, _ = cutExtension(filepath.Base(path), packedExtensions)
	return cutExtension(name, problemExtensions)
}

func cutExtension(name string, extensions []string) (rest string, found bool) {
	extension := filepath.Ext(name)
	if extension == name || !slices.Contains(extensions, strings.ToLower(extension)) {
		return name, false
	}
	return strings.TrimSuffix(name, extension), true
}

func nameFiles(paths []string) []File {
	files := make([]File, len(paths))
	uses := map[string]int{}
	for i, path := range paths {
		name, _ := stem(path)
		files[i] = File{Path: path, Name: name}
		uses[name]++
	}
	for i, file := range files {
		if uses[file.Name] > 1 {
			files[i].Name = file.Path
		}
	}
	return files
}

// compareNatural orders runs of digits by value, so that control2 precedes control10.
func compareNatural(a, b string) int {
	const digits = "0123456789"
	for a != "" && b != "" {
		restA, restB := strings.TrimLeft(a, digits), strings.TrimLeft(b, digits)
		var order int
		if len(restA) < len(a) && len(restB) < len(b) {
			x := strings.TrimLeft(strings.TrimSuffix(a, restA), "0")
			y := strings.TrimLeft(strings.TrimSuffix(b, restB), "0")
			order, a, b = cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(x, y)), restA, restB
		} else {
			order, a, b = cmp.Compare(a[0], b[0]), a[1:], b[1:]
		}
		if order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
}
