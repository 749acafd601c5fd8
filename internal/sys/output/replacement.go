package output

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// replacement is a regular file, which holds either its old content or all of the new.
type replacement struct {
	system
	path string
	old  fs.FileInfo // nil for a new file
	// durable asks that the content outlive a power cut. That takes longer than a small solve.
	durable bool
}

func (s system) prepareReplacement(path string, old fs.FileInfo, durable bool) (replacement, error) {
	r := replacement{system: s, path: followLinks(path), old: old, durable: durable}
	if old != nil {
		// A rename would go through even where the file is write-protected.
		if err := checkWritable(r.path); err != nil {
			return r, err
		}
	}
	// The probe is not kept, so that a killed run leaves nothing behind.
	probe, err := r.createBeside()
	if err != nil {
		return r, err
	}
	return r, cmp.Or(probe.Close(), os.Remove(probe.Name()))
}

// followLinks returns the name that a chain of symbolic links ends on, which
// need not exist. The caller's Stat has ruled out a loop. Paths are not
// cleaned, since ".." after a linked folder is not lexical.
func followLinks(path string) string {
	for {
		target, err := os.Readlink(path)
		if err != nil {
			return path
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
}

// createBeside is not os.CreateTemp, whose mode ignores the umask.
func (r replacement) createBeside() (*os.File, error) {
	mode := fs.FileMode(0o666)
	if r.old != nil {
		mode = r.old.Mode().Perm()
	}
	folder, _ := filepath.Split(r.path)
	return os.OpenFile(fmt.Sprintf("%s.sdlcpsolve-%016x", folder, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func (r replacement) Write(content func(io.Writer) error) error {
	temporary, err := r.createBeside()
	if err != nil {
		return cause(err)
	}
	if r.old != nil {
		_ = temporary.Chmod(r.old.Mode().Perm()) // undoes the umask; some file systems have no modes
	}
	err = content(temporary)
	if err == nil && r.durable {
		err = temporary.Sync()
	}
	err = cmp.Or(err, temporary.Close())
	if err == nil {
		err = r.renamePatiently(temporary.Name(), r.path)
		if r.isHeld(err) {
			err = fmt.Errorf("another program may have it open: %w", cause(err))
			if !r.durable {
				// No later write will make up for this one.
				return fmt.Errorf("%w; the content is kept in %s", err, temporary.Name())
			}
		}
	}
	if err != nil {
		_ = os.Remove(temporary.Name()) // the first error is the one to tell
	} else if r.durable {
		r.syncFolder()
	}
	return cause(err)
}

// syncFolder makes the rename last. Where a folder cannot be synced, the worst outcome is the old content.
func (r replacement) syncFolder() {
	name, _ := filepath.Split(r.path)
	if folder, err := os.Open(name + "."); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}
