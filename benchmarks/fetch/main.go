// Fetch copies SDPLIB from a git repository or a folder, and verifies every
// file against the manifest. It is what "make sdplib" runs.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
)

func main() {
	from := flag.String("from", "https://github.com/vsdp/SDPLIB", "git `URL` or folder that holds the files, at its top or in data/")
	to := flag.String("to", "benchmarks/sdplib/data", "`folder` to fill")
	flag.Parse()
	if err := fetch(*from, *to, sdplib.Problems()); err != nil {
		fmt.Fprintln(os.Stderr, "fetch:", err)
		os.Exit(1)
	}
	fmt.Printf("%d problems verified in %s\n", len(sdplib.Problems()), *to)
}

// fetch brings in the problems that are missing or wrong, and no file that fails its checksum.
func fetch(from, to string, problems []sdplib.Problem) error {
	var wanted []sdplib.Problem
	for _, problem := range problems {
		if _, err := readVerified(to, problem); err != nil {
			wanted = append(wanted, problem)
		}
	}
	if len(wanted) == 0 {
		return nil
	}
	if isFolder(from) {
		return copyProblems(from, to, wanted)
	}

	clone, err := os.MkdirTemp("", "sdplib")
	if err != nil {
		return err
	}
	defer os.RemoveAll(clone)
	// Converted line ends would change the checksums.
	git := exec.Command("git", "clone", "--quiet", "--depth=1", "--config=core.autocrlf=false", "--", from, clone)
	git.Stderr = os.Stderr
	if err := git.Run(); err != nil {
		return fmt.Errorf("%s is not a folder, and cloning it failed: %w", from, err)
	}
	return copyProblems(clone, to, wanted)
}

func copyProblems(from, to string, problems []sdplib.Problem) error {
	data := filepath.Join(from, "data")
	if isFolder(data) {
		from = data
	}
	if err := os.MkdirAll(to, 0o777); err != nil {
		return err
	}
	var faults []error
	for _, problem := range problems {
		content, err := readVerified(from, problem)
		if err == nil {
			err = os.WriteFile(filepath.Join(to, problem.Name+sdplib.Extension), content, 0o666)
		}
		faults = append(faults, err)
	}
	return errors.Join(faults...)
}

func readVerified(folder string, problem sdplib.Problem) ([]byte, error) {
	name := problem.Name + sdplib.Extension
	content, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		return nil, err
	}
	sum, err := sdplib.Checksum(bytes.NewReader(content))
	if err == nil && sum != problem.SHA256 {
		err = fmt.Errorf("%s: the checksum is %s, not %s", name, sum, problem.SHA256)
	}
	return content, err
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
