package output

import (
	"cmp"
	"io"
	"os"
)

// PrepareInPlace is Prepare for a caller that may hold the file open, or have no right to its folder.
// A regular file that exists is written over, so a failed write does leave half of one.
func PrepareInPlace(path, inputPath string) (File, error) {
	info, err := os.Stat(path)
	isOwn := err == nil && info.Mode().IsRegular() && path != Standard && !native.isStream(path, info, os.Stdout) && !native.isStream(path, info, os.Stderr)
	if !isOwn {
		return Prepare(path, inputPath)
	}
	if err := Spare(path, inputPath); err != nil {
		return nil, err
	}
	if err := checkWritable(path); err != nil {
		return nil, refusal(path, err)
	}
	return overwritten(path), nil
}

// overwritten is the path of a regular file.
type overwritten string

func (o overwritten) Write(content func(io.Writer) error) error {
	file, err := os.Create(string(o))
	if err == nil {
		err = content(file)
		err = cmp.Or(err, file.Close())
	}
	return cause(err)
}
